import { addTo } from '../../files/groups';
import type { BriefStats } from '../../files/many-stats';

/** A file as it is on its volume. Times are milliseconds since 1970. */
export interface Identity {
  readonly inode: number;
  readonly size: number;
  readonly modified: number;
  /** The ctime, which advances with every write and rename, even where `modified` is put back. */
  readonly changed: number;
  readonly created: number;
}

export function identityOf({ ino, size, mtimeMs, ctimeMs, birthtimeMs }: BriefStats): Identity {
  return { inode: ino, size, modified: mtimeMs, changed: ctimeMs, created: birthtimeMs };
}

type Located = Identity & { readonly path: string };

/**
 * Whether two paths lead to one file. The device is left out, since a share that is mounted twice has two; the times
 * tell files of different volumes apart. On a volume without inodes, the names must be equal too.
 */
export function isSameFile(one: Located, other: Located): boolean {
  const name = ({ path }: Located): string => path.slice(path.lastIndexOf('/') + 1).toLowerCase();
  return (
    one.inode === other.inode &&
    one.size === other.size &&
    one.modified === other.modified &&
    one.changed === other.changed &&
    (one.inode !== 0 || name(one) === name(other))
  );
}

/** A set of files by their identity, not by their paths. */
export class FileMap<File extends Located> {
  private readonly firsts = new Map<number, File>();
  /** The files whose number another has taken. They are rare, so the others need no list each. */
  private readonly others = new Map<number, File[]>();

  get(file: Located): File | undefined {
    const first = this.firsts.get(numberOf(file));
    if (!first || isSameFile(first, file)) return first;
    return this.others.get(numberOf(file))?.find((known) => isSameFile(known, file));
  }

  /** Adds a file, and returns the entry that was first added for it. */
  add(file: File): File {
    const number = numberOf(file);
    if (!this.firsts.has(number)) {
      this.firsts.set(number, file);
      return file;
    }
    const known = this.get(file);
    if (!known) addTo(this.others, number, file);
    return known ?? file;
  }
}

function numberOf({ inode, size }: Identity): number {
  return inode || size;
}
