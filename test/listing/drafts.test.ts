import fs from 'node:fs';
import { expect, test } from 'vitest';
import { applyBatch } from '../../src/batch/apply';
import { Draft } from '../../src/listing/draft/draft';
import { DraftStore } from '../../src/listing/draft/draft-store';
import { fixesFor } from '../../src/listing/draft/fixes';
import { NO_LAYERS, NO_RESULT } from '../../src/listing/draft/layers';
import { reorderLines, updateLines } from '../../src/listing/draft/line-edits';
import { pathsAfter, renamesBetween } from '../../src/listing/draft/moves';
import { propose } from '../../src/listing/draft/propose';
import { rebase, type RebaseOptions } from '../../src/listing/draft/rebase';
import { readSnapshot } from '../../src/listing/read-snapshot';
import { reviewTexts } from '../../src/listing/review-text';
import type { ListingOptions, Snapshot } from '../../src/listing/snapshot';
import { findStale } from '../../src/listing/stale';
import { fitWidths, paddings } from '../../src/listing/text/column-widths';
import { sandbox } from '../batch/support/sandbox';
import { audioBytes, edited } from '../support/audio-files';
import { ROOT, SimulatedEditor, snapshotOfRows } from './simulated-editor';
import { withIds } from './with-ids';

const textsOf = (lines: readonly { text: string }[]) => lines.map(({ text }) => text).filter(Boolean);

function rebased(
  { draft }: SimulatedEditor,
  fresh: Snapshot,
  options?: RebaseOptions,
  pathAfter?: (path: string) => string | undefined,
): string[] {
  const [snapshot, lines] = rebase(draft, draft.identify(fresh, pathAfter), options);
  draft.snapshot = snapshot;
  draft.tracker.set(lines);
  return textsOf(lines);
}

test('edits survive other columns', () => {
  const editor = new SimulatedEditor(['a\tZed\tGo', 'b\tAna\tStay']).replace('a\t', 'x\t').replace('Stay', 'Left');
  const fresh = snapshotOfRows(['a\tGo\tOne', 'b\tStay\tTwo'], ['title', 'album']);
  expect(rebased(editor, fresh)).toEqual(['x\tGo\tOne', 'b\tLeft\tTwo']);
  expect(editor.outcome()).toEqual(['a → x', 'b {"title":["Left"]}']);
});

test('edits survive another root', () => {
  const editor = new SimulatedEditor(['a', 'b']).replace('a', 'sub/x');
  const old = editor.draft.snapshot;
  const fresh = { ...old, root: '/', files: old.files.map((file) => ({ ...file, row: `music/${file.row}` })) };
  expect(rebased(editor, fresh)).toEqual(['music/sub/x', 'music/b']);
});

test('a refresh keeps an order made by hand, removed lines, added lines and the edits of vanished files', () => {
  const editor = new SimulatedEditor(['a', 'b', 'c', 'd', 'e'])
    .moveDown(0)
    .cut(2)
    .replace('d', 'x\n')
    .edit([6, 6, 'stray']);
  expect(editor.lines).toEqual(['b', 'a', 'x', 'stray', 'e', '']);
  expect(rebased(editor, snapshotOfRows(['a', 'b', 'bb', 'c']))).toEqual(['b', 'bb', 'a', 'x', 'stray']);
  expect(editor.outcome()).toEqual(['4: missing', '5: no-file']);
});

test('after a batch, what was applied is no edit, and what was skipped still is', () => {
  const editor = new SimulatedEditor(['a', 'b', 'c']).replace('c', 'bad').replace('b', 'a').replace('a', 'b');
  const move = (from: string, to: string) =>
    ({ action: 'move', kind: 'file', from: `${ROOT}/${from}`, to: `${ROOT}/${to}` }) as const;
  const pathAfter = pathsAfter([move('a', 'b'), move('b', 'a')]);
  const applied = new Map([
    [0, 'b'],
    [1, 'a'],
  ]);
  expect(rebased(editor, snapshotOfRows(['a', 'b', 'c']), { applied }, pathAfter)).toEqual(['a', 'b', 'bad']);
  expect(editor.draft.lines.map(({ file }) => file)).toEqual([1, 0, 2, -1]);
  expect(editor.outcome()).toEqual(['c → bad']);
});

test('a swap that the listing has seen already is not followed twice', async () => {
  const box = sandbox(['a', 'b']);
  const read = () => readSnapshot({ selection: { folders: [box.root] } });
  const draft = new Draft(withIds(await read()));
  const { effects } = await applyBatch(box.request({ a: 'b', b: 'a' }));
  for (let time = 0; time < 2; time++) {
    draft.snapshot = draft.identify(await read(), pathsAfter(effects));
    expect(draft.snapshot.files.map(({ id }) => id)).toEqual([1, 0]);
  }
});

test('a file that leaves the listing and comes back is the same file', () => {
  const editor = new SimulatedEditor(['a', 'b']);
  rebased(editor, snapshotOfRows(['b', 'new']));
  rebased(editor, snapshotOfRows(['a', 'b']));
  expect(editor.draft.lines.map(({ file }) => file)).toEqual([0, 1, -1]);
});

test('entries follow their folder, into the trash too', () => {
  const after = pathsAfter([
    { action: 'move', kind: 'folder', from: '/m/a', to: '/m/b' },
    { action: 'move', kind: 'file', from: '/m/a/1', to: '/m/b/one' },
    { action: 'trash', kind: 'folder', from: '/m/c', to: '/m/trash/c' },
  ]);
  expect(['/m/a/1', '/m/a/x/2', '/m/ab', '/m/c/3'].map(after)).toEqual(['/m/b/one', '/m/b/x/2', '/m/ab', undefined]);
});

test('files that others renamed, changed, added or removed are found', async () => {
  const box = sandbox(['a', 'b', 'changed', 'gone']);
  const options = { selection: { folders: [box.root] } };
  const { files } = await readSnapshot(options);
  for (const [from, to] of ['at', 'ba', 'tb']) fs.renameSync(box.at(from), box.at(to));
  fs.writeFileSync(box.at('changed'), 'other');
  fs.rmSync(box.at('gone'));
  fs.writeFileSync(box.at('new'), 'gone');
  expect(await findStale({ options, files }, {})).toEqual({
    missing: [box.at('gone')],
    changed: [box.at('changed')],
    added: [box.at('new')],
  });
  const renames = renamesBetween(files, (await readSnapshot(options)).files);
  expect(Object.fromEntries(renames)).toEqual({ [box.at('a')]: box.at('b'), [box.at('b')]: box.at('a') });
});

test.each<[Omit<ListingOptions, 'selection'>, string[]]>([
  [{}, ['a2.txt', 'a10.mp3', 'b.mp3']],
  [{ subfolders: true, include: 'both', hidden: true }, ['.hidden', 'a2.txt', 'a10.mp3', 'b.mp3', 'sub', 'sub/c']],
  [{ masks: ['*.MP3'], sort: { by: 'name', descending: true } }, ['b.mp3', 'a10.mp3']],
  [{ sort: { by: 'extension' } }, ['a10.mp3', 'b.mp3', 'a2.txt']],
  [{ sort: { by: 'size', descending: true } }, ['a10.mp3', 'b.mp3', 'a2.txt']],
  [
    { columns: ['Artist', '<Name>!'], sort: { by: 'column', column: 'Artist' } },
    ['a2.txt\t\ta2!', 'b.mp3\tAna\tb!', 'a10.mp3\tZed; X\\x3b Y\ta10!'],
  ],
])('a listing with %j', async (options, rows) => {
  const mp3 = (...artist: string[]) => edited(audioBytes('a.mp3'), { id3: { version: '2.4' }, fields: { artist } });
  const box = sandbox({ 'a10.mp3': mp3('Zed', 'X; Y'), 'a2.txt': '', 'b.mp3': mp3('Ana'), '.hidden': '', 'sub/c': '' });
  const { files } = await readSnapshot({ ...options, selection: { folders: [box.root] } });
  expect(files.map(({ row }) => row)).toEqual(rows);
});

test('attachments join the text, which wins, and count only while the file has a line', () => {
  const editor = new SimulatedEditor(['a\tZed', 'b\tAna', 'c\tCy']).replace('Zed', 'Typed').cut(1);
  const { draft } = editor;
  const edit = { fields: { artist: ['Attached'], album: ['One'] } };
  const failed = { times: { modified: 5 }, problems: [{ severity: 'error', code: 'rule', message: '' }] } as const;
  const batch = { options: { title: 'Tidy', keepTimes: true } };
  const result = { ...NO_RESULT, files: new Map([[2, failed]]), batch };
  draft.history.state = { steps: [], result, tags: new Map([0, 1].map((id) => [id, edit])) };
  expect(editor.outcome()).toEqual(['a {"artist":["Typed"],"album":["One"]}', '2: rule']);
  expect(propose(draft).request).toMatchObject({ title: 'Tidy', keepTimes: true });
});

test('a batch keeps to the chosen folders, and takes in the folder of a playlist that is open', () => {
  const rootsFor = (options: ListingOptions) => propose(new Draft({ ...snapshotOfRows([]), options })).request.roots;
  expect(rootsFor({ selection: { folders: ['/m/a'] } })).toBeUndefined();
  expect(rootsFor({ selection: { folders: ['/m/a', '/m/a/b'], items: ['/usb/x/1'] } })).toEqual(['/m/a', '/usb/x']);
  expect(rootsFor({ selection: { folders: [], items: ['/m/a/1'] }, playlist: '/lists/l.m3u' })).toEqual([
    '/m/a',
    '/lists',
  ]);
});

test('features set cells and order without parting a line from its file', () => {
  const { draft } = new SimulatedEditor(['a\tZed\tGo', 'b\tAna\tStay']).replace('a\tZed\tGo', 'a');
  draft.tracker.set(
    updateLines(draft, new Map([[0, { path: `${ROOT}/b`, fields: { title: ['x\ty'], album: ['None'] } }]])),
  );
  expect(reorderLines(draft.lines, [1, 0]).slice(0, 2)).toEqual([
    { text: 'b\tAna\tStay', file: 1 },
    { text: 'b\tZed\tx\\x09y', file: 0 },
  ]);
});

test('a stored draft comes back whole, with a shared cover stored once', () => {
  const box = sandbox([]);
  const { draft } = new SimulatedEditor(['a', 'b', 'c', 'odd\\xff']).pasteOverAll('b', 'a', 'x', 'odd\\xff');
  const picture = { kind: 'front', base64: 'A'.repeat(100_000) } as const;
  const values = (id: number) => ({
    tags: { pictures: [{ action: 'add', picture } as const] },
    content: Buffer.of(id, 255),
  });
  const files = new Map([0, 1, 2].map((id) => [id, values(id)]));
  const result = { ...NO_RESULT, files, rows: [undefined, undefined, 'x'] };
  draft.history.state = { ...NO_LAYERS, steps: [{ kind: 'values', id: 'one', name: 'Lookup', files }], result };
  const saved = { lines: [{ text: 'a', file: 0 }], layers: NO_LAYERS };
  new DraftStore('key').write(draft, saved);
  const back = new DraftStore('key').read()!;
  expect([back.draft.lines, back.draft.snapshot, back.draft.layers, back.saved]).toEqual([
    draft.lines,
    draft.snapshot,
    draft.layers,
    saved,
  ]);
  const folder = `${box.state}/drafts/key`;
  expect(fs.readdirSync(folder).reduce((sum, name) => sum + fs.statSync(`${folder}/${name}`).size, 0)).toBeLessThan(
    110_000,
  );

  // Versions 2 to 4 have an object for each file, and lack some kinds of step and of tag edit.
  const whole = new DraftStore('key').read()!.draft;
  for (const version of [2, 3, 4]) {
    for (const name of fs.readdirSync(folder)) {
      const stored = JSON.parse(fs.readFileSync(`${folder}/${name}`, 'utf8'));
      const files = name.startsWith('files-') && { snapshot: draft.snapshot };
      fs.writeFileSync(`${folder}/${name}`, JSON.stringify({ ...stored, ...files, version }));
    }
    expect(new DraftStore('key').read()!.draft).toMatchObject({
      lines: whole.lines,
      layers: whole.layers,
      snapshot: draft.snapshot,
    });
  }

  fs.writeFileSync(`${folder}/lines.json`, '{"version":6}');
  expect(() => new DraftStore('key').read()).toThrow(/newer Tagline/);
});

test('every kind of file comes back from the stored table, and a table that is cut short is damaged', () => {
  const box = sandbox([]);
  const stamp = { size: 2 ** 40, modified: 1700000000000.123 };
  const files = [
    { id: 7, path: `${ROOT}/a.mp3`, row: 'a.mp3\tArtist', kind: 'file', stamp: { ...stamp, inode: 2 ** 60 } },
    { id: 0, path: `${ROOT}/caf\udce9`, row: 'caf\\xe9\t', kind: 'folder', stamp },
    { id: 3, path: '/elsewhere', row: '../elsewhere\t', kind: 'link', stamp, gone: true },
  ] as const;
  const draft = new Draft({ ...snapshotOfRows([]), files });
  new DraftStore('key').write(draft, draft);
  const back = new DraftStore('key').read()!.draft;
  expect([back.snapshot.files, back.lines]).toEqual([files, draft.lines]);

  const folder = `${box.state}/drafts/key`;
  const path = `${folder}/${fs.readdirSync(folder).find((name) => name.startsWith('files-'))}`;
  const whole = fs.readFileSync(path, 'utf8');
  for (const part of ['ids', 'rows', 'paths', 'kinds', 'stamps']) {
    const stored = JSON.parse(whole);
    stored.snapshot.files[part] = stored.snapshot.files[part].slice(0, 2);
    fs.writeFileSync(path, JSON.stringify(stored));
    expect(() => new DraftStore('key').read()).toThrow(/damaged/);
  }
});

test('typing in a long listing stores only what differs', async () => {
  const box = sandbox(Array.from({ length: 500 }, (_, n) => `file ${n}`));
  const draft = new Draft(withIds(await readSnapshot({ selection: { folders: [box.root] } })));
  draft.tracker.set(updateLines(draft, new Map([[250, { text: 'typed' }]])));
  new DraftStore('key').write(draft, draft);
  expect(fs.statSync(`${box.state}/drafts/key/lines.json`).size).toBeLessThan(300);
});

test('only a stored draft without edits or attachments passes for clean', async () => {
  const box = sandbox(['a', 'b']);
  const sort = { by: 'size' } as const;
  const draft = new Draft(withIds(await readSnapshot({ selection: { folders: [box.root] }, sort })));
  const stored = () => {
    new DraftStore('key').write(draft, draft);
    return new DraftStore('key').layoutIfClean();
  };
  expect(stored()).toEqual({ sort });
  draft.history.state = { ...NO_LAYERS, tags: new Map([[0, { clearAll: true }]]) };
  expect(stored()).toBeUndefined();
  draft.history.state = NO_LAYERS;
  draft.tracker.set(updateLines(draft, new Map([[1, { text: 'typed' }]])));
  expect(stored()).toBeUndefined();
});

test.each([
  ['clash', 'linux', ['x.mp3', 'x.mp3', 'x (2).mp3'], /Number all/, ['x (3).mp3', 'x (4).mp3', 'x (2).mp3']],
  ['illegal-name', 'windows', ['a?/b:.mp3', 'sub\\con', 'c'], /Mend all/, ['a_/b_.mp3', 'sub/_con', 'c']],
  ['name-too-long', 'linux', [`${'é'.repeat(200)}.mp3`, 'b', 'c'], /Change to/, [`${'é'.repeat(125)}.mp3`, 'b', 'c']],
] as const)('the quick fix for %s', (code, system, typed, title, fixed) => {
  const { draft } = new SimulatedEditor(['a', 'b', 'c']).pasteOverAll(...typed);
  const problems = [0, 1].map((at) => ({ severity: 'error', code, message: '', at }) as const);
  const fix = fixesFor(draft, problems[0]!, problems, system).find((one) => title.test(one.title))!;
  expect(textsOf(fix.lines())).toEqual(fixed);
  expect(fix.lines().map(({ file }) => file)).toEqual([0, 1, 2, -1]);
});

test('in a review, no line of a chain equals a line on the other side', () => {
  const effects = ['12', '23'].map(
    ([from, to]) => ({ action: 'move', kind: 'file', from: `/m/${from}`, to: `/m/${to}` }) as const,
  );
  expect(reviewTexts({ root: '/m', effects, problems: [], madeFolders: [], removedFolders: [] })).toEqual([
    '1  1\n2  2\n',
    '1  2\n2  3\n',
  ]);
});

test('columns allow for wide letters and accents, and find their way back after a long cell', () => {
  const widths = fitWidths(
    [4, 2, 5],
    [
      ['日本語', 'e\u0301', 'x'],
      ['a', 'long'.repeat(20), ''],
    ],
  );
  expect(widths).toEqual([6, 2, 5]);
  expect(paddings(['a', 'abcd', 'x'], widths)).toEqual([5, 0, 2]);
});
