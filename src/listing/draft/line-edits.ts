/** New lines for a draft, in which each line stays its file. */
import type { TagValues } from '../../metadata/tag-edit';
import { withText, type Line } from '../identity/line';
import { formatValues } from '../text/escapes';
import { formatPath, isBlank, withCell } from '../text/row';
import type { Draft } from './draft';

export interface LineUpdate {
  /** The whole line, escaped. The file's `row` takes back all its edits. */
  readonly text?: string;
  /** The absolute path that the line is to name. */
  readonly path?: string;
  /** Values for the cells of these fields. A field that has no column is passed over. */
  readonly fields?: TagValues;
}

export function updateLines(draft: Draft, updates: ReadonlyMap<number, LineUpdate>): Line[] {
  const { root, columns } = draft.snapshot;
  return draft.lines.map((line, at) => {
    const update = updates.get(line.file);
    const file = update && (update.text === undefined ? draft.fileAt(at) : draft.file(line.file));
    if (!file) return line;
    let text = update.text?.replace(/[\r\n]/g, ' ') ?? line.text;
    if (update.path !== undefined) text = withCell(text, 0, formatPath(root, update.path));
    columns.forEach(({ field }, index) => {
      const values = field === undefined ? undefined : update.fields?.[field];
      if (values) text = withCell(text, index + 1, formatValues(values), file.row);
    });
    return text === file.row && line.doubt ? { text, file: file.id } : withText(line, text);
  });
}

export function reorderLines(lines: readonly Line[], ids: readonly number[]): Line[] {
  const ranks = new Map(ids.map((id, rank) => [id, rank]));
  const moves = (line: Line): boolean => ranks.has(line.file) && !isBlank(line.text);
  const sorted = lines.filter(moves).sort((a, b) => ranks.get(a.file)! - ranks.get(b.file)!);
  let next = 0;
  return lines.map((line) => (moves(line) ? sorted[next++]! : line));
}
