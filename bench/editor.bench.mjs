// A listing of 100,000 files in a real VS Code, beside the same text as a plain file.
import fs from 'node:fs';
import path from 'node:path';
import { makeFiles } from './renames.bench.mjs';

const FILES = 100_000;
const ROUNDS = 11;
const MOST = 1.4;
const TYPED = 'a quick brown fox jumps over it ';

export default async (bench) => {
  let folder = path.join(bench.scratch, 'many');
  makeFiles(folder, FILES);
  const text = bench.tagline(['list', folder]).stdout;
  const { look } = await bench.load('test/editor/support/look.ts', { packages: 'external' });

  await look(async ({ open, until }) => {
    const editor = await open({ files: { 'warm/a.txt': '' } });
    const { page } = editor;
    const firstLine = (start) => page.locator('.editor-group-container.active .view-line', { hasText: start }).first();
    const close = async () => {
      await editor.command('workbench.action.revertAndCloseActiveEditor');
      await page.locator('.view-line').first().waitFor({ state: 'detached' });
    };
    // Starting the extension is not part of opening a large folder.
    await editor.command('tagline.batchRenameFolder', { folder: editor.path('warm') });
    await firstLine('a.txt').waitFor();
    await close();

    /** From the command until the text is on screen, and from each key until its letter is. */
    const session = async (show) => {
      const opening = await bench.time(async () => {
        await show();
        // A locator would look ever more seldom, up to half a second apart.
        await page.waitForFunction(isOnScreen, 'track_0_mix', { polling: 'raf', timeout: 60_000 });
      });
      await editor.select('track_0_');
      await editor.press('Home');
      const typing = await bench.time(async () => {
        for (const [at, letter] of TYPED.split('').entries()) {
          await editor.type(letter);
          await page.waitForFunction(isOnScreen, TYPED.slice(0, at + 1), { polling: 'raf' });
        }
        // The extension host has then heard of every key too.
        await editor.evaluate(() => 0);
      });
      await editor.press(...Array.from(TYPED, () => 'Backspace'));
      await close();
      // What is still being stored must not count against the next to open.
      await page.waitForTimeout(2000);
      return { opening, typing: { seconds: typing.seconds / TYPED.length } };
    };

    const rounds = { listing: [], plain: [] };
    for (let round = 0; round < ROUNDS; round++) {
      // The editor keeps a closed document for a while, and would only show it again.
      const renamed = path.join(bench.scratch, `many-${round}`);
      fs.renameSync(folder, renamed);
      folder = renamed;
      const file = path.join(bench.scratch, `plain-${round}.txt`);
      await editor.evaluate(
        (api, at, all) => api.workspace.fs.writeFile(api.Uri.file(at), Buffer.from(all)),
        file,
        text,
      );
      rounds.plain.push(
        await session(() =>
          editor.evaluate((api, at) => void api.commands.executeCommand('vscode.open', api.Uri.file(at)), file),
        ),
      );
      rounds.listing.push(await session(() => editor.command('tagline.batchRenameFolder', { folder })));
    }
    await editor.command('tagline.batchRenameFolder', { folder });
    await editor.replace('track_0_', 'first_');
    await editor.command('tagline.apply');
    await editor.answer('Apply');
    await until('the line is applied', () => fs.readdirSync(folder).some((name) => name.startsWith('first_')));

    const median = (kind, part) =>
      rounds[kind].map((each) => each[part]).toSorted((a, b) => a.seconds - b.seconds)[ROUNDS >> 1];
    bench.ratio(
      'opening 100,000 files, to a plain file',
      median('listing', 'opening'),
      median('plain', 'opening'),
      MOST,
    );
    bench.ratio('a keystroke there, to a plain file', median('listing', 'typing'), median('plain', 'typing'), MOST);
  });
};

function isOnScreen(start) {
  const lines = [...document.querySelectorAll('.editor-group-container.active .view-line')];
  return lines.some((line) => line.textContent.replaceAll('\u00a0', ' ').startsWith(start));
}
