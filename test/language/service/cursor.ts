import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { onTestFinished } from 'vitest';
import { Sampler } from '../../../src/language/service/sampler';

/** The text without its last `|`, and the offset where that stood. */
export function atCursor(marked: string): [text: string, offset: number] {
  const offset = marked.lastIndexOf('|');
  return [marked.slice(0, offset) + marked.slice(offset + 1), offset];
}

export function folderWith(files: Record<string, string | Buffer>): string {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'tagline-'));
  onTestFinished(() => fs.rmSync(folder, { recursive: true }));
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), content);
  }
  return folder;
}

export function samplerOf(root: string, ...paths: string[]): Sampler {
  return new Sampler({ root, entries: paths.map((name) => ({ path: name, kind: 'file' })) });
}

export const SAMPLE = path.resolve('media/sample');
