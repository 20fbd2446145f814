/**
 * The commonest long listing has no columns, keeps its lines in place, and gives files names that no listed file has.
 * It needs no sorting and no snapshot. Whatever is not so plain, or has any problem, is left to `readEditedText`.
 */
import { isUtf8 } from 'node:buffer';
import type { Change } from '../../batch/change';
import { NameTable } from '../../files/name-table';
import { joinPath } from '../../files/paths';
import type { Scan } from '../../files/scan';
import { composed } from '../../text/characters';
import { KINDS, type PrintedListing } from './printed-listing';

/** Characters that are escaped or quoted, and those that separate cells or end a line in another way. */
const SPECIAL = /[\0-\t\v-\x1f\x7f-\x9f\\"\u2028\u2029\ufeff\ud800-\udfff]/;
/** An empty line or segment, a dot or space in front of one, a space or slash at the end, and a drive letter. */
const NEEDS_RESOLVING = /[\n/][\n/. ]| \n|:\//;

/** Returns the renames that an edited listing asks for, or `undefined` unless the scan has just the printed files. */
export function plainListingChanges(printed: PrintedListing, scanned: Scan, edited: Buffer): Change[] | undefined {
  const { root, entries } = scanned;
  const count = printed.kinds.length;
  if (printed.root !== root || printed.columns.length > 0 || entries.length !== count || !isUtf8(edited))
    return undefined;
  const [rows, texts] = [plainLines(printed.paths.replaceAll('\0', '\n')), plainLines(edited.toString())];
  if (rows?.length !== count || texts?.length !== count || /^sep=/i.test(texts[0] ?? '')) return undefined;

  const listed = NameTable.of(rows);
  if (entries.some(({ path, kind }) => KINDS[printed.kinds[listed.indexOf(path)] ?? ''] !== kind)) return undefined;
  const changes: Change[] = [];
  for (let at = 0; at < count; at++) {
    const row = rows[at]!;
    const text = texts[at]!;
    const index = listed.indexOf(text);
    if (index < 0) changes.push({ path: joinPath(root, row), to: joinPath(root, text) });
    else if (index !== at) return undefined;
  }
  return changes;
}

/** The lines of a text, if each is a path that stands for itself. */
function plainLines(text: string): string[] | undefined {
  const framed = text.endsWith('\n') ? `\n${text}` : `\n${text}\n`;
  if (SPECIAL.test(framed) || NEEDS_RESOLVING.test(framed)) return undefined;
  return composed(framed) === framed ? framed.slice(1, -1).split('\n') : undefined;
}
