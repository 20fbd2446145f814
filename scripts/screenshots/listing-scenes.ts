/** The pictures of the listing and its panels, with the files of `media/sample`. */
import fs from 'node:fs';
import type { Editor } from '../../test/editor/support/editor';
import { writeFiles } from '../../test/editor/support/folder';
import { until } from '../../test/editor/support/until';
import { openListing, type Scene } from './scene';

const RULES = `# Names tracks by tags, and photos by date.
when <Type> = "audio" {
  name "[%track% ][%title%|<Name>]"
  case title
} else when <Img Date> {
  name "<Img Date> <GPS City>"
}
collision number
`;

async function editListing(editor: Editor): Promise<void> {
  await openListing(editor, '.', 'artist,title');
  await editor.replace('LAST%20ORDERS', 'Last Orders');
  await editor.replace('track01', 'Scales/01 Morning Scale');
  await editor.replace('a minor detour', 'A Minor Detour');
  await listingShows(editor, 'A Minor Detour');
}

async function listingShows(editor: Editor, text: string): Promise<void> {
  await until(`the listing shows "${text}"`, async () => (await editor.text())?.includes(text));
}

export const LISTING_SCENES: readonly Scene[] = [
  {
    name: 'by-example',
    isShipped: true,
    height: 380,
    async arrange(editor, afterwards) {
      const titles = ['old_harbour', 'night_ferry', 'salt_marsh', 'north_light', 'low_tide', 'homeward'];
      const names = titles.map((title, at) => `Episodes/coast.s01e0${at + 1}.${title}.720p.web.mkv`);
      writeFiles(editor.folder, [...names, 'Episodes/notes.txt']);
      afterwards(() => fs.promises.rm(editor.path('Episodes'), { recursive: true }));
      await openListing(editor, 'Episodes', '<Ext>');
      await editor.replace('coast.s01e02.night_ferry.720p.web', '02 - Night Ferry');
      await editor.page.locator('.codelens-decoration a', { hasText: 'Do the Same' }).waitFor();
    },
  },
  { name: 'listing', isShipped: true, height: 420, arrange: editListing },
  {
    name: 'review',
    isShipped: true,
    height: 420,
    async arrange(editor) {
      await editListing(editor);
      await editor.command('tagline.review');
      await editor.waitForTab('Review');
      await editor.page.locator('.editor.modified .view-line', { hasText: /Detour/ }).waitFor();
    },
  },
  {
    name: 'tags',
    isShipped: true,
    height: 700,
    async arrange(editor) {
      await openListing(editor, '.', 'title');
      await editor.select('track02.mp3');
      await editor.command('tagline.editTags');
      await editor.webview().getByText('track02.mp3').first().waitFor();
      await editor.webview().getByLabel('Title', { exact: true }).first().fill('Rising Fifths');
      await editor.press('Enter');
      await listingShows(editor, 'Rising Fifths');
    },
  },
  {
    name: 'steps',
    height: 460,
    async arrange(editor) {
      await openListing(editor, '.', 'track');
      await editor.command('tagline.runPreset', 'tidy-names');
      await listingShows(editor, 'LAST ORDERS');
      await editor.command('tagline.runPreset', 'photos-by-capture-time');
      await listingShows(editor, '2024-05-18');
      await editor.replace('track01', 'morning scale');
      await editor.command('tagline.runPreset', 'title-case');
      await listingShows(editor, 'Morning Scale');
      await editor.finish('tagline.steps.focus');
      for (const hasText of ['History', 'Presets']) {
        const header = editor.page.locator('.part.sidebar .pane-header', { hasText });
        if ((await header.getAttribute('aria-expanded')) === 'true') await header.click();
      }
    },
  },
  {
    name: 'rules',
    isShipped: true,
    height: 460,
    async arrange(editor) {
      writeFiles(editor.folder, { '.tagline/Tidy.rename': RULES });
      await openListing(editor, '.', 'track');
      await editor.evaluate(
        (api, file) => void api.window.showTextDocument(api.Uri.file(file), { viewColumn: 2 }),
        editor.path('.tagline/Tidy.rename'),
      );
      await editor.page.locator('.codelens-decoration a', { hasText: /Preview on (?!Folder)/ }).click();
      await editor.page.getByText('Morning').first().waitFor();
      await editor.select('<GPS');
      await editor.press('ArrowRight');
      await editor.command('editor.action.triggerSuggest');
      await until('placeholders are offered', async () => (await editor.suggestions()).length > 0);
    },
  },
  {
    name: 'preview',
    height: 640,
    async arrange(editor) {
      await openListing(editor, 'Photos', '<GPS City>');
      await editor.command('tagline.runPreset', 'photos-by-capture-time');
      await editor.select('2024-08-02');
      await editor.command('tagline.showFilePreview');
      await editor.webview().getByText('Sample Camera').first().waitFor();
    },
  },
  {
    name: 'thumbnails',
    height: 640,
    async arrange(editor) {
      await openListing(editor, 'Photos', '<GPS City>');
      await editor.command('tagline.showThumbnails');
      const panel = editor.webview();
      await panel.locator('.event:not(:empty)').first().waitFor();
      await panel.locator('.picture').first().click();
      await editor.press('4', 'ArrowRight', '2');
      await until('both are rated', async () => (await editor.statusBar()).includes('2 tagged'));
    },
  },
  {
    name: 'duplicates',
    isShipped: true,
    async arrange(editor) {
      fs.cpSync(editor.path('Photos'), editor.path('Old card'), { recursive: true });
      fs.cpSync(editor.path('track01.mp3'), editor.path('Downloads/track01 (1).mp3'));
      await editor.command('tagline.findDuplicates');
      const panel = editor.webview();
      await panel.getByRole('button', { name: /^Same bytes/ }).click();
      await panel.getByRole('button', { name: 'Auto-Select' }).click();
      await panel.getByRole('button', { name: 'List Files' }).click();
      await panel.getByRole('option', { name: /IMG_0412/ }).click();
    },
  },
];
