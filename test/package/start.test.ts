import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { fetchCodeServer } from '../../scripts/code-server.mjs';
import { COMPILE_ONCE, launchBrowser, spareWork } from '../editor/support/browser';
import { PATIENCE } from '../editor/support/until';

function scratchFolder(): string {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'tagline-'));
  onTestFinished(() => fs.promises.rm(folder, { recursive: true, maxRetries: 5 }));
  return folder;
}

test("with VS Code installed, it is opened on a copy of the sample with the checkout's extension", () => {
  const scratch = scratchFolder();
  fs.writeFileSync(`${scratch}/code`, `#!/bin/sh\nprintf '%s\\n' "$@" > "${scratch}/arguments"\n`, { mode: 0o755 });
  const env = { ...process.env, PATH: `${scratch}:${process.env.PATH}`, DISPLAY: ':0', TMPDIR: scratch };
  expect(spawnSync(process.execPath, ['scripts/start.mjs'], { env, encoding: 'utf8' })).toMatchObject({ status: 0 });

  const [, extension, folder] = fs.readFileSync(`${scratch}/arguments`, 'utf8').split('\n');
  expect(extension).toBe(`--extensionDevelopmentPath=${process.cwd()}`);
  expect(folder).toContain(scratch);
  expect(fs.readdirSync(folder!)).toEqual(fs.readdirSync('media/sample'));
});

test('a folder that does not exist is refused', () => {
  const { status, stderr } = spawnSync(process.execPath, ['scripts/start.mjs', 'no-such-folder'], { encoding: 'utf8' });
  expect([status, stderr]).toEqual([1, expect.stringContaining('no-such-folder is not a folder')]);
});

/** Runs `npm start -- --browser` with this cache, until it has printed its address. */
async function serve(cache: string, ...folder: string[]) {
  const start = spawn(process.execPath, ['scripts/start.mjs', '--browser', ...folder], {
    env: {
      ...process.env,
      TAGLINE_CACHE: cache,
      TAGLINE_HOME: `${cache}/state`,
      TMPDIR: cache,
      NODE_COMPILE_CACHE: `${cache}/compiled`,
    },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const ended = once(start, 'exit');
  onTestFinished(() => void start.kill());
  let output = '';
  for await (const chunk of start.stdout) if ((output += chunk).includes('Ctrl+C')) break;
  const [, address = '', password = ''] = /Open +(http:\/\/127\.0\.0\.1\S+)\nPassword +(\S+)/.exec(output) ?? [];
  const stop = () => start.kill('SIGINT') && ended;
  return { address, password, stop };
}

test(
  'the served editor wants the printed password, opens the listing, ends with Ctrl+C and keeps its port',
  { timeout: 600_000 },
  async () => {
    const cache = scratchFolder();
    const fetched = path.dirname(fetchCodeServer() as string);
    for (const program of fs.readdirSync(fetched).filter((name) => /^(code-server|node)-/.test(name))) {
      fs.symlinkSync(path.join(fetched, program), path.join(cache, program));
    }
    const first = await serve(cache);
    const browser = await launchBrowser({ home: cache, url: first.address }, COMPILE_ONCE);
    onTestFinished(() => browser.close());
    await spareWork(browser);
    const tabsAt = async ({ address, password }: { address: string; password: string }, last: string) => {
      const page = await browser.newPage();
      await page.goto(address);
      await page.locator('input[type=password]').fill(password);
      await page.keyboard.press('Enter');
      await page.locator('.tab', { hasText: last }).waitFor({ timeout: 2 * PATIENCE });
      if (last === 'Sample.tagline')
        await page.getByRole('heading', { name: 'Get Started with Tagline', level: 2 }).waitFor();
      const tabs = await page.locator('.tab.active .tab-label').allTextContents();
      await page.close();
      return tabs;
    };

    const request = () => fetch(first.address, { redirect: 'manual' });
    expect((await request()).headers.get('location')).toContain('login');
    expect(await tabsAt(first, 'Sample.tagline')).toEqual([
      expect.stringMatching(/Welcome|Walkthrough/),
      'Sample.tagline',
    ]);
    expect(await first.stop()).toEqual([0, null]);
    await expect(request()).rejects.toThrow('fetch failed');

    const own = path.join(cache, 'Own');
    fs.cpSync('media/sample/Photos', own, { recursive: true });
    const second = await serve(cache, own);
    expect(second.address).toBe(`${new URL(first.address).origin}/?folder=${encodeURIComponent(own)}`);
    expect(await tabsAt(second, 'Own.tagline')).toEqual(['Own.tagline']);
    await second.stop();
  },
);
