import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import type { Editor } from './support/editor';
import { pngBytes } from '../support/audio-files';
import { digestOf, readWithMutagen } from '../support/judges';
import { expect, test } from './support/fixture';

const SETTINGS = { 'files.simpleDialog.enable': true };

function panelOf(editor: Editor) {
  // An open picture is a webview too.
  const page = editor.page
    .frameLocator('iframe.webview.ready[src*="extensionId=tagline.tagline"]')
    .frameLocator('#active-frame');
  const box = (label: string) => page.getByLabel(label, { exact: true }).and(page.locator('input, textarea')).first();
  const button = (name: string | RegExp) => page.getByRole('button', { name, exact: true }).first();
  return {
    page,
    box,
    button,
    shows: (name: string) => page.locator('main[aria-busy=false] h1').getByText(name, { exact: true }).waitFor(),
    value: (label: string) => expect.poll(() => box(label).inputValue()),
    async enter(label: string, text: string) {
      await box(label).fill(text);
      await box(label).press('Enter');
    },
  };
}

const id3Of = (editor: Editor, ...names: string[]) =>
  readWithMutagen(names.map((name) => editor.path(name))).map(({ tags }) => tags.id3v2!);

test('an album is tagged from the listing, applied and undone', async ({ open }) => {
  const editor = await open({ copyOf: 'media/sample', settings: SETTINGS });
  const before = fs.readFileSync(editor.path('track02.mp3'));
  const panel = panelOf(editor);
  await editor.command('tagline.batchRenameFolder', { columns: 'title' });
  await editor.select('track01.mp3');
  await editor.palette('Tagline: Edit Tags');
  await panel.shows('track01.mp3');

  // Text that is still being typed stays with its file when another line is clicked, and is never markup.
  await panel.box('Title').fill('<img src=x> Dawn');
  await panel.box('Title').press('Enter');
  await panel.button('Use as plain text').click();
  await panel.box('Composer').fill('Ida');
  await editor.select('track02.mp3');
  await panel.shows('track02.mp3');
  await panel.value('Composer').toBe('');
  await expect.poll(() => editor.text()).toContain('track01.mp3\t<img src=x> Dawn\n');

  // Page Down goes on to the next file in the same field, and a cell that is typed in shows in the panel.
  await panel.box('Title').fill('Noon');
  await editor.press('PageDown');
  await panel.shows('track03.mp3');
  await editor.replace('a minor detour', 'Dusk');
  await panel.value('Title').toBe('Dusk');

  await editor.select('track01.mp3\t<img src=x> Dawn\ntrack02.mp3\tNoon\ntrack03.mp3');
  await panel.shows('3 files');

  await panel.box('Genre').fill('acid j');
  await panel.page.getByRole('option', { name: 'Acid Jazz' }).click();
  await panel.box('Album Artist').fill('über');
  await panel.page.getByRole('option', { name: 'Überton Trio' }).waitFor();
  await editor.press('ArrowDown', 'Enter');
  await panel.box('Comment').pressSequentially('No. %tra');
  await panel.page.getByRole('option', { name: /^%track%/ }).click();
  await panel.page.getByText('No. 02').waitFor();
  await editor.press('Enter');
  await panel.button('Revert Comment').waitFor();
  await panel.page.getByRole('slider', { name: 'Rating' }).press('4');

  await panel.enter('Album', 'A slip');
  await panel.button('Revert Album').click();
  await panel.value('Album').toBe('First Harmonics');
  await editor.palette('Tagline: Clear Tags');
  await panel.value('Album').toBe('');
  await editor.palette('Tagline: Undo Tag Edit');
  await panel.value('Album').toBe('First Harmonics');

  await editor.palette('Tagline: Number Tracks…');
  await editor.pick('In one run');
  await expect.poll(() => editor.quickInput.inputValue()).toBe('1');
  await editor.quickInput.fill('11');
  await editor.press('Enter');
  await panel.value('Total Tracks').toBe('13');

  const cover = pngBytes(40);
  await panel.page.locator('body').evaluate(
    (body, bytes) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([new Uint8Array(bytes)], 'front.png', { type: 'image/png' }));
      body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
    },
    [...cover],
  );
  await expect
    .poll(() => panel.page.locator('.thumbnail img').evaluate((image: HTMLImageElement) => image.naturalWidth))
    .toBe(40);
  await panel.button(/Custom Fields/).click();
  await panel.enter('Add a field by name', 'Weather');
  await editor.type('Calm');

  // Saving takes along what has been typed but not entered.
  await editor.press('ControlOrMeta+s');
  expect(await editor.answer('Apply')).toContain('3 tagged');
  await panel.page.locator('footer').waitFor({ state: 'hidden' });
  const [first, second, third] = id3Of(editor, 'track01.mp3', 'track02.mp3', 'track03.mp3');
  expect(first).toMatchObject({ TIT2: ['<img src=x> Dawn'], TCOM: ['Ida'], TRCK: ['11/13'] });
  expect(second).toMatchObject({
    TIT2: ['Noon'],
    TALB: ['First Harmonics'],
    TCON: ['Acid Jazz'],
    TPE2: ['Überton Trio'],
    'TXXX:WEATHER': ['Calm'],
  });
  expect(second).not.toHaveProperty('TCOM');
  expect(JSON.stringify(third)).toContain('No. 03');
  expect(JSON.stringify(third)).toContain(digestOf(cover));
  expect(Object.keys(third!).join()).toContain('POPM');

  await editor.command('tagline.undoBatch');
  await editor.answer('Undo');
  await expect.poll(() => fs.readFileSync(editor.path('track02.mp3')).equals(before)).toBe(true);
  await panel.value('Genre').toBe('Electronic');
});

test('files chosen in the Explorer get tags from their name, from another file and in their frames', async ({
  open,
}) => {
  const editor = await open({ copyOf: 'media/sample', settings: SETTINGS });
  const panel = panelOf(editor);
  const untagged = 'Square Roots - No Tags Yet.opus';
  await editor.contextMenu('track01.mp3', 'Tagline', 'Edit Tags');
  await panel.shows('track01.mp3');
  await panel.page.getByText('MP3 CBR').waitFor();
  await editor.palette('Tagline: Copy Tags');
  await expect.poll(() => editor.statusBar()).toContain('Copied the tags of 1 file');

  await panel.button('Save as File…').click();
  await expect.poll(() => editor.quickInput.inputValue()).toContain('cover.jpg');
  await editor.press('Enter');
  await editor.answer('Apply');
  await expect.poll(() => editor.text()).toContain('cover.jpg');
  expect(JSON.stringify(id3Of(editor, 'track01.mp3'))).toContain(digestOf(fs.readFileSync(editor.path('cover.jpg'))));

  await editor.select('track01.mp3');
  await panel.button(/Raw Frames/).click();
  await panel.enter('TALB', 'Raw Harmonics');
  await panel.value('Album').toBe('Raw Harmonics');
  await panel.button('Remove TCON').click();
  await panel.value('Genre').toBe('');

  await editor.select(untagged);
  await panel.shows(untagged);
  await editor.palette('Tagline: Paste Tags…');
  await expect.poll(() => editor.quickPickItems()).toContain('Pictures');
  await editor.press('Enter');
  await panel.value('Album').toBe('First Harmonics');
  await editor.palette('Tagline: Fill Tags from Name…');
  await panel.box('Pattern').fill('%title% - %artist%');
  await panel.page.locator('.results').getByText('No Tags Yet', { exact: true }).waitFor();
  await panel.button('Fill Tags').click();
  await panel.value('Title').toBe('Square Roots');
  await editor.palette('Tagline: Swap Fields…');
  await editor.pick('Title');
  await expect.poll(() => editor.quickInput.getAttribute('placeholder')).toBe('Swap Title with');
  await editor.pick('Artist');
  await panel.value('Title').toBe('No Tags Yet');
  await panel.button('Apply').click();
  await editor.answer('Apply');
  await panel.page.locator('footer').waitFor({ state: 'hidden' });
  const [mp3, opus] = readWithMutagen([editor.path('track01.mp3'), editor.path(untagged)]);
  expect(mp3!.tags.id3v2).toMatchObject({ TALB: ['Raw Harmonics'] });
  expect(mp3!.tags.id3v2).not.toHaveProperty('TCON');
  const pasted = JSON.stringify(opus!.tags.vorbis).toLowerCase();
  expect(pasted).toContain('"artist":["square roots"]');
  expect(pasted).toContain(digestOf(fs.readFileSync(editor.path('cover.jpg'))));

  // A photo that is merely open shows too, and its first edit brings up its folder's listing.
  await editor.openFile('Photos/IMG_0412.JPG');
  await panel.shows('IMG_0412.JPG');
  await panel.enter('Photographer', 'Ida');
  await editor.waitForTab('Photos.tagline');
  await panel.button('Apply').click();
  await editor.answer('Apply');
  const artist = () =>
    execFileSync('exiftool', ['-s3', '-Artist', editor.path('Photos/IMG_0412.JPG')], { encoding: 'utf8' });
  await expect.poll(artist).toBe('Ida\n');
});

test('typed text reaches its file through Page Down, a hidden panel and a reload, or is refused aloud', async ({
  open,
}) => {
  const track = fs.readFileSync('media/sample/track01.mp3');
  const names = ['a.mp3', 'b.mp3', 'c.mp3', 'd.mp3'];
  const editor = await open({
    files: { ...Object.fromEntries(names.map((name) => [name, track])), 'b.txt': 'no track' },
    settings: SETTINGS,
  });
  const panel = panelOf(editor);
  const [old] = id3Of(editor, 'a.mp3')[0]!.TIT2 as [string];
  await editor.command('tagline.batchRenameFolder', { columns: 'title' });
  await editor.select('a.mp3');
  await editor.command('tagline.editTags');
  await panel.shows('a.mp3');

  await panel.box('Title').fill('Alpha song');
  await editor.press('PageDown');
  await editor.type('Bravo song');
  await editor.press('PageDown', 'End');
  await editor.type(' (live)');
  await editor.press('PageDown');
  await editor.type('Delta');
  await editor.press('PageDown');
  await panel.page.getByText('There is no next file.').waitFor();
  await expect
    .poll(() => editor.text())
    .toMatch(`a.mp3\tAlpha song\nb.mp3\tBravo song\nb.txt\t\nc.mp3\t${old} (live)\nd.mp3\tDelta\n`);

  // A template shows whether the text is entered exactly once.
  await panel.shows('d.mp3');
  await panel.box('Title').fill('%title%!');
  await editor.finish('workbench.action.toggleSidebarVisibility');
  await expect.poll(() => editor.text()).toContain('d.mp3\tDelta!\n');
  await editor.command('tagline.editTags');
  await panel.box('Album').fill('Switched');
  await editor.page.getByRole('tab', { name: /^Explorer/ }).click();
  await editor.command('tagline.editTags');
  await panel.value('Album').toBe('Switched');

  await panel.enter('Track', 'abc');
  await panel.page.getByText('A track is a number').waitFor();
  await editor.press('PageUp');
  await expect.poll(() => editor.notifications()).toEqual([expect.stringMatching(/^d.mp3: Track "abc" was not/)]);
  await editor.answerNotification('Correct It');
  await panel.value('Track').toBe('abc');

  await expect.poll(() => editor.backups()).toContain('Delta!');
  await panel.box('Composer').fill('Half typ');
  await editor.reload();
  await panel.shows('d.mp3');
  await panel.button('Revert Composer').waitFor();
  await panel.value('Track').toBe('abc');

  // A review shows what is typed after it was opened.
  await panel.button('Review').click();
  expect(await editor.answer('Go On Without It')).toContain('d.mp3: Track "abc"');
  await expect.poll(() => editor.text()).toContain('composer: Half typ\n');
  await panel.enter('Composer', 'Whole');
  await expect.poll(() => editor.text()).toContain('composer: Whole\n');

  await editor.titleAction('Apply');
  await editor.answer('Apply');
  await panel.page.locator('footer').waitFor({ state: 'hidden' });
  const tags = id3Of(editor, ...names);
  expect(tags.map(({ TIT2 }) => TIT2)).toEqual([['Alpha song'], ['Bravo song'], [`${old} (live)`], ['Delta!']]);
  expect(tags[3]).toMatchObject({ TALB: ['Switched'], TCOM: ['Whole'], TRCK: tags[0]!.TRCK });

  // A listing is unsaved for a moment after a batch, and closing it then would ask a question. `isDirty` alone
  // cannot tell, since it is also false before the batch's result is written into the listing.
  const savedListing = () =>
    editor.evaluate(async ({ workspace }) => {
      const listing = workspace.textDocuments.find(({ uri }) => uri.path.endsWith('/collection.tagline'))!;
      return [listing.getText(), new TextDecoder().decode(await workspace.fs.readFile(listing.uri))];
    });
  // Pending tags that no column shows are marked by spaces after the last line.
  const applied = expect.stringMatching(/d\.mp3\tDelta!\n$/);
  await expect.poll(savedListing).toEqual([applied, applied]);
  await expect
    .poll(() => editor.evaluate((api) => api.workspace.textDocuments.some((each) => each.isDirty)))
    .toBe(false);
  await editor.finish('workbench.action.closeAllEditors');
  await editor.finish('notifications.clearAll');
  await editor.finish('workbench.view.explorer');

  // The walkthrough stays in sight beside the sample's listing and tags.
  await editor.finish('tagline.getStarted');
  await editor.page.getByText('Edit tags and covers in a panel').click();
  await editor.page.getByRole('button', { name: "Edit the Sample's Tags" }).click();
  await panel.shows('8 files');
  const shown = await editor.evaluate((api) => api.window.tabGroups.all.map(({ activeTab }) => activeTab?.label));
  expect(shown).toEqual([expect.stringMatching(/Welcome|Walkthrough/), 'Sample.tagline']);
});
