/** A field's values as one text for a form, and back. */
const SEPARATOR = '; ';
const LISTS = /artist|^(?:genre|composer|conductor|lyricist|remixedby|publisher|tag:.*)$/;

/** Elsewhere, as in a title, `; ` is mere punctuation. */
export function isList(field: string, values: readonly string[]): boolean {
  return values.length > 1 || LISTS.test(field);
}

/** In a list, `\;` is a semicolon that parts nothing. A form knows only one kind of line end. */
export function textOfValues(field: string, values: readonly string[]): string {
  const escaped = isList(field, values) ? values.map(escapedInList) : values;
  return escaped.join(SEPARATOR).replace(/\r\n?/g, '\n');
}

/** A space keeps a last backslash from escaping the separator, and is trimmed on the way back. */
function escapedInList(value: string): string {
  return value.replace(/;(?= )|(?<=\\);/g, '\\;').replace(/\\$/, '\\ ');
}

/** `old` are the values that the text replaces, whose line ends it takes. */
export function valuesOfText(field: string, text: string, old: readonly string[]): string[] {
  const lineEnd = /\r\n?/.exec(old.join())?.[0] ?? '\n';
  const parts = isList(field, old) ? text.split(/(?<!\\); /).map((part) => part.replaceAll('\\;', ';').trim()) : [text];
  return parts.filter((part) => part.trim() !== '').map((part) => part.replaceAll('\n', lineEnd));
}
