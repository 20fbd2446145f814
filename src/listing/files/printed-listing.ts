/** Stores what `tagline list` last printed for a folder, so that an edited copy is never applied to other files. */
import * as v from 'valibot';
import { createHash } from 'node:crypto';
import type { EntryKind } from '../../files/folder-reader';
import { joinPath, relativePath } from '../../files/paths';
import { isSlowDrive } from '../../files/slow-drive';
import { stateFolder } from '../../files/state-folder';
import { readStored, unlessDamaged, writeStored } from '../../files/stored-file';
import { longList, objectWith, STRINGS } from '../../files/stored-schemas';
import { runOnOtherThread, runOnThreads, threadCount } from '../../files/threads/jobs';
import type { FoundFile, Snapshot } from '../snapshot';
import { compareFiles, type Staleness } from '../stale';
import { AT_ONCE, CHECKING_STAMPS } from './stamps-job';

const VERSION = 2;
/** Checking fewer files takes less time than starting a thread. */
const WORTH_A_THREAD = 10_000;
export const KINDS: Readonly<Record<string, EntryKind>> = { f: 'file', d: 'folder', l: 'link' };
const LETTERS = { file: 'f', folder: 'd', link: 'l' } as const;

export interface PrintedListing {
  /** The options that chose the files, as typed. */
  readonly flags: string;
  readonly columns: readonly string[];
  /** Version 1 did not keep it. */
  readonly root?: string;
  /** Relative to the root, each followed by a NUL. */
  readonly paths: string;
  /** A letter for each file's kind. */
  readonly kinds: string;
  /** Size and modification time of each file, as doubles in Base64. */
  readonly stamps: string;
}

type PrintedFile = readonly [path: string, kind: EntryKind, size: number, modified: number];
type Choice = Pick<PrintedListing, 'flags' | 'columns' | 'root'>;
type FirstVersion = Choice & { readonly files: readonly PrintedFile[] };

const CHOICE = { flags: v.string(), columns: STRINGS, root: v.optional(v.string()) };
const LISTING = v.union([
  v.pipe(
    objectWith<PrintedListing>({ ...CHOICE, paths: v.string(), kinds: v.string(), stamps: v.string() }),
    v.check(({ kinds, stamps }) => Buffer.byteLength(stamps, 'base64') === 16 * kinds.length),
  ),
  objectWith<FirstVersion>({ ...CHOICE, files: longList<PrintedFile>((file) => typeof file[0] === 'string') }),
]);

function pathFor(operands: readonly string[]): string {
  const key = createHash('sha256').update(JSON.stringify(operands)).digest('hex').slice(0, 32);
  return stateFolder('lists', `${key}.json`);
}

function packed({ files, ...choice }: FirstVersion): PrintedListing {
  const stamps = Buffer.alloc(16 * files.length);
  files.forEach(([, , size, modified], at) => stamps.writeDoubleLE(modified, stamps.writeDoubleLE(size, 16 * at)));
  const paths = files.map(([path]) => `${path}\0`).join('');
  return {
    ...choice,
    paths,
    kinds: files.map(([, kind]) => LETTERS[kind]).join(''),
    stamps: stamps.toString('base64'),
  };
}

/** Stores a printed listing. Older listings of the same paths are kept only if they had other flags. */
export function rememberPrinted(
  operands: readonly string[],
  flags: string,
  { root, files, columns }: Snapshot<FoundFile>,
): void {
  const printed = packed({
    flags,
    root,
    columns: columns.map(({ source }) => source),
    files: files.map(({ path, kind, stamp }) => [relativePath(root, path), kind, stamp.size, stamp.modified]),
  });
  const others = (unlessDamaged(() => printedListings(operands)) ?? []).filter((other) => other.flags !== flags);
  writeStored(pathFor(operands), VERSION, { listings: [printed, ...others] });
}

/** Returns the stored listings of these paths, the latest first. */
export function printedListings(operands: readonly string[]): readonly PrintedListing[] {
  const stored = readStored(pathFor(operands), VERSION, v.object({ listings: v.array(LISTING) }));
  return stored?.listings.map((listing) => ('files' in listing ? packed(listing) : listing)) ?? [];
}

/**
 * Returns a function that tells whether every printed file is surely unchanged. With many files, another thread
 * starts checking at once, and the caller shares the rest of the work when it calls the function. On a slow drive,
 * many threads do all of it.
 */
export function startCheckingStamps({ root, paths, kinds, stamps }: PrintedListing): () => Promise<boolean> {
  if (root === undefined) return () => Promise.resolve(false);
  const isSlow = kinds.length >= 2 * AT_ONCE && isSlowDrive(root);
  const isHurried = kinds.length >= WORTH_A_THREAD && !isSlow;
  const input = { root, paths, kinds, stamps, isHurried, taken: new Int32Array(new SharedArrayBuffer(4)) };
  if (isSlow) {
    const inputs = Array.from({ length: Math.min(threadCount(0, true), kinds.length / AT_ONCE) }, () => input);
    const checking = runOnThreads(CHECKING_STAMPS, inputs, { activity: 'Reading files', waits: true });
    const holds = checking.then((each) => each.every(Boolean)).catch(() => false);
    return () => holds;
  }
  const aside = !isHurried || runOnOtherThread(CHECKING_STAMPS, input).catch(() => false);
  let holds: Promise<boolean> | undefined;
  return () => (holds ??= Promise.resolve(CHECKING_STAMPS.run(input)).then((own) => own && aside));
}

/** Whether the snapshot has just the printed files, whatever their stamps. */
export function hasSameFiles({ root, paths, kinds }: PrintedListing, snapshot: Snapshot<FoundFile>): boolean {
  if (root !== snapshot.root || kinds.length !== snapshot.files.length) return false;
  let start = 0;
  return snapshot.files.every(({ path, kind }, at) => {
    const relative = relativePath(root, path);
    const end = start + relative.length;
    start = end + 1;
    return kinds[at] === LETTERS[kind] && paths[end] === '\0' && paths.endsWith(relative, end);
  });
}

export function changesSince(printed: PrintedListing, { root, files }: Snapshot<FoundFile>): Staleness {
  const stamps = Buffer.from(printed.stamps, 'base64');
  const before = printed.paths
    .split('\0')
    .slice(0, -1)
    .map((path, at) => ({
      path: joinPath(root, path),
      kind: KINDS[printed.kinds[at]!]!,
      stamp: { size: stamps.readDoubleLE(16 * at), modified: stamps.readDoubleLE(16 * at + 8) },
    }));
  return compareFiles(before, files);
}
