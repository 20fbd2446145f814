/** Settles what must wait until after the last rule: edits by hand, pairs and destinations. */
import { withoutTrailingDots } from '../../files/file-names';
import { nameOf, parentOf } from '../../files/paths';
import type { TagEdit, TagValues } from '../../metadata/tag-edit';
import { setFullName } from '../catalog/text-rule';
import type { RuleBatch } from './batch';
import { keepMinimum } from './destinations';
import type { DraftFile } from './draft-file';
import { followLeader, noteSharedFolders, prepareFollower, shareOutTags } from './following';
import { bringOthers } from './others';

/** Changes to a file that did not come from these rules. */
export interface EarlierEdit {
  /** Absolute. */
  readonly to?: string | undefined;
  readonly copy?: boolean | undefined;
  readonly tags?: TagEdit | undefined;
  /** These win over those in `tags`. */
  readonly fields?: TagValues | undefined;
  readonly times?: DraftFile['times'];
  readonly attributes?: DraftFile['attributes'];
}

export function applyEarlierEdit(file: DraftFile, state: EarlierEdit | undefined): void {
  if (state?.tags) file.editTags(state.tags);
  if (state?.fields) file.editTags({ fields: state.fields });
  if (state?.times) file.setTimes(state.times);
  if (state?.attributes) file.setAttributes(state.attributes);
  if (state?.to === undefined) return;
  const folder = parentOf(state.to);
  const copy = state.copy ?? file.destination?.copy ?? false;
  setFullName(file, nameOf(state.to));
  file.subfolder = '';
  file.endsInValue = false;
  file.destination = folder === file.folder && !copy ? undefined : { folder, copy, minFiles: 1, others: false };
}

function finishName(file: DraftFile): void {
  if (file.endsInValue) file.name = withoutTrailingDots(file.name);
  if (file.name !== '' || file.handEdited) return;
  const message = 'The rules leave nothing of its name. Change them, or leave this file out with "skip".';
  file.leftAlone ??= { severity: 'error', code: 'illegal-name', path: file.path, message };
}

export function staysInBatch(file: DraftFile): boolean {
  return file.pair && !file.handEdited ? file.pair.every((member) => !member.leftAlone) : !file.leftAlone;
}

/** Finishes the files after the last rule, and returns those that are not left alone. */
export function conclude(
  batch: RuleBatch,
  involved: readonly DraftFile[],
  handEdits?: ReadonlyMap<string, string>,
): DraftFile[] {
  const pin = (file: DraftFile): void => {
    const to = handEdits?.size ? handEdits.get(file.relativePath) : undefined;
    if (to === undefined) return;
    if (file.leftAlone) file.leftAlone = file.edit = file.times = file.attributes = file.extras = undefined;
    file.handEdited = true;
    applyEarlierEdit(file, { to });
  };
  const { pairs } = batch.settings;
  const leaders = pairs ? involved.filter((file) => file.leader === file) : involved;
  for (let at = 0; at < leaders.length; at++) {
    const file = leaders[at]!;
    pin(file);
    finishName(file);
    if (file.pair) shareOutTags(file.pair);
  }
  const uncopied = new Set(keepMinimum(leaders));
  if (pairs) {
    const followers = involved.filter((file) => file.leader !== file);
    for (const file of followers) prepareFollower(file);
    noteSharedFolders(batch, leaders);
    for (const file of leaders) followLeader(file);
    for (const file of followers) pin(file);
  }
  const stays = (file: DraftFile): boolean => staysInBatch(file) && !(uncopied.size > 0 && uncopied.has(file.leader));
  const placed = involved.every(stays) ? involved : involved.filter(stays);
  return placed.concat(bringOthers(batch, placed));
}
