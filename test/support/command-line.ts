import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll, beforeAll } from 'vitest';
import { bundle } from '../../scripts/bundle.mjs';

/** Builds the `tagline` command for the tests of this file, and runs it as a real process. */
export function commandLine() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'tagline-'));
  const script = path.join(folder, 'cli.js');
  beforeAll(async () => {
    fs.writeFileSync(path.join(folder, 'package.json'), '{ "type": "module" }');
    await bundle(folder, ['cli']);
  }, 120_000);
  afterAll(() => fs.rmSync(folder, { recursive: true }));
  const tagline = (args: string[], options = {}) =>
    spawnSync(process.execPath, [script, ...args], { encoding: 'utf8', ...options });
  return { script, tagline };
}
