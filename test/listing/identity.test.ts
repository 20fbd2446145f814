import { expect, test } from 'vitest';
import { fixesFor } from '../../src/listing/draft/fixes';
import { doubtNotes } from '../../src/listing/draft/line-problems';
import { propose } from '../../src/listing/draft/propose';
import { SimulatedEditor } from './simulated-editor';

type Case = [name: string, act: (editor: SimulatedEditor) => unknown, outcome: string[]];

const abcd = () => new SimulatedEditor(['aa', 'bb', 'cc', 'dd']);

function fix(editor: SimulatedEditor, title: RegExp): void {
  const problems = [...propose(editor.draft).lineProblems, ...doubtNotes(editor.draft)];
  const fixes = fixesFor(editor.draft, problems[0]!, problems, 'linux');
  editor.draft.tracker.set(fixes.find((one) => title.test(one.title))!.lines());
  editor.text = editor.draft.lines.map((line) => line.text).join('\n');
}

test.each<Case>([
  ['typing in a line', (e) => e.replace('bb', 'x'), ['bb → x']],
  ['two names retyped', (e) => e.replace('bb', 'aa').replace('aa', 'bb'), ['aa → bb', 'bb → aa']],
  ['a name cleared and typed anew', (e) => e.replace('bb', '').edit([3, 3, 'x']), ['bb → x']],
  ['a cleared name', (e) => e.replace('bb', ''), []],
  ['a cleared name, and a line pasted there', (e) => e.replace('bb', '').edit([3, 3, 'x\n']), ['bb → x']],
  [
    'a name cut, and pasted on a new line',
    (e) => e.replace('aa', '').edit([10, 10, 'aa']).replace('aa', 'x'),
    ['aa → x'],
  ],
  ['an edited line moved down', (e) => e.replace('aa', 'x').moveDown(0).moveDown(1), ['aa → x']],
  ['a line moved past an edited one', (e) => e.replace('bb', 'x').moveUp(2).replace('cc', 'y'), ['cc → y', 'bb → x']],
  ['a line moved past its double', (e) => e.replace('aa', 'bb').moveDown(0).replace('bb', 'y'), ['bb → y', 'aa → bb']],
  [
    'an edited line cut, and pasted later',
    (e) => e.replace('aa', 'x').cut(0).replace('dd', 'y').paste(3),
    ['dd → y', 'aa → x'],
  ],
  [
    'a line copied, then its original removed',
    (e) => e.replace('dd\n', 'dd\naa\n').cut(0).replace('aa', 'x'),
    ['aa → x'],
  ],
  ['cut lines pasted over others', (e) => e.cut(0, 1).replace('cc\ndd', 'aa\nbb'), []],
  ['a removed line', (e) => e.cut(1), []],
  ['blank lines', (e) => e.replace('bb', '\n \t\nbb\n'), []],
  ['sorted lines', (e) => e.replace('aa', 'z').replaceLines(0, 3, (lines) => lines.sort()), ['aa → z']],
  ['reversed lines', (e) => e.reverse(0, 3), []],
  ['as many new names', (e) => e.pasteOverAll('1', '2', '3', '4'), ['aa → 1', 'bb → 2', 'cc → 3', 'dd → 4']],
  ['a paste that ends in a line break', (e) => e.replace('aa\nbb', '1\n2\n'), ['aa → 1', 'bb → 2']],
  ['a paste with Windows line ends', (e) => e.replace('aa\nbb', '1\r\n2'), ['aa → 1', 'bb → 2']],
  ['a chain', (e) => e.pasteOverAll('bb', 'cc', 'dd', 'ee'), ['aa → bb', 'bb → cc', 'cc → dd', 'dd → ee']],
  [
    'an exchange beside an edit',
    (e) => e.pasteOverAll('bb', 'aa', 'cc', 'x'),
    ['dd → x', '1: exchange', '2: exchange'],
  ],
  ['fewer lines', (e) => e.pasteOverAll('aa', 'cc', 'x'), ['dd → x']],
  ['fewer lines in another order', (e) => e.pasteOverAll('dd', 'aa'), []],
  ['fewer lines, one of them unknown', (e) => e.pasteOverAll('aa', 'x', 'dd'), ['2: no-file']],
  ['joined lines', (e) => e.replace('\n', ''), ['1: no-file']],
  ['joined and parted again', (e) => e.replace('\n', '').edit([2, 2, '\n']), []],
  ['a split line', (e) => e.edit([1, 1, '\n']), ['1: no-file', '2: no-file']],
  ['an added line', (e) => e.replace('bb', 'bb\nnew'), ['3: no-file']],
  ['a doubled line', (e) => e.edit([2, 2, '\naa']), ['2: no-file']],
  ['an undone join', (e) => e.replace('aa', 'x').replace('\n', '').replace('xbb', 'y').undo().undo(), ['aa → x']],
  [
    'an undone and redone swap',
    (e) => e.replace('bb', 'aa').replace('aa', 'bb').joinUndo().undo().redo(),
    ['aa → bb', 'bb → aa'],
  ],
  [
    'an undone sort',
    (e) =>
      e
        .replace('bb', 'aa')
        .replace('aa', 'bb')
        .replaceLines(0, 1, (lines) => lines.sort())
        .undo(),
    ['aa → bb', 'bb → aa'],
  ],
  [
    'an open question survives a sort',
    (e) => e.pasteOverAll('bb', 'aa', 'cc', 'x').replaceLines(0, 1, (lines) => lines.sort()),
    ['dd → x', '1: exchange', '2: exchange'],
  ],
  [
    'fix: reordered lines as renames',
    (e) => fix(e.pasteOverAll('bb', 'aa', 'cc', 'dd'), /as renames/),
    ['aa → bb', 'bb → aa'],
  ],
  [
    'fix: an exchange as renames',
    (e) => fix(e.pasteOverAll('bb', 'aa', 'cc', 'x'), /as renames/),
    ['aa → bb', 'bb → aa', 'dd → x'],
  ],
  ['fix: an exchange as a sort', (e) => fix(e.pasteOverAll('x', 'cc', 'bb', 'aa'), /as reordered/), ['dd → x']],
  ['fix: a chain as a sort', (e) => fix(e.pasteOverAll('bb', 'cc', 'dd', 'x'), /as reordered/), ['aa → x']],
  ['fix: joined lines put back', (e) => fix(e.replace('\n', ' '), /Put back the 2 lines/), []],
  ['fix: which file a line is', (e) => fix(e.pasteOverAll('aa', 'x', 'dd'), /new name of cc/), ['cc → x']],
  [
    'fix: all deleted, then a list pasted',
    (e) => fix(e.pasteOverAll().pasteOverAll('1', '2', 'cc', 'dd'), /these 2 lines/),
    ['aa → 1', 'bb → 2'],
  ],
  [
    'fix: all cut, and pasted back with edits here and there',
    (e) => fix(e.pasteOverAll().pasteOverAll('1', 'bb', '3', '', '4'), /3 lines .* in their places/),
    ['aa → 1', 'cc → 3', 'dd → 4'],
  ],
  [
    'fix: a place with more lines than files stays open',
    (e) => fix(e.pasteOverAll().pasteOverAll('1', 'bb', '3', 'dd', 'new'), /2 lines .* in their places/),
    ['aa → 1', 'cc → 3', '5: no-file'],
  ],
])('%s', (_, act, outcome) => {
  const editor = abcd();
  act(editor);
  expect(editor.outcome()).toEqual(outcome);
});

test.each<Case>([
  ['an edited cell', (e) => e.replace('Go', 'Went'), ['a {"title":["Went"]}']],
  ['an emptied cell', (e) => e.replace('Zed', ''), ['a {"artist":[]}']],
  ['a missing cell', (e) => e.replace('a\tZed\tGo', 'x'), ['a → x']],
  ['several values', (e) => e.replace('Zed', 'A; B\\x3b C;D'), ['a {"artist":["A","B; C;D"]}']],
  ['spaces round a cell', (e) => e.replace('a\tZed', ' a \t Zed '), []],
  ['rows sorted in a spreadsheet', (e) => e.pasteOverAll('b\tAna\tStays', 'a\tZed\tGo'), ['b {"title":["Stays"]}']],
  ['rows sorted and one renamed', (e) => e.pasteOverAll('b\tAna\tStay', 'x\tZed\tGo'), ['1: exchange', '2: exchange']],
  ['a chain of names beside their own tags', (e) => e.pasteOverAll('b\tZed\tGo', 'x\tAna\tStay'), ['a → b', 'b → x']],
  ['a lost tab', (e) => e.replace('Zed\t', 'Zed'), ['a {"artist":["ZedGo"]}', '1: shifted-cells']],
  ['a cell too many', (e) => e.replace('Zed', 'Z\ted'), ['1: extra-cell']],
  ['an empty name', (e) => e.replace('a\t', '\t'), ['1: empty-name']],
  ['a folder without a name', (e) => e.replace('a\t', 'sub/\t'), ['1: ends-in-slash']],
  ['a way out of the folder', (e) => e.replace('a\t', '../x/./a\t'), ['a → /x/a']],
])('with columns: %s', (_, act, outcome) => {
  const editor = new SimulatedEditor(['a\tZed\tGo', 'b\tAna\tStay']);
  act(editor);
  expect(editor.outcome()).toEqual(outcome);
});

test('sorted rows keep their files even if their accents come back composed', () => {
  const editor = new SimulatedEditor(['e\u0301', 'o\u0308']).pasteOverAll('ö', 'é');
  expect(editor.outcome()).toEqual(['o\u0308 → ö', 'e\u0301 → é']);
});

test('a keystroke touches one line, however long the listing', () => {
  const editor = new SimulatedEditor(Array.from({ length: 100_000 }, (_, n) => `file ${n}`));
  const before = editor.draft.lines.slice();
  const place = { line: 50_000, character: 2 };
  const { splices } = editor.draft.tracker.edit([{ range: { start: place, end: place }, text: 'x' }]);
  expect(splices).toEqual([{ at: 50_000, before: [before[50_000]], after: [{ text: 'fixle 50000', file: 50_000 }] }]);
  expect(editor.draft.lines.filter((line, at) => line !== before[at])).toHaveLength(1);
});

test('100,000 lines are shuffled, thinned out and replaced without losing a file', () => {
  const rows = Array.from({ length: 100_000 }, (_, n) => `file ${n}`);
  const { draft } = new SimulatedEditor(rows);
  const shuffled = rows.map((_, n) => (n * 7919) % rows.length).slice(10);
  draft.tracker.replaceAll(shuffled.map((n) => rows[n]!));
  draft.tracker.replaceAll(shuffled.map((n) => `new ${n}`));
  expect(draft.lines.every(({ file }, at) => file === shuffled[at])).toBe(true);
});
