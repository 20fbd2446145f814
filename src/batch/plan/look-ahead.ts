/** On a slow drive, asks many at a time for what a plan would ask one by one. On any other drive it does nothing. */
import type { Control } from '../../files/control';
import type { FolderReader } from '../../files/folder-reader';
import { readTreeAhead } from '../../files/many-folders';
import { statAhead } from '../../files/many-stats';
import { nameOf, parentOf } from '../../files/paths';
import { isSlowDrive } from '../../files/slow-drive';
import { runInBundles } from '../../files/threads/bundles';
import { ThreadPool } from '../../files/threads/pool';
import type { BatchRequest } from '../change';
import { DiskCache, EXAMINING_FOLDERS, type FolderFacts } from './disk';
import { needsOnlyStamp } from './inspect';
import type { EngineRequest } from './item';

/** Fewer folders are done before threads have started. */
const WORTH_THREADS = 24;

/** Fills `reader` with the folders that the changes leave and enter. */
export async function readFoldersAhead(request: BatchRequest, reader: FolderReader, control: Control): Promise<void> {
  if (isWorthIt(request)) await readAll(foldersOf(request), reader, control);
}

/** Returns the disk for a plan, with its folders examined and the stamps read that the changes expect. */
export async function lookAhead(orders: EngineRequest, reader: FolderReader, control: Control): Promise<DiskCache> {
  if (!isWorthIt(orders)) return new DiskCache(reader);
  const pool = new ThreadPool();
  try {
    const stamped = orders.changes.filter(needsOnlyStamp).map(({ path }) => path);
    const statsOf = await statAhead(stamped, control, pool);
    const folders = foldersOf(orders);
    await readAll(folders, reader, control, pool);
    return new DiskCache(reader, statsOf, await examineAll(folders, reader, control, pool));
  } finally {
    pool.close();
  }
}

function isWorthIt({ root, changes }: BatchRequest): boolean {
  return changes.length >= WORTH_THREADS && isSlowDrive(root);
}

function foldersOf({ changes }: BatchRequest): string[] {
  const folders = new Set<string>();
  for (const { path, to = path } of changes) folders.add(parentOf(path)).add(parentOf(to));
  return [...folders];
}

async function readAll(folders: string[], reader: FolderReader, control: Control, pool?: ThreadPool): Promise<void> {
  const unread = folders.filter((folder) => !reader.has(folder) && mayExist(folder, reader));
  if (unread.length >= WORTH_THREADS) await readTreeAhead(reader, unread, () => [], control, pool);
}

/** False if the nearest folder above it that has been read does not list the way to it. */
function mayExist(folder: string, reader: FolderReader): boolean {
  const above = parentOf(folder);
  return above === folder || (reader.has(above) ? reader.read(above).has(nameOf(folder)) : mayExist(above, reader));
}

async function examineAll(
  folders: readonly string[],
  reader: FolderReader,
  { signal, onProgress }: Control,
  pool: ThreadPool,
): Promise<Map<string, FolderFacts>> {
  const facts = new Map<string, FolderFacts>();
  const read = folders.filter((path) => reader.has(path));
  if (read.length < WORTH_THREADS) return facts;
  const inputs = read.map((path) => ({ path, names: reader.read(path).names, kinds: reader.read(path).kinds }));
  await runInBundles(EXAMINING_FOLDERS, inputs, { signal, onProgress, pool, activity: 'Checking' }, (found, first) =>
    found.forEach((each, at) => each && facts.set(read[first + at]!, each)),
  );
  return facts;
}
