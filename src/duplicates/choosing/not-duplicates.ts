/** The files that the user has said are not duplicates, kept for all searches of the editor and the command line. */
import * as v from 'valibot';
import { addTo } from '../../files/groups';
import { TruePaths } from '../../files/real-path';
import type { Stamp } from '../../files/stamp';
import { stateFolder } from '../../files/state-folder';
import { readStored, writeStored } from '../../files/stored-file';
import { objectWith } from '../../files/stored-schemas';

export type KnownFile = Stamp & { readonly path: string };

/** Lists of files, called sides. Files on different sides are not duplicates; those on one side may be. */
export type Verdict = readonly (readonly KnownFile[])[];

const VERSION = 1;
const STORED = v.object({ verdicts: v.array(v.array(v.array(objectWith<KnownFile>({ path: v.string() })))) });
const storePath = (): string => stateFolder('duplicates', 'not-duplicates.json');

export class NotDuplicates {
  private readonly sides = new Map<string, { verdict: Verdict; side: number }[]>();

  constructor(
    readonly verdicts: readonly Verdict[] = [],
    private readonly truePaths = new TruePaths(),
  ) {
    for (const verdict of verdicts) {
      for (const [side, files] of verdict.entries()) {
        for (const key of files.flatMap((file) => this.keysOf(file))) addTo(this.sides, key, { verdict, side });
      }
    }
  }

  static load(truePaths?: TruePaths): NotDuplicates {
    return new NotDuplicates(readStored(storePath(), VERSION, STORED)?.verdicts, truePaths);
  }

  /** Rereads the verdicts, since another window may have added some, and stores what `change` makes of them. */
  static update(change: (verdicts: readonly Verdict[]) => readonly Verdict[], truePaths?: TruePaths): NotDuplicates {
    const verdicts = change(NotDuplicates.load(truePaths).verdicts).map((verdict) =>
      verdict.map((side) => side.map(({ path, size, modified, inode }) => ({ path, size, modified, inode }))),
    );
    writeStored(storePath(), VERSION, { verdicts }, true);
    return new NotDuplicates(verdicts, truePaths);
  }

  areApart(one: KnownFile, other: KnownFile): boolean {
    return this.sidesOf(one).some(({ verdict, side }) =>
      this.sidesOf(other).some((theirs) => theirs.verdict === verdict && theirs.side !== side),
    );
  }

  /** Splits a group so that no part holds two files marked as not duplicates. A part may be a single file. */
  part<Item>(group: readonly Item[], fileOf: (item: Item) => KnownFile): (readonly Item[])[] {
    if (this.sides.size === 0 || !group.some((item) => this.sidesOf(fileOf(item)).length > 0)) return [group];
    const parts: Item[][] = [];
    for (const item of group) {
      const fitting = parts.find((part) => !part.some((other) => this.areApart(fileOf(item), fileOf(other))));
      if (fitting) fitting.push(item);
      else parts.push([item]);
    }
    return parts;
  }

  /** A file is recognized by its path or by its stamp, so it may be renamed or have its tags edited. */
  private keysOf({ path, inode, size, modified }: KnownFile): string[] {
    const place = this.truePaths.ofEntry(path);
    return inode ? [place, `${inode} ${size} ${modified}`] : [place];
  }

  private sidesOf(file: KnownFile): readonly { verdict: Verdict; side: number }[] {
    return this.sides.size === 0 ? [] : this.keysOf(file).flatMap((key) => this.sides.get(key) ?? []);
  }
}
