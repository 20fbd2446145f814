/** The final check of two files before one is given up for the other. It trusts no cache. */
import type { Pace } from '../../files/control';
import type { StatEntry } from '../../files/many-stats';
import { parentOf } from '../../files/paths';
import { matchesStamp, statEntry } from '../../files/stamp';
import { causeOf } from '../../files/system-error';
import { volumeOf } from '../../files/volume';
import { sortByBytes } from '../exact/bytes';
import { identityOf, isSameFile, type Identity } from '../finding/identity';
import type { Member, Method } from '../search';

export type PresentFile = Member & Identity;

/** Checks files against the search. Make one for each pass: the next card plugged in may get the same device number. */
export class PresenceCheck {
  private readonly stableByDevice = new Map<number, boolean>();

  constructor(private readonly statOf: StatEntry = statEntry) {}

  /** Returns the file as it is now, if unchanged since the search. Many volumes renumber their inodes after a restart. */
  present(file: Member): PresentFile | undefined {
    try {
      const stats = this.statOf(file.path);
      if (!stats?.isFile() || !matchesStamp(stats, file, false)) return undefined;
      if (stats.ino !== file.inode && this.hasStableInodes(parentOf(file.path), stats.dev)) return undefined;
      return { ...file, ...identityOf(stats) };
    } catch {
      return undefined;
    }
  }

  private hasStableInodes(folder: string, device: number): boolean {
    if (!this.stableByDevice.has(device)) this.stableByDevice.set(device, volumeOf(folder).stableInodes);
    return this.stableByDevice.get(device)!;
  }
}

export interface Objection {
  readonly code: 'same-file' | 'differs' | 'unreadable';
  readonly message: string;
}

export const SAME_FILE: Objection = {
  code: 'same-file',
  message: 'It is the kept file itself, under another path. Search again.',
};

/** Returns why `kept` cannot replace `spare`, if it cannot. */
export async function objectionTo(
  spare: PresentFile,
  kept: PresentFile,
  by: Method,
  pace: Pace,
): Promise<Objection | undefined> {
  if (isSameFile(spare, kept)) return SAME_FILE;
  try {
    if (by === 'content' && !(await haveSameBytes(spare, kept, pace))) {
      return { code: 'differs', message: 'Its bytes are not those of the kept file.' };
    }
    if (by === 'audio') {
      const { audioDigestOf } = await import('../exact/audio-bytes');
      const [its, theirs] = [await audioDigestOf(spare, pace), await audioDigestOf(kept, pace)];
      if (its === '' || its !== theirs) return { code: 'differs', message: 'Its audio is not that of the kept file.' };
    }
    return undefined;
  } catch (error) {
    if (error instanceof Error && error.name === 'AbortError') throw error;
    return { code: 'unreadable', message: `Cannot compare it with the kept file: ${causeOf(error)}.` };
  }
}

async function haveSameBytes(one: Member, other: Member, pace: Pace): Promise<boolean> {
  if (one.size !== other.size) return false;
  const results = await sortByBytes([one.path, other.path], one.size, pace);
  for (const result of results) if (result instanceof Error) throw result;
  return results[0] === results[1];
}
