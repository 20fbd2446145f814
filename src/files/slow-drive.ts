/** Tells a drive that answers each call late, such as a NAS. Calls to such a drive should be few, and should overlap. */
import fs from 'node:fs';
import { joinPath } from './paths';
import { systemPath } from './system-path';

/** A local drive answers within microseconds, and a round trip on a wired network takes at least this long. */
const SLOW_MS = 0.25;
/** A busy processor can delay one answer, but seldom all of them. */
const TRIES = 3;

/**
 * Times a few questions about names that do not exist, which no cache can answer. The type of the file system would not
 * tell: FUSE serves cards and clouds alike, and Windows gives a share an ordinary drive letter.
 */
export function isSlowDrive(folder: string): boolean {
  for (let tried = 0; tried < TRIES; tried++) {
    const path = systemPath(joinPath(folder, `.tagline-${Math.random().toString(36).slice(2)}`));
    const start = performance.now();
    fs.existsSync(path);
    if (performance.now() - start < SLOW_MS) return false;
  }
  return true;
}
