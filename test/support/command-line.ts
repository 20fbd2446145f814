import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { beforeAll } from 'vitest';
import { madeOnce, sharedFolder } from './made-once';

function build(folder: string): void {
  fs.chmodSync(folder, 0o755);
  execFileSync(process.execPath, ['scripts/build.mjs', `--outdir=${folder}`]);
}

/** The path of a bundled program. It is built before the tests of this file, unless another file has built it. */
export function builtProgram(name: 'cli.js' | 'worker.js' | 'extension.cjs'): string {
  beforeAll(() => void madeOnce('programs', build), 120_000);
  return path.join(sharedFolder('programs'), name);
}

/** Runs the `tagline` command as a real process. */
export function commandLine() {
  const script = builtProgram('cli.js');
  const tagline = (args: string[], options = {}) =>
    spawnSync(process.execPath, [script, ...args], { encoding: 'utf8', ...options });
  return { script, tagline };
}
