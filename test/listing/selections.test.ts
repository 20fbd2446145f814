import { expect, test } from 'vitest';
import { selectionsAfter } from '../../src/listing/selections';

/** Lines are parted by spaces, and a line's first letter is its file. `[` and `]` mark a selection, `|` a cursor. */
function parse(marked: string) {
  const marks: { line: number; character: number }[] = [];
  const lines = marked.split(' ').map((word, line) => {
    let text = '';
    for (const sign of word.replaceAll('|', '[]')) {
      if ('[]'.includes(sign)) marks.push({ line, character: text.length });
      else text += sign;
    }
    return { text, file: text === '' ? -1 : text.charCodeAt(0) };
  });
  return { lines, selections: marks.flatMap((anchor, at) => (at % 2 ? [] : { anchor, active: marks[at + 1]! })) };
}

test.each([
  ['a cursor follows its file', 'aa b|b cc ', 'b|b cc aa '],
  ['and stays inside a shorter line', 'aa bbb| ', 'b| aa '],
  ['a word stays selected', 'aa b[b]b ', 'xx aa b[b]b '],
  ['the cursors of a column follow', 'a[a] b[b] cc ', 'cc a[a] b[b] '],
  ['a block follows', 'aa [bb cc] dd ', '[bb cc] aa dd '],
  ['a block is parted', '[aa bb] cc ', '[aa] cc [bb] '],
  ['a block does not take a new file in', '[aa bb ]cc ', '[aa] nn [bb] cc '],
  ['all stays all', '[aa bb ]', '[bb aa] '],
  ['files that are gone pass their selection to no other', 'aa [bb cc] dd ee ', 'aa |dd ee '],
  ['a cursor at the very top stays there', '|aa bb ', '|bb aa '],
  ['an empty listing fills below its cursor', '|', '|aa bb '],
  ['a cursor past the end comes back', 'aa bb cc |', 'aa |'],
])('%s', (_, before, after) => {
  const [old, now] = [parse(before), parse(after)];
  expect(selectionsAfter(old.selections, old.lines, now.lines)).toEqual(now.selections);
});

test('a selection whose lines keep their files is left to the editor', () => {
  const { selections, lines } = parse('[aa bb] cc dd ');
  expect(selectionsAfter(selections, lines, parse('axx bxx dd cc ').lines)).toBeUndefined();
});

test('more pieces than the editor can select become a cursor', () => {
  const lines = Array.from({ length: 20_002 }, (_, file) => ({ text: 'a', file }));
  const all = { anchor: { line: 0, character: 0 }, active: { line: 10_000, character: 1 } };
  const top = all.anchor;
  const even = lines.filter(({ file }) => file % 2 === 0);
  expect(selectionsAfter([all], even, lines)).toEqual([{ anchor: top, active: top }]);
});
