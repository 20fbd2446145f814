import path from 'node:path';
import { chromium, type BrowserContext } from 'playwright-core';
import { requireChromium } from '../../../scripts/system-tools.mjs';
import type { Host } from './host';
import { PATIENCE } from './until';

/** One profile serves all tests, so that the editor's code is fetched and compiled once. */
export async function launchBrowser({ home }: Host): Promise<BrowserContext> {
  const browser = await chromium.launchPersistentContext(path.join(home, 'browser'), {
    executablePath: requireChromium(),
    viewport: { width: 1280, height: 800 },
    locale: 'en-US',
    permissions: ['clipboard-read', 'clipboard-write'],
    args: [
      '--disable-gpu',
      '--disable-quic',
      '--no-first-run',
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
      '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
    ],
  });
  browser.setDefaultTimeout(PATIENCE);
  return browser;
}
