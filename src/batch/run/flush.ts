/** A power cut loses whatever is only in the cache. Flushes run side by side, so that the volume can join them. */
import fs from 'node:fs';
import { isEntryOf, parentOf, prefixOf } from '../../files/paths';
import { errorCode } from '../../files/system-error';
import { systemPath } from '../../files/system-path';

const FOLDERS_AT_ONCE = 64;
/** Windows and some network volumes cannot open or flush a folder, and order such changes themselves. */
const NO_FOLDER_FLUSH = new Set(['EINVAL', 'ENOTSUP', 'EBADF', 'EPERM', 'EACCES', 'EISDIR', 'ENOSYS']);
const GONE = new Set(['ENOENT', 'ENOTDIR']);

/** Flushes and closes them all, and returns the error of each that failed. */
export function flushAndClose(descriptors: readonly number[]): Promise<unknown[]> {
  return Promise.all(
    descriptors.map(async (descriptor) => {
      const error = await new Promise((resolve) => fs.fsync(descriptor, resolve));
      try {
        fs.closeSync(descriptor);
      } catch (closing) {
        return error ?? closing;
      }
      return error ?? undefined;
    }),
  );
}

export async function flushFolders(paths: readonly string[]): Promise<void> {
  for (let at = 0; at < paths.length; at += FOLDERS_AT_ONCE) {
    const descriptors: number[] = [];
    const errors: unknown[] = [];
    for (const path of paths.slice(at, at + FOLDERS_AT_ONCE)) {
      try {
        descriptors.push(fs.openSync(systemPath(path), 'r'));
      } catch (error) {
        if (!GONE.has(errorCode(error) ?? '')) errors.push(error);
      }
    }
    errors.push(...(await flushAndClose(descriptors)));
    const failure = errors.find((error) => error !== undefined && !NO_FOLDER_FLUSH.has(errorCode(error) ?? ''));
    if (failure) throw failure;
  }
}

/** The files and folders that a phase has changed and not yet flushed. */
export class PendingFlushes {
  private files: number[] = [];
  private readonly folders = new Set<string>();
  private readonly holders = new Set<string>();
  /** The `prefixOf` the folder that was added last. */
  private last?: string;
  private longest = 0;

  /** Queues a file for flushing, and takes over closing its descriptor. */
  async addFile(descriptor: number): Promise<void> {
    if (this.files.push(descriptor) >= 128) await this.flushFiles();
  }

  /** Records that the entry at this path was made, moved or removed, so that its folder gets flushed. */
  addEntry(path: string): void {
    if (this.last !== undefined && isEntryOf(path, this.last)) return;
    const folder = parentOf(path);
    this.last = prefixOf(folder);
    this.folders.add(folder);
    this.longest = Math.max(this.longest, folder.length);
    for (let above = folder; !this.holders.has(above); above = parentOf(above)) this.holders.add(above);
  }

  /** Whether moving this path would take along a folder that still awaits its flush. */
  waitsWithin(path: string): boolean {
    // The length rules out nearly every file, and is cheaper than a hash.
    return path.length <= this.longest && this.holders.has(path);
  }

  async flush(): Promise<void> {
    await this.flushFiles();
    await flushFolders([...this.folders]);
    this.folders.clear();
    this.holders.clear();
    this.last = undefined;
  }

  async flushFiles(): Promise<void> {
    const { files } = this;
    this.files = [];
    const failure = (await flushAndClose(files)).find((error) => error !== undefined);
    if (failure) throw failure;
  }
}
