import type { BatchRequest, Change } from '../../batch/change';
import { Pace, type Control } from '../../files/control';
import { sortNaturally } from '../../files/natural-order';
import { loadCover } from '../../language/catalog/audio/cover-files';
import { mergeTagEdits, type TagEdit } from '../../metadata/tag-edit';
import { GarbleJudge } from '../../text/garbled/judge';
import { query } from '../access';
import { select } from '../find/select';
import { pageOf } from '../find/tracks';
import { requestOf } from '../proposal';
import { libraryFolder } from '../store/store';
import { FINDING_KINDS, type FindingKind, type Fix, type HealthReport, type HealthRequest } from '../types';
import { disagreements, trackGaps } from './albums';
import { examine, type ExaminedTracks, type FolderCheck, type LazyFinding } from './examined';
import { garbledTags } from './garbled';
import { missingCovers, missingTags } from './missing';
import { spellings } from './spellings';

type Check = (examined: ExaminedTracks, pace: Pace) => LazyFinding[] | Promise<LazyFinding[]>;

const CHECKS: Readonly<Record<FindingKind, Check>> = {
  'missing-tags': (examined, pace) => inFolders(examined, pace, missingTags(examined)),
  'missing-cover': (examined, pace) => inFolders(examined, pace, missingCovers(examined)),
  'track-gap': (examined, pace) => inFolders(examined, pace, trackGaps(examined)),
  'album-disagrees': (examined, pace) => inFolders(examined, pace, disagreements(examined)),
  spellings,
  'garbled-tags': async (examined, pace) => inFolders(examined, pace, garbledTags(examined, await GarbleJudge.load())),
};

const known = new WeakMap<readonly number[], { examined: ExaminedTracks; found: Map<FindingKind, LazyFinding[]> }>();

/** Checks the tags of the audio that is online. Offline files are left out, as they could not be fixed. */
export function libraryHealth(request: HealthRequest, control: Control = {}): Promise<HealthReport> {
  return query({ findings: [], total: 0 }, control, async (store) => {
    const { ids } = await select(store, { ...request.query, kind: 'audio', onlineOnly: true }, control);
    if (!known.has(ids)) known.set(ids, { examined: examine(store, ids), found: new Map() });
    const { examined, found } = known.get(ids)!;
    const kinds: readonly FindingKind[] = request.kind ? [request.kind] : FINDING_KINDS;
    const pace = new Pace(control);
    for (const kind of kinds) if (!found.has(kind)) found.set(kind, await CHECKS[kind](examined, pace));
    const total = kinds.reduce((sum, kind) => sum + found.get(kind)!.length, 0);
    if (request.limit === 0) return { findings: [], total };
    const all = kinds.flatMap((kind) =>
      sortNaturally(found.get(kind)!, ({ key }) => key).map(({ describe }) => ({ kind, describe })),
    );
    return { findings: pageOf(all, request).map(({ kind, describe }) => ({ kind, ...describe() })), total };
  });
}

async function inFolders({ folders }: ExaminedTracks, pace: Pace, check: FolderCheck): Promise<LazyFinding[]> {
  const found: LazyFinding[] = [];
  for (const [done, folder] of folders.entries()) {
    if (pace.due()) await pace.breathe('Checking albums', done, folders.length);
    for (const describe of check(folder)) found.push({ key: folder.folder, describe });
  }
  return found;
}

/** Builds the batch that applies fixes. If two set the same field of a file, the later one wins. */
export async function proposeFixes({ fixes }: { readonly fixes: readonly Fix[] }): Promise<BatchRequest> {
  const covers = new Map<string, string>();
  const edits = new Map<string, TagEdit>();
  for (const { path, fields, cover } of fixes) {
    if (cover !== undefined && !covers.has(cover)) covers.set(cover, await loadCover(cover, undefined));
    const picture = cover === undefined ? undefined : { kind: 'front' as const, base64: covers.get(cover)! };
    edits.set(path, mergeTagEdits(edits.get(path), { fields, pictures: picture && [{ action: 'add', picture }] }));
  }
  const changes = [...edits].map(([path, tags]): Change => ({ path, tags }));
  return requestOf('Library health', changes, libraryFolder());
}
