import { expect, test, type Editor } from './support/fixture';

/** The row of the suggestion that Tab would take. */
const focused = (editor: Editor) => editor.page.locator('.suggest-widget.visible .monaco-list-row.focused').innerText();

test('rules and placeholders complete, with the values of a file of the listing', async ({ open }) => {
  const editor = await open({ copyOf: 'media/sample', files: { 'new.rename': '' } });
  await editor.palette('Tagline: Batch Rename Folder');
  await editor.select('track02.mp3');
  await editor.openFile('new.rename');
  await editor.type('nonsense');
  await expect.poll(() => editor.diagnostics()).toHaveLength(1);

  await editor.replace('nonsense', 'nam');
  await expect.poll(() => focused(editor)).toMatch(/^name\n/);
  await editor.press('Tab');
  await expect.poll(() => editor.text()).toBe('name ""');
  await editor.type('<Inc N');
  await expect.poll(() => focused(editor)).toContain('<Inc Nr>');
  await editor.press('Tab');
  await editor.type(' %arti');
  await expect.poll(() => focused(editor)).toContain('%artist%');
  await editor.press('Tab');
  await expect.poll(() => editor.text()).toBe('name "<Inc Nr> %artist%"');

  await editor.select('artist');
  expect(await editor.hover()).toContain('The Sine Waves for track02.mp3');
  await editor.replace('artist%', 'titl');
  // The list does not wait for values that are still being read.
  const askAgain = () => editor.press('Escape', 'Control+Space').then(() => focused(editor));
  await expect.poll(askAgain).toMatch(/%title%\s+Rising Thirds/);
});

test('an error is marked and mended; a preset is formatted, folded and linked', async ({ open }) => {
  const preset = 'when size>1KB{\nname   "%artsit%"\nlist "names.txt"\n}';
  const editor = await open({ files: { 'a.rename': preset, 'names.txt': 'One' } });
  await editor.openFile('a.rename');
  await expect
    .poll(() => editor.diagnostics())
    .toEqual([{ line: 2, severity: 'Error', text: 'artsit', message: expect.stringContaining('%artist%') }]);
  await editor.page.locator('.squiggly-error').waitFor();

  await editor.select('artsit');
  await editor.quickFix('Change to artist');
  await expect.poll(() => editor.diagnostics()).toEqual([]);
  await editor.palette('Format Document');
  await expect.poll(() => editor.text()).toBe('when size > 1KB {\n  name "%artist%"\n  list "names.txt"\n}\n');

  await editor.select('when');
  await editor.command('editor.fold');
  await expect.poll(async () => (await editor.visibleLines()).length).toBe(3);
  await editor.select('names');
  await editor.command('editor.action.openLink');
  await expect.poll(() => editor.text()).toBe('One');
});

test('a preset that is not saved finds files in the workspace, and its error goes once the file is made', async ({
  open,
}) => {
  const editor = await open({ files: ['lists/names.txt'] });
  await editor.evaluate(async (api) => {
    const content = 'list "later.txt"\n';
    await api.window.showTextDocument(await api.workspace.openTextDocument({ language: 'tagline-rules', content }));
  });
  await expect.poll(() => editor.diagnostics()).toMatchObject([{ text: 'later.txt' }]);
  await editor.evaluate(async (api, file) => {
    const edit = new api.WorkspaceEdit();
    edit.createFile(api.Uri.file(file), { contents: Buffer.from('One') });
    await api.workspace.applyEdit(edit);
  }, editor.path('later.txt'));
  await expect.poll(() => editor.diagnostics()).toEqual([]);

  await editor.replace('later.txt', 'lists/');
  await expect.poll(() => editor.suggestions()).toEqual(['names.txt']);
  await editor.press('Tab');
  await expect.poll(() => editor.text()).toBe('list "lists/names.txt"\n');
});
