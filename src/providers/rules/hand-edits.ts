import type { Draft } from '../../listing/draft/draft';
import { cellsOf } from '../../listing/text/row';
import { cellKeys, differingCells } from './cells';

export type StoredHandEdits = readonly (readonly [id: number, cells: readonly string[]])[];

/** Tells the cells of a listing that a person has edited from those that rules have written. */
export class HandEdits {
  private readonly edited = new Map<number, Set<string>>();
  /** Each line as it was last seen, where that is not its file's row. */
  private readonly seen = new Map<number, string>();
  /** Each line as the rules alone would have it, likewise. */
  private readonly ruled = new Map<number, string>();
  /** All that was ever typed, since Undo may bring back a person's text as well as a rule's. */
  private readonly typed = new Set<string>();

  /** With nothing stored, every edit that is there already is a person's. */
  constructor(
    private readonly draft: Draft,
    stored?: StoredHandEdits,
  ) {
    for (const [id, cells] of stored ?? []) this.edited.set(id, new Set(cells));
    this.notice(undefined, stored ? 'rules' : 'person');
    for (const [id, cells] of stored ?? [])
      for (const key of cells) this.typed.add(this.entryOf(id, key, this.textOf(id)));
  }

  get ids(): number[] {
    return [...this.edited.keys()];
  }

  cellsOf(id: number): ReadonlySet<string> | undefined {
    return this.edited.get(id);
  }

  /** The line of a file, as it was last seen. */
  textOf(id: number): string {
    return this.seen.get(id) ?? this.draft.file(id)?.row ?? '';
  }

  store(): StoredHandEdits {
    return [...this.edited].map(([id, cells]) => [id, [...cells]]);
  }

  /** Call it after every change of the text, with the files that changed if they are known. */
  notice(ids: ReadonlySet<number> | undefined, by: 'person' | 'rules' | 'undo'): void {
    const { draft } = this;
    const { columns } = draft.snapshot;
    for (const { file: id, text } of draft.lines) {
      const file = !ids || ids.has(id) ? draft.file(id) : undefined;
      if (!file) continue;
      if (by !== 'rules') {
        const unlikeRules = differingCells(text, this.ruled.get(id) ?? file.row, columns);
        for (const key of differingCells(text, this.textOf(id), columns)) {
          const entry = this.entryOf(id, key, text);
          if (by === 'person') this.typed.add(entry);
          this.mark(id, key, unlikeRules.includes(key) && this.typed.has(entry));
        }
      }
      if (text === file.row) this.seen.delete(id);
      else this.seen.set(id, text);
    }
  }

  /** The files were read anew, perhaps with other columns. The edits of a column that went are gone with it. */
  rebase(): void {
    const keys = cellKeys(this.draft.snapshot.columns);
    this.seen.clear();
    this.ruled.clear();
    this.notice(undefined, 'rules');
    for (const [id, cells] of this.edited) {
      for (const key of cells) this.mark(id, key, keys.includes(key));
    }
  }

  /** Gives these lines back to the rules. */
  reset(ids: Iterable<number>): void {
    for (const id of ids) this.edited.delete(id);
  }

  /** The text for a line: the rules' row, with the cells that a person has edited left as they are. */
  merge(id: number, current: string, ruled: string): string {
    if (ruled === this.draft.file(id)?.row) this.ruled.delete(id);
    else this.ruled.set(id, ruled);
    const edited = this.edited.get(id);
    if (!edited) return ruled;
    const [cells, ruledCells] = [cellsOf(current), cellsOf(ruled)];
    const keys = cellKeys(this.draft.snapshot.columns);
    return cells
      .map((cell, at) => (keys[at] === undefined || edited.has(keys[at]) ? cell : (ruledCells[at] ?? cell)))
      .join('\t');
  }

  /** Whether the rules would change some line, and yet no line shows anything of theirs. */
  rulesAreUndone(): boolean {
    const { columns } = this.draft.snapshot;
    const shows = (rows: ReadonlyMap<number, string>): boolean =>
      [...rows].some(([id, text]) =>
        differingCells(text, this.draft.file(id)?.row ?? text, columns).some((key) => !this.edited.get(id)?.has(key)),
      );
    return shows(this.ruled) && !shows(this.seen);
  }

  private entryOf(id: number, key: string, line: string): string {
    return `${id}\t${key}\t${cellsOf(line)[cellKeys(this.draft.snapshot.columns).indexOf(key)]}`;
  }

  private mark(id: number, key: string, isEdited: boolean): void {
    const cells = this.edited.get(id) ?? new Set();
    if (isEdited) cells.add(key);
    else cells.delete(key);
    if (cells.size > 0) this.edited.set(id, cells);
    else this.edited.delete(id);
  }
}
