/** Updates some folders of the index to match the disk. It can be stopped anywhere, and resumes on the next run. */
import { Pace, type Control } from '../../files/control';
import { joinPath, parentOf } from '../../files/paths';
import { isSlowDrive } from '../../files/slow-drive';
import { needsSidecar } from '../../metadata/image/sidecars';
import { devicesById, relativePathOf, reviseDevice, storedPlace } from '../devices/device-list';
import { hasAllLandmarks, chooseLandmarks, identityOf, isOnline, placesOf } from '../devices/presence';
import { withoutArtwork } from '../find/artwork';
import { songOf } from '../find/words';
import { notePlaylists } from '../lists/playlist-files';
import type { LibraryStore } from '../store/store';
import type { TrackRecord } from '../store/user-schema';
import type { UpdateReport } from '../types';
import { passUserDataToLateCopies } from '../user-data/inheritance';
import { readingOfPart } from './cue-parts';
import { FolderComparison, type ScanScope, type FileToIndex } from './folder-comparison';
import type { IndexedMetadata } from './kept-facts';
import { RecordMatcher, placeKey, type ScannedTrack, type RecordMatch } from './matching';
import type { ReadResult } from './reading';
import { markGone, writeTracks } from './writing';

/** What Tagline's own batches have done since the index last looked. */
export interface Moves {
  readonly destinationOf: (path: string) => string;
  /** No media file's content was changed, so one that has moved need not be read. */
  readonly keptContent: boolean;
}

const FILES_A_BUNDLE = 100;
const TRACKS_A_COMMIT = 1000;
const COMMIT_EVERY_MS = 1000;
/** One thread is used per this many files, since fewer are read faster than a thread starts. */
const FILES_FOR_THREADS = 400;
/** On a slow drive, fewer files are read before threads have started. */
const FILES_TO_OVERLAP = 50;

/** Scans the folders of `scopes` and writes the differences to the index. The caller must hold the scan lock. */
export async function reconcile(
  store: LibraryStore,
  scopes: readonly ScanScope[],
  control: Control,
  moves?: Moves,
): Promise<UpdateReport> {
  const pace = new Pace(control);
  const survey = new FolderComparison(store, control);
  for (const scope of scopes) await survey.look(scope);
  const { sightings, unsettled, folders, problems } = survey;
  const report = { added: 0, changed: 0, moved: 0, removed: 0, read: 0, problems };
  for (const [{ device }, found] of survey.playlists) notePlaylists(store, device.id, found);
  if (folders.length === 0) return report;

  const { database } = store;
  const setDigest = 'INSERT OR REPLACE INTO folders VALUES (?, ?, ?)';
  database.transaction(() => folders.forEach(({ device, folder }) => database.run(setDigest, device, folder, null)));
  const destinations = destinationsOf(store, unsettled, moves);
  const matcher = new RecordMatcher(store, unsettled, destinations);
  const now = Date.now();
  const unfinished = new Set<string>();
  let [matched, committed] = [[] as RecordMatch[], performance.now()];
  /** Pictures are counted at the end, when the tracks around them show which are covers. */
  const pictures = { added: [] as number[], changed: [] as number[], moved: [] as number[] };
  const commit = (): void => {
    const matches = matched;
    matched = [];
    const ids = writeTracks(store, matches, now);
    for (const [at, { arrival, record }] of matches.entries()) {
      const event = !record || record.gone ? 'added' : placeKey(record) === placeKey(arrival) ? 'changed' : 'moved';
      if (arrival.reading.kind === 'image') pictures[event].push(ids[at]!);
      else report[event]++;
    }
    committed = performance.now();
  };
  const take = (match: RecordMatch | undefined): void => {
    if (match) matched.push(match);
    if (matched.length >= TRACKS_A_COMMIT || performance.now() - committed > COMMIT_EVERY_MS) commit();
  };
  const arrive = (sighting: FileToIndex, signature: string, reading: IndexedMetadata): void => {
    for (const arrival of arrivalsOf(sighting, signature, reading)) take(matcher.matchAtOnce(arrival));
  };

  const carried = new Map(moves?.keptContent ? [...destinations].map(([record, place]) => [place, record]) : []);
  const unread = sightings.filter((sighting) => {
    const record = carried.get(placeKey(sighting));
    // A RAW file may have left its sidecar, or got one.
    const reading = record && !needsSidecar(sighting.path) && keptReading(store, record, sighting);
    if (reading) arrive(sighting, record.signature, reading);
    return !reading;
  });
  try {
    await readAll(unread, control, (sighting, { reading, signature, fault }) => {
      report.read++;
      if (fault) problems.push({ severity: 'warning', code: 'unreadable', path: sighting.path, message: fault });
      if (reading) arrive(sighting, signature!, reading);
      else if (fault) {
        matcher.spare(placeKey(sighting));
        unfinished.add(`${sighting.device}/${sighting.folder}`);
      }
    });
  } finally {
    commit();
  }

  const { matches, lost } = matcher.conclude();
  for (const [done, match] of matches.entries()) {
    take(match);
    if (pace.due()) await pace.breathe('Following moved files', done, matches.length);
  }
  commit();

  // If a drive was unplugged during the scan, its tracks are not marked as gone.
  const touched = [...devicesById(store).values()].filter(({ id }) => folders.some(({ device }) => device === id));
  const trusted = new Map(scopes.map(({ device }) => [device.id, device]));
  const present = touched.filter(({ id }) => isOnline(store, trusted.get(id)!, moves?.destinationOf));
  const isPresent = ({ device }: { device: number }): boolean => present.some(({ id }) => id === device);
  const gone = lost.filter(isPresent).map(({ id }) => id);
  report.removed = withoutArtwork(store, gone).length;
  markGone(store, gone, now);
  passUserDataToLateCopies(store);
  for (const event of ['added', 'changed', 'moved'] as const)
    report[event] += withoutArtwork(store, pictures[event]).length;
  database.transaction(() => {
    for (const { device, folder, digest } of folders.filter(isPresent)) {
      if (!digest) database.run('DELETE FROM folders WHERE device = ? AND folder = ?', device, folder);
      else if (!unfinished.has(`${device}/${folder}`)) database.run(setDigest, device, folder, digest);
    }
  });
  for (const device of present) {
    reviseDevice(store, device.id, {
      identity: identityOf(device.path),
      landmarks: moves && hasAllLandmarks(device) ? device.landmarks : chooseLandmarks(store, device.id),
      mounts: [...(survey.mounts.get(device.id) ?? device.mounts)],
    });
  }
  return report;
}

function destinationsOf(store: LibraryStore, records: readonly TrackRecord[], moves?: Moves): Map<TrackRecord, string> {
  const destinations = new Map<TrackRecord, string>();
  if (!moves) return destinations;
  const devices = devicesById(store);
  const placeOf = placesOf(store, moves.destinationOf);
  for (const record of records) {
    const path = joinPath(devices.get(record.device)!.path, relativePathOf(record));
    const destination = moves.destinationOf(path);
    const place = destination === path ? undefined : placeOf(destination);
    if (place) destinations.set(record, storedPlace(place).join('/'));
  }
  return destinations;
}

function keptReading(
  { database }: LibraryStore,
  record: TrackRecord,
  sighting: FileToIndex,
): IndexedMetadata | undefined {
  if (record.part !== 0 || record.size !== sighting.size || record.modified !== sighting.modified) return undefined;
  // A track without a stamp is known only by its name, or is due to be read again.
  const sql = "SELECT reading FROM readings JOIN tracks USING (id) WHERE id = ? AND stamp <> ''";
  const stored = database.value<string>(sql, record.id);
  const reading = stored === undefined ? undefined : (JSON.parse(stored) as IndexedMetadata);
  return reading?.kind === sighting.kind ? reading : undefined;
}

function arrivalsOf({ parts, ...file }: FileToIndex, signature: string, whole: IndexedMetadata): ScannedTrack[] {
  const arrival = (part: number, reading: IndexedMetadata): ScannedTrack => {
    const song = songOf(reading.tags.artist?.join(' '), reading.tags.title?.join(' '));
    return { ...file, part, signature: part === 0 ? signature : `${signature}#${part}`, song, reading };
  };
  return parts?.map((cut) => arrival(cut.part, readingOfPart(whole, cut))) ?? [arrival(0, whole)];
}

async function readAll(
  sightings: readonly FileToIndex[],
  { signal, onProgress }: Control,
  use: (sighting: FileToIndex, result: ReadResult) => void,
): Promise<void> {
  if (sightings.length === 0) return;
  const [{ READING }, { runOnThreads, threadCount }, { runInBundles }] = await Promise.all([
    import('./reading'),
    import('../../files/threads/jobs'),
    import('../../files/threads/bundles'),
  ]);
  const files = sightings.map(({ path, kind }) => ({ path, kind }));
  const [activity, total] = ['Reading files', files.length];
  // The array is emptied to free memory, as `runOnThreads` keeps all results until the end.
  const take = (results: ReadResult[], first: number): void =>
    results.splice(0).forEach((result, place) => use(sightings[first + place]!, result));

  const oneOfEachDevice = [...new Map(sightings.map(({ device, path }) => [device, path])).values()];
  if (total >= FILES_TO_OVERLAP && oneOfEachDevice.some((path) => isSlowDrive(parentOf(path)))) {
    return runInBundles(READING, files, { activity, signal, onProgress }, take);
  }
  const bundles = Array.from({ length: Math.ceil(total / FILES_A_BUNDLE) }, (_, at) =>
    files.slice(at * FILES_A_BUNDLE, (at + 1) * FILES_A_BUNDLE),
  );
  await runOnThreads(READING, bundles, {
    activity,
    threads: Math.min(threadCount(), Math.ceil(total / FILES_FOR_THREADS)),
    signal,
    onProgress: ({ done }) => onProgress?.({ activity, done: Math.min(total, done * FILES_A_BUNDLE), total }),
    onResult: (results, at) => take(results, at * FILES_A_BUNDLE),
  });
}
