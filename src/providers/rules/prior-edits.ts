import type { PriorEdit } from '../../language/preview/messages';
import type { Draft } from '../../listing/draft/draft';
import type { ListedFile } from '../../listing/snapshot';
import { parseValues } from '../../listing/text/escapes';
import { cellsOf, pathKey, targetOf } from '../../listing/text/row';
import { cellKeys, PATH } from './cells';

export interface EditedLine {
  readonly text: string;
  /** The keys of the cells that count. */
  readonly cells: ReadonlySet<string>;
}

/** What the rules are to see of the cells that were edited, and of the tags that features other than `owner` attached. */
export function priorEdits(
  draft: Draft,
  files: readonly ListedFile[],
  { owner, pinned, lineOf }: { owner: string; pinned: boolean; lineOf: (file: ListedFile) => EditedLine | undefined },
): PriorEdit[] {
  const { root, columns } = draft.snapshot;
  const keys = cellKeys(columns);
  const others = [...draft.owners].filter(([name, parts]) => name !== owner && parts.files.size > 0);
  const edits: PriorEdit[] = [];
  for (const [index, file] of files.entries()) {
    const line = lineOf(file);
    if (!line && others.length === 0) continue;
    const attached = others.flatMap(([, parts]) => Object.entries(parts.files.get(file.id)?.tags?.fields ?? {}));
    const typed = cellsOf(line?.text ?? '').flatMap((cell, at) =>
      at > 0 && line!.cells.has(keys[at] ?? '') ? [[keys[at]!, parseValues(cell)] as const] : [],
    );
    const to = !line?.cells.has(PATH) ? undefined : pathKey(line.text) === '' ? file.path : targetOf(root, line.text);
    const fields = attached.length + typed.length > 0 ? Object.fromEntries([...attached, ...typed]) : undefined;
    if (to !== undefined || fields) edits.push({ index, to, pinned, fields });
  }
  return edits;
}
