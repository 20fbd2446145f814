import { expect, test } from 'vitest';
import { Draft } from '../../src/listing/draft/draft';
import { attachmentOf, ruledRow } from '../../src/providers/rules/cells';
import { HandEdits } from '../../src/providers/rules/hand-edits';

const COLUMNS = [{ source: 'title', title: 'Title', field: 'title' }];

/** A listing of one file, `a` with the title `t`, that a person, the rules and Undo take turns to change. */
function oneLine(start = 'a\tt') {
  const file = { id: 0, path: '/r/a', kind: 'file', row: 'a\tt', stamp: { size: 0, modified: 0 } } as const;
  const snapshot = {
    root: '/r',
    options: { selection: { folders: ['/r'] } },
    columns: COLUMNS,
    files: [file],
    problems: [],
  };
  const draft = new Draft(snapshot, [{ text: start, file: 0 }]);
  const hand = new HandEdits(draft);
  const set = (text: string, by: 'person' | 'rules' | 'undo'): string => {
    draft.tracker.set([{ text, file: 0 }]);
    hand.notice(new Set([0]), by);
    return text;
  };
  return { draft, hand, set, rule: (row: string) => set(hand.merge(0, draft.lines[0]!.text, row), 'rules') };
}

test('an edited cell stays while the others follow the rules, until it is reset', () => {
  const { hand, set, rule } = oneLine();
  rule('A\tT');
  set('A\tmine', 'person');
  expect(rule('B\tU')).toBe('B\tmine');
  hand.reset([0]);
  expect(rule('B\tU')).toBe('B\tU');
});

test('what was edited before the rules came is an edit by hand, and so is the old name typed anew', () => {
  expect(oneLine('mine\tt').rule('A\tT')).toBe('mine\tT');
  const { set, rule } = oneLine();
  rule('A\tt');
  set('a\tt', 'person');
  expect(rule('B\tt')).toBe('a\tt');
});

test('Undo brings back an edit by hand as one, and an older result of the rules as theirs', () => {
  const { hand, set, rule } = oneLine();
  rule('A\tt');
  rule('B\tt');
  set('mine\tt', 'person');
  set('B\tt', 'undo');
  set('A\tt', 'undo');
  expect([hand.ids, hand.rulesAreUndone()]).toEqual([[], false]);
  set('a\tt', 'undo');
  expect(hand.rulesAreUndone()).toBe(true);
  set('mine\tt', 'undo');
  expect(rule('C\tt')).toBe('mine\tt');
});

test('edits by hand can be stored and taken up again', () => {
  const { draft, hand, set, rule } = oneLine();
  rule('A\tT');
  set('mine\tT', 'person');
  expect(new HandEdits(draft, hand.store()).merge(0, 'mine\tT', 'B\tU')).toBe('mine\tU');
});

test('a field goes to its column, or else beside the line', () => {
  const details = { tags: { fields: { title: ['x; y', 'z'], genre: ['Folk'] } } };
  expect(ruledRow('a\tt', ' b', details, COLUMNS)).toBe('\\x20b\tx\\x3b y; z');
  expect(attachmentOf(details, COLUMNS)).toEqual({ tags: { fields: { genre: ['Folk'] } } });
  expect(ruledRow('a\tt', '', { tags: { clearAll: true } }, COLUMNS)).toBe('a\t');
});
