import { expect, test } from './support/fixture';

test('a listing is exported in its own order, as a table and as a playlist', async ({ open }) => {
  const editor = await open({ copyOf: 'media/sample', settings: { 'tagline.export.csvDelimiter': 'semicolon' } });
  const save = async (name: string) => {
    await expect.poll(() => editor.quickInput.inputValue()).toContain(name);
    await editor.press('Enter');
    await editor.answer('Apply');
  };
  await editor.command('tagline.batchRenameFolder', { columns: 'title', masks: ['*.mp3'] });
  await editor.select('track01.mp3');
  await editor.press('Alt+ArrowDown');
  await editor.palette('Tagline: Export List or Playlist…');
  await editor.pick('CSV');
  await expect.poll(() => editor.quickPickItems()).toContain('Title');
  await editor.press('Enter');
  await save('collection.csv');
  await expect
    .poll(() => editor.files()['collection.csv']?.replaceAll('\r', ''))
    .toBe('\ufeffpath;title\ntrack02.mp3;Rising Thirds\ntrack01.mp3;Morning Scale\ntrack03.mp3;a minor detour\n');

  await editor.contextMenu(['track01.mp3', 'track03.mp3'], 'Tagline', 'Export List or Playlist…');
  await editor.pick('M3U8');
  await save('collection.m3u8');
  await expect
    .poll(() => editor.files()['collection.m3u8']?.match(/^track.*?mp3/gm))
    .toEqual(['track01.mp3', 'track03.mp3']);
});
