/** Other people's programs say what Tagline wrote. Each call takes many files, as starting one is what costs time. */
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import { findMutagenPython } from '../../scripts/system-tools.mjs';
import type { TagKind } from '../../src/metadata/tag-edit';

export interface Verdict {
  /** Values by mutagen's keys. Binary ones are `digestOf` their bytes. */
  readonly tags: Partial<Record<TagKind, Record<string, string[]>>>;
  readonly chapters: readonly string[];
  readonly sampleRate: number;
}

const SCRIPT = fileURLToPath(new URL('mutagen_judge.py', import.meta.url));
let python: string | undefined;

function askMutagen(request: object): Verdict[] {
  python ??= findMutagenPython();
  if (!python) throw new Error('mutagen is missing. `npm test` installs it.');
  const options = { input: JSON.stringify(request), encoding: 'utf8', maxBuffer: Infinity } as const;
  return JSON.parse(execFileSync(python, ['-B', '-X', 'utf8', SCRIPT], options)) as Verdict[];
}

export function readWithMutagen(paths: readonly string[]): Verdict[] {
  return askMutagen({ paths });
}

/** Writes a full set of tags, a PNG cover among them. */
export function fillWithMutagen(paths: readonly string[], cover: Buffer): Verdict[] {
  return askMutagen({ paths, cover: cover.toString('base64') });
}

export function digestOf(bytes: Uint8Array): string {
  return `bytes:${createHash('sha256').update(bytes).digest('hex').slice(0, 16)}`;
}

/** A digest of each file's decoded samples. Throws if ffmpeg finds fault with any, a wrong checksum included. */
export function decodeWithFfmpeg(paths: readonly string[]): string[] {
  const inputs = paths.flatMap((path) => ['-err_detect', 'crccheck', '-i', path]);
  const outputs = paths.flatMap((path, index) => ['-map', `${index}:a`, '-f', 'md5', `${path}.md5`]);
  execFileSync('ffmpeg', ['-v', 'error', '-xerror', '-nostdin', '-y', ...inputs, ...outputs], { stdio: 'pipe' });
  return paths.map((path) => {
    const digest = fs.readFileSync(`${path}.md5`, 'utf8').trim();
    fs.rmSync(`${path}.md5`);
    return digest;
  });
}
