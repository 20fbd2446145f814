import type { Document, Table } from './document';

/** One object a line. A column holds a text, a list for several values, or `null` for none. */
export function jsonDocument({ columns, rows }: Table): Document {
  const items = rows.map((row, at) => {
    const entries = row.map((values, column) => [
      columns[column]!.name,
      values.length > 1 ? values : (values[0] ?? null),
    ]);
    return `  ${JSON.stringify(Object.fromEntries(entries))}${at < rows.length - 1 ? ',' : ''}`;
  });
  const addTo: Document['addTo'] = (old) => {
    const length = lengthOfList(old);
    if (length === undefined) return undefined;
    const open = old.slice(0, old.lastIndexOf(']')).trimEnd();
    return { kept: length > 0 && items.length > 0 ? `${open},` : open, lines: [...items, ']'] };
  };
  return { head: ['['], items, foot: [']'], addTo };
}

function lengthOfList(text: string): number | undefined {
  try {
    const value: unknown = JSON.parse(text);
    return Array.isArray(value) ? value.length : undefined;
  } catch {
    return undefined;
  }
}
