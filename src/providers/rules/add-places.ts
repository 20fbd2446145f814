/** Add Places from a Track: adds `geotag` as a step, with the zone of the shots that have none. */
import * as vscode from 'vscode';
import { nameOf, relativePath } from '../../files/paths';
import { quoteLiteral } from '../../language/syntax/template-parser';
import type { TrackSurvey } from '../../listing/shots/track-survey';
import { runOf } from '../../listing/steps/request';
import { rulesStep } from '../../listing/steps/step';
import { putStep } from '../../listing/steps/step-changes';
import { findTimeZone, formatOffset } from '../../text/time-zones';
import { withProgress } from '../host/progress';
import { formatCount, plainText } from '../host/text';
import type { Listing } from '../listing/listing';
import { pickPaths } from '../listing/open-commands';
import type { Services } from '../listing/services';
import { announceStep } from './step-notice';

const { l10n, window } = vscode;

export async function addPlaces({ listings }: Services, listing: Listing, given: string | undefined): Promise<void> {
  const title = l10n.t('Add Places from a Track');
  const track = given ?? (await chooseTrack(title, listing));
  if (track === undefined) return;
  await listing.steps.prepare();
  const selected = listing.selectedFiles().map(({ id }) => id);
  const within = selected.length > 1 ? selected : undefined;
  const rule = `geotag ${quoteLiteral(track)}\n`;
  // The same track for the same lines replaces its step, so that another zone can be tried.
  const { steps } = listing.draft.layers;
  const at = steps.findIndex(
    (step) => step.kind === 'rules' && step.text.endsWith(rule) && String(step.within) === String(within),
  );
  const { request, indexes } = runOf(listing.draft, { trusted: vscode.workspace.isTrusted, revision: 0 });
  const input = {
    request: at < 0 ? request : { ...request, steps: request.steps.slice(0, at) },
    track,
    within: within?.flatMap((id) => indexes[id] ?? []),
  };
  const survey = await withProgress(title, (control) => listings.rulesWorker.run('tryTrack', input, control));
  if (survey.shots === survey.withPlace) {
    const none =
      survey.shots === 0 ? l10n.t('There is no photo or video here.') : l10n.t('Every shot here has a place already.');
    return void window.showInformationMessage(none);
  }
  const zone = survey.withoutZone > 0 ? await chooseZone(title, survey) : '';
  if (zone === undefined) return;

  const step = rulesStep({
    ...(at >= 0 && { id: steps[at]!.id }),
    name: l10n.t('Places from {0}', nameOf(track)) + (zone && ` (${zone})`),
    text: (zone && `time-zone ${quoteLiteral(zone)}\n`) + rule,
    within,
  });
  await listing.steps.change(() => putStep(listing.draft, step));
  await announceStep(listing, step, (changed) => {
    const placed = l10n.t(
      '{0} places {1} of {2}.',
      nameOf(track),
      formatCount(changed),
      survey.shots === 1 ? l10n.t('1 shot') : l10n.t('{0} shots', formatCount(survey.shots)),
    );
    return survey.withPlace > 0
      ? `${placed} ${l10n.t('{0} had a place already.', formatCount(survey.withPlace))}`
      : placed;
  });
}

async function chooseTrack(title: string, listing: Listing): Promise<string | undefined> {
  const { root, files } = listing.snapshot;
  const items: (vscode.QuickPickItem & { path?: string })[] = files
    .filter(({ path, kind }) => kind === 'file' && /\.(?:gpx|kml)$/i.test(path))
    .map(({ path }) => ({ label: plainText(relativePath(root, path)), path }));
  if (items.length > 0) {
    const placeHolder = l10n.t('Choose a track');
    const chosen = await window.showQuickPick([...items, { label: l10n.t('Another File…') }], { title, placeHolder });
    if (!chosen || chosen.path) return chosen?.path;
  }
  return (await pickPaths('files', l10n.t('Track in GPX or KML'), root))[0];
}

async function chooseZone(title: string, { zones, isPlain, withoutZone }: TrackSurvey): Promise<string | undefined> {
  const total = formatCount(withoutZone);
  const items = zones.map(({ zone, offset, placed, isLocal }, at): vscode.QuickPickItem & { zone?: string } => ({
    label: zone.includes('/') ? `${zone} (UTC${formatOffset(offset)})` : `UTC${zone}`,
    description: l10n.t('places {0} of {1}', formatCount(placed), total),
    detail: isLocal
      ? l10n.t('Local time where the track runs')
      : isPlain && at === 0
        ? l10n.t('No other zone fits the track as well')
        : undefined,
    zone,
  }));
  const placeHolder = isPlain
    ? l10n.t('The shots name no time zone. The track suggests the first: press Enter to take it')
    : zones.length > 0
      ? l10n.t('The shots name no time zone, and the track does not settle it. Which was the camera set to?')
      : l10n.t('The shots without a time zone miss the track in every zone. Check the track and the camera’s clock');
  const chosen = await window.showQuickPick([...items, { label: l10n.t('Another Zone…') }], { title, placeHolder });
  if (!chosen || chosen.zone) return chosen?.zone;
  const advice = l10n.t('Give a name such as Asia/Tokyo, or an offset such as +09:00.');
  const typed = await window.showInputBox({
    title,
    prompt: advice,
    validateInput: (text) => (findTimeZone(text) ? undefined : advice),
  });
  return typed?.trim();
}
