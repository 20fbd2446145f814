import fs from 'node:fs';
import { audioBytes, edited } from '../support/audio-files';
import { readWithMutagen } from '../support/judges';
import { expect, test, type Editor } from './support/fixture';

async function openListing(editor: Editor): Promise<void> {
  await editor.palette('Tagline: Batch Rename Folder');
  await editor.waitForTab('collection.tagline');
}

const shows = (editor: Editor, ...lines: string[]) =>
  expect.poll(() => editor.text()).toBe(lines.map((line) => `${line}\n`).join(''));

/** Waits until the extension host has the new text, as the next selection is made there. */
async function retype(editor: Editor, old: string, typed: string): Promise<void> {
  await editor.select(old);
  const text = (await editor.text())!;
  await editor.replace(old, typed);
  await expect.poll(() => editor.text()).toBe(text.replace(old, typed));
}

/** Such as `x.txt← a.txt`, for the lines that have changed. */
const changedLines = (editor: Editor) =>
  expect.poll(async () =>
    (await editor.visibleLines()).flatMap((line) => /[\w.]+← .*/.exec(line.replace(/^\/.*collection/, ''))?.[0] ?? []),
  );

test('lines stay their files through moving, sorting and a swap, and the batch is undone and redone', async ({
  open,
}) => {
  const editor = await open({ files: ['a.txt', 'b.txt', 'c.txt', 'd.txt'] });
  const original = editor.files();
  await editor.openFile('a.txt');
  await openListing(editor);

  await retype(editor, 'a.txt', 'new/moved.txt');
  await editor.press('Alt+ArrowDown', 'Alt+ArrowDown');
  await shows(editor, 'b.txt', 'c.txt', 'new/moved.txt', 'd.txt');
  await retype(editor, 'c.txt', 'b.txt');
  await retype(editor, 'b.txt', 'c.txt');
  await shows(editor, 'c.txt', 'b.txt', 'new/moved.txt', 'd.txt');
  await editor.press('ControlOrMeta+a');
  await editor.command('editor.action.sortLinesAscending');
  await changedLines(editor).toEqual(['b.txt← c.txt', 'c.txt← b.txt', 'moved.txt← a.txt']);
  await editor.press('ControlOrMeta+z');
  await changedLines(editor).toEqual(['c.txt← b.txt', 'b.txt← c.txt', 'moved.txt← a.txt']);
  await expect.poll(() => editor.statusBar()).toContain('4 files: 3 renamed');

  await editor.press('ControlOrMeta+s');
  expect(await editor.answer('Apply')).toContain('a.txt → new/moved.txt');
  const renamed = { 'new/moved.txt': 'a.txt', 'b.txt': 'c.txt', 'c.txt': 'b.txt', 'd.txt': 'd.txt' };
  await expect.poll(() => editor.files()).toEqual(renamed);
  await shows(editor, 'b.txt', 'c.txt', 'd.txt');
  await expect.poll(() => editor.tabs()).toEqual(['moved.txt', 'collection.tagline']);

  await editor.answerNotification('Undo');
  await editor.answer('Undo');
  await expect.poll(() => editor.files()).toEqual(original);
  await shows(editor, 'a.txt', 'b.txt', 'c.txt', 'd.txt');

  await editor.command('tagline.history.focus');
  await editor.contextMenu('3 renamed', 'Redo Batch');
  await editor.answer('Redo');
  await expect.poll(() => editor.files()).toEqual(renamed);
  await editor.contextMenu('3 renamed', 'Inspect Batch');
  await expect.poll(() => editor.text()).toContain('new/moved.txt');
});

test('from the Explorer, a name and tags are edited, reviewed and applied', async ({ open }) => {
  const track = (name: 'a.mp3' | 'a.flac') =>
    edited(audioBytes(name), { fields: { artist: ['Ana'], title: ['Old'], album: ['Kept'] } });
  const editor = await open({
    files: { 'album/1.mp3': track('a.mp3'), 'album/2.flac': track('a.flac'), 'x.txt': '', 'y.txt': '', 'z.txt': '' },
  });
  await editor.contextMenu('album', 'Batch Rename Folder');
  await editor.waitForTab('album.tagline');
  await retype(editor, '1.mp3', 'First.mp3');

  await editor.titleAction('Choose Columns');
  await editor.pick('Artist');
  await editor.pick('Title');
  await editor.page.getByRole('button', { name: 'OK' }).click();
  await shows(editor, 'First.mp3\tAna\tOld', '2.flac\tAna\tOld');
  await expect.poll(async () => (await editor.visibleLines())[0]).toMatch(/^Name +Artist +Title/);

  // The text and the columns must go back together.
  await editor.select('First');
  await editor.press('ControlOrMeta+z');
  await shows(editor, 'First.mp3', '2.flac');
  await editor.press('ControlOrMeta+Shift+z');
  await shows(editor, 'First.mp3\tAna\tOld', '2.flac\tAna\tOld');

  await editor.select('Ana');
  await editor.evaluate((api) => api.commands.executeCommand('tagline.selectColumn'));
  await expect.poll(() => editor.statusBar()).toContain('2 selections');
  await editor.type('Bo');
  await shows(editor, 'First.mp3\tBo\tOld', '2.flac\tBo\tOld');
  await retype(editor, 'Old', '');
  await editor.select('2.flac');
  expect(await editor.hover()).toContain('Album: Kept');

  await editor.titleAction('Review Changes');
  await expect.poll(() => editor.text()).toMatch(/First\.mp3\n +(artist: Bo|title: )\n/);
  await editor.titleAction('Apply');
  expect(await editor.answer('Apply')).toContain('1 renamed, 2 tagged');
  await expect.poll(() => editor.tabs()).toEqual(['album.tagline']);
  await shows(editor, '2.flac\tBo\tOld', 'First.mp3\tBo\t');
  const { id3v2 } = readWithMutagen([editor.path('album/First.mp3')])[0]!.tags;
  expect([id3v2!.TPE1, id3v2!.TIT2, id3v2!.TALB]).toEqual([['Bo'], undefined, ['Kept']]);

  await editor.contextMenu(['x.txt', 'z.txt'], 'Batch Rename Files');
  await editor.waitForTab('collection (selection)');
  await expect.poll(() => editor.text()).toContain('x.txt\nz.txt\n');
});

test('a clash and a joined line change nothing until they are fixed or skipped', async ({ open }) => {
  const editor = await open({ files: ['a.txt', 'b.txt', 'c.txt', 'd.txt', 'e.txt'] });
  const original = editor.files();
  await openListing(editor);
  await retype(editor, 'a.txt', 'b.txt');
  await retype(editor, '\nd.txt', 'd.txt');
  await retype(editor, 'e.txt', 'fine.txt');
  await expect
    .poll(() => editor.diagnostics())
    .toMatchObject([
      { line: 3, severity: 'Error', message: expect.stringContaining('stands for no file') },
      { line: 1, severity: 'Error', message: expect.stringContaining('"b.txt" exists') },
    ]);
  await expect.poll(() => editor.statusBar()).toContain('2 errors');
  await editor.press('ControlOrMeta+s');
  expect(await editor.answer('Cancel')).toContain('Nothing was changed, because of 2 errors');
  expect(editor.files()).toEqual(original);

  await editor.select('c.txtd');
  await editor.quickFix('Put back the 2 lines');
  await shows(editor, 'b.txt', 'b.txt', 'c.txt', 'd.txt', 'fine.txt');
  await editor.titleAction('Apply');
  await editor.answer('Skip These Files');
  await expect.poll(() => Object.keys(editor.files()).sort()).toEqual(['a.txt', 'b.txt', 'c.txt', 'd.txt', 'fine.txt']);
  await changedLines(editor).toEqual(['b.txt← a.txt']);

  await editor.select('b.txt');
  await editor.quickFix('Change to b (2).txt');
  await shows(editor, 'b (2).txt', 'b.txt', 'c.txt', 'd.txt', 'fine.txt');
  await editor.select('d.txt');
  await editor.palette('Tagline: Move Selected Files to Trash');
  await editor.answer('Apply');
  await shows(editor, 'b (2).txt', 'b.txt', 'c.txt', 'fine.txt');
  expect(Object.keys(editor.files())).toContainEqual(expect.stringMatching(/^\.tagline-trash\/.*\/d\.txt$/));
  await editor.palette('Tagline: Empty Trash…');
  await editor.answer('Delete for Good');
  await expect.poll(() => fs.existsSync(editor.path('.tagline-trash'))).toBe(false);
});

test('auto-save applies nothing, and a draft outlasts a reload, saved or not', async ({ open }) => {
  const settings = { '[tagline-listing]': { 'files.autoSave': 'afterDelay' } };
  const editor = await open({ files: ['a.txt', 'b.txt', 'c.txt'], settings });
  const original = editor.files();
  const isDirty = () => editor.evaluate((api) => api.window.activeTextEditor?.document.isDirty);
  await openListing(editor);
  await retype(editor, 'b.txt', 'a.txt');
  await retype(editor, 'a.txt', 'b.txt');
  await shows(editor, 'b.txt', 'a.txt', 'c.txt');
  // `isDirty` alone cannot tell that auto-save has written it all: a save that a keystroke overtakes clears it.
  const savedText = () =>
    editor.evaluate(async ({ window, workspace }) =>
      new TextDecoder().decode(await workspace.fs.readFile(window.activeTextEditor!.document.uri)),
    );
  await expect.poll(savedText).toBe('b.txt\na.txt\nc.txt\n');
  await expect.poll(isDirty).toBe(false);

  // A dialog would take these keys.
  await editor.setSetting('[tagline-listing]', { 'files.autoSave': 'off' });
  await retype(editor, 'c.txt', 'new.txt');
  await editor.press('Alt+ArrowUp');
  await shows(editor, 'b.txt', 'new.txt', 'a.txt');
  expect([await editor.dialog.count(), editor.files(), await isDirty()]).toEqual([0, original, true]);

  await expect.poll(() => editor.backups()).toContain('new.txt');
  await editor.reload();
  await changedLines(editor).toEqual(['b.txt← a.txt', 'new.txt← c.txt', 'a.txt← b.txt']);
  await editor.palette('File: Revert File');
  await changedLines(editor).toEqual(['b.txt← a.txt', 'a.txt← b.txt']);
  await editor.titleAction('Apply');
  await editor.answer('Apply');
  await expect.poll(() => editor.files()).toEqual({ 'a.txt': 'b.txt', 'b.txt': 'a.txt', 'c.txt': 'c.txt' });
});

test('a clean listing follows the disk, an edited one keeps its edits, and the title bar chooses the files', async ({
  open,
}) => {
  const editor = await open({
    files: { 'a.txt': 'a', 'b.md': 'b', 'sub/c.txt': 'c', 'list.m3u': 'sub/c.txt\na.txt\n' },
  });
  await openListing(editor);
  // Watching starts a moment after it is asked for, so the file is touched until it is noticed.
  await expect
    .poll(() => (fs.writeFileSync(editor.path('new.txt'), 'new'), editor.text()), { interval: 1000 })
    .toBe('a.txt\nb.md\nlist.m3u\nnew.txt\n');

  await retype(editor, 'a.txt', 'x.txt');
  await shows(editor, 'x.txt', 'b.md', 'list.m3u', 'new.txt');
  fs.rmSync(editor.path('new.txt'));
  await expect
    .poll(() => editor.diagnostics())
    .toMatchObject([{ line: 4, severity: 'Warning', message: expect.stringContaining('no longer there') }]);
  await editor.titleAction('Refresh');
  await shows(editor, 'x.txt', 'b.md', 'list.m3u');

  await editor.titleAction('Show Subfolders');
  await shows(editor, 'x.txt', 'b.md', 'list.m3u', 'sub/c.txt');
  await editor.palette('Tagline: Filter by Mask…');
  await editor.quickInput.fill('*.md; *.m3u');
  await editor.press('Enter');
  await shows(editor, 'x.txt', 'b.md', 'list.m3u');
  await editor.palette('Tagline: Sort By…');
  await editor.pick('Name');
  await shows(editor, 'list.m3u', 'b.md', 'x.txt');
  await editor.titleAction('Apply');
  await editor.answer('Apply');
  await expect.poll(() => editor.files()['list.m3u']).toBe('sub/c.txt\nx.txt\n');

  await editor.command('tagline.openPlaylist', 'list.m3u');
  await editor.waitForTab('list.m3u.tagline');
  await shows(editor, 'sub/c.txt', 'x.txt');
  await editor.page
    .locator('.view-line', { hasText: 'x.txt' })
    .click({ modifiers: ['ControlOrMeta'], position: { x: 10, y: 8 } });
  await editor.waitForTab('x.txt');
});

test("the editor's own commands keep each line its file, and a paste that may be a sort is asked about", async ({
  open,
}) => {
  const editor = await open({
    files: ['a.txt', 'b.txt', 'c.txt'],
    settings: { 'editor.find.seedSearchStringFromSelection': 'never' },
  });
  const run = (id: string, ...given: unknown[]) =>
    editor.evaluate((api, name, rest) => api.commands.executeCommand(name, ...rest), id, given);
  await openListing(editor);
  await editor.select('a.txt\nb.txt\nc.txt');
  await run('editor.action.reverseLines');
  await shows(editor, 'c.txt', 'b.txt', 'a.txt');
  await editor.select('c.txt\nb.txt\na.txt');
  await run('editor.action.transformToUppercase');
  await changedLines(editor).toEqual(['C.TXT← c.txt', 'B.TXT← b.txt', 'A.TXT← a.txt']);

  await editor.select('C.TXT\n');
  await editor.press('ControlOrMeta+x', 'ArrowDown', 'ControlOrMeta+v');
  await changedLines(editor).toEqual(['B.TXT← b.txt', 'C.TXT← c.txt', 'A.TXT← a.txt']);
  await run('editor.actions.findWithArgs', { searchString: 'TXT', replaceString: 'md' });
  await run('editor.action.replaceAll');
  await run('closeFindWidget');
  await changedLines(editor).toEqual(['B.md← b.txt', 'C.md← c.txt', 'A.md← a.txt']);

  await editor.select('B.md\nC.md\nA.md\n');
  await editor.paste('C.md\nB.md\nnew.md\n');
  await expect.poll(() => editor.statusBar()).toContain('2 errors');
  await editor.select('C.md');
  await editor.quickFix('Treat as reordered lines');
  await changedLines(editor).toEqual(['C.md← c.txt', 'B.md← b.txt', 'new.md← a.txt']);
  await editor.titleAction('Apply');
  await editor.answer('Apply');
  await expect.poll(() => editor.files()).toEqual({ 'C.md': 'c.txt', 'B.md': 'b.txt', 'new.md': 'a.txt' });
});

test('an empty listing offers its subfolders, and a selection stays on its files wherever their lines go', async ({
  open,
}) => {
  const editor = await open({ files: ['in/sub/a.txt', 'in/sub/b.txt', 'in/sub/c.txt', 'out/o.txt'] });
  const selected = () =>
    expect.poll(() =>
      editor.evaluate(({ window: { activeTextEditor: shown } }) => shown?.document.getText(shown.selection)),
    );
  await editor.command('tagline.batchRenameFolder', { folder: 'in' });
  await editor.page.locator('.codelens-decoration a', { hasText: 'Show Subfolders' }).click();
  await shows(editor, 'sub/a.txt', 'sub/b.txt', 'sub/c.txt');

  await retype(editor, 'a.txt', 'y.txt');
  await retype(editor, 'b.txt', 'z.txt');
  await editor.select('sub/y.txt\nsub/z.txt');
  await editor.page.locator('.statusbar-item', { hasText: 'Apply' }).click();
  await editor.answer('Apply');
  await shows(editor, 'sub/c.txt', 'sub/y.txt', 'sub/z.txt');
  await selected().toBe('sub/y.txt\nsub/z.txt');

  // Behind another tab too.
  await editor.openFile('out/o.txt');
  fs.writeFileSync(editor.path('in/first.txt'), '');
  await editor.finish('tagline.refresh');
  await editor.finish('workbench.action.closeActiveEditor');
  await shows(editor, 'first.txt', 'sub/c.txt', 'sub/y.txt', 'sub/z.txt');
  await selected().toBe('sub/y.txt\nsub/z.txt');
});
