/** Keeps what text recognition has read, by the file's content, so that a page is read once even if it is renamed. */
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import * as v from 'valibot';
import { checksumOf } from '../../files/checksums';
import { stateFolder } from '../../files/state-folder';
import { removeOldest } from '../../files/stored-file';
import { systemPath } from '../../files/system-path';
import type { RecognizedWord } from './tesseract';

const VERSION = 1;
const STORED = v.object({
  version: v.literal(VERSION),
  words: v.array(v.tuple([v.string(), v.number(), v.number(), v.number()])),
});
const MOST_PAGES = 5000;
const PRUNED_EVERY = 100;

const checksums = new Map<string, string>();
let written = 0;

/** Returns the path of the cache's file for one page. */
export async function cachePathOf(path: string, page: number, languages: readonly string[]): Promise<string> {
  const { size, mtimeMs, ctimeMs, ino } = fs.statSync(systemPath(path));
  const stamp = [path, size, mtimeMs, ctimeMs, ino].join('\0');
  if (checksums.size > MOST_PAGES) checksums.clear();
  const checksum = checksums.get(stamp) ?? (await checksumOf(path, 'sha256'));
  checksums.set(stamp, checksum);
  const key = createHash('sha256').update([checksum, page, ...languages].join(' '));
  return stateFolder('recognized-text', `${key.digest('hex')}.json`);
}

/** A file that is missing, damaged or of another version counts as not cached. */
export function cachedWords(cachePath: string): RecognizedWord[] | undefined {
  try {
    return v.parse(STORED, JSON.parse(fs.readFileSync(cachePath, 'utf8'))).words;
  } catch {
    return undefined;
  }
}

export function cacheWords(cachePath: string, words: readonly RecognizedWord[]): void {
  const folder = stateFolder('recognized-text');
  try {
    fs.mkdirSync(folder, { recursive: true });
    fs.writeFileSync(cachePath, JSON.stringify({ version: VERSION, words }), { mode: 0o600 });
    if (written++ % PRUNED_EVERY === 0) removeOldest(folder, MOST_PAGES);
  } catch {
    // Without the cache, the page is only read again.
  }
}
