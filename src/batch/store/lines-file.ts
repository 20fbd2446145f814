/** Long lists as lines of JSON, a few thousand items each, so that no one string grows with the batch. */
import fs from 'node:fs';
import { retryWhileLockedSync } from '../../files/brief-locks';
import { isInside, joinPath, rootOf } from '../../files/paths';
import { ProblemError } from '../../files/problem';
import { checkVersion } from '../../files/stored-file';
import { causeOf } from '../../files/system-error';
import { inOwnFolder } from './own-files';

const ITEMS_A_LINE = 2000;
const END = '"end"';

export function* inLines<Item>(items: readonly Item[], encode: (item: Item) => unknown): Generator<unknown[]> {
  for (let at = 0; at < items.length; at += ITEMS_A_LINE) yield items.slice(at, at + ITEMS_A_LINE).map(encode);
}

/** A line that is JSON already. */
class JsonLine {
  constructor(readonly text: string) {}
}

/**
 * The renames of a batch that has nothing else. The journal and the history both store them as pairs of paths, so the
 * JSON is made once for both.
 */
export class RenamePairs {
  private made?: { readonly root: string; readonly lists: readonly string[] };

  constructor(private readonly renames: readonly { readonly from: string; readonly to: string }[]) {}

  /** Yields lines that have these `fields`, and a part of the pairs as `key`. */
  *lines(root: string, key: string, fields: object = {}): Generator<unknown> {
    if (this.made?.root !== root) {
      const { shorten } = pathCodec(root);
      const parts = inLines(this.renames, ({ from, to }) => [shorten(from), shorten(to)]);
      this.made = { root, lists: Array.from(parts, (pairs) => JSON.stringify(pairs)) };
    }
    const start = JSON.stringify({ ...fields, [key]: 0 }).slice(0, -2);
    for (const list of this.made.lists) yield new JsonLine(`${start}${list}}`);
  }
}

/** Writes and flushes the lines, with an end marker that shows the file is complete. `first` is written as it is. */
export function writeLines(path: string, first: string, values: () => Iterable<unknown>): void {
  inOwnFolder(() => {
    const descriptor = fs.openSync(path, 'w');
    try {
      fs.writeFileSync(descriptor, `${first}\n`);
      for (const value of values())
        fs.writeFileSync(descriptor, `${value instanceof JsonLine ? value.text : JSON.stringify(value)}\n`);
      fs.writeFileSync(descriptor, `${END}\n`);
      fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
  });
}

/** Yields each line's value, and throws on reaching damage. A caller that needs all must read to the end first. */
export function* readLines(path: string, version: number): Generator<unknown> {
  const unreadable = (cause: string): ProblemError =>
    new ProblemError('unreadable-state', path, `Cannot read this file of Tagline's: ${cause}.`);
  let bytes;
  try {
    bytes = retryWhileLockedSync(() => fs.readFileSync(path));
  } catch (error) {
    throw unreadable(causeOf(error));
  }
  for (let start = 0, end; (end = bytes.indexOf(0x0a, start)) >= 0; start = end + 1) {
    const line = bytes.toString('utf8', start, end);
    if (line === END) return;
    let value: unknown;
    try {
      value = JSON.parse(line);
    } catch {
      throw unreadable('it is damaged');
    }
    if (start === 0) checkVersion(path, value, version);
    yield value;
  }
  throw unreadable('it is cut short');
}

/** Paths under the root are stored without it. */
export function pathCodec(root: string): { shorten: (path: string) => string; expand: (stored: string) => string } {
  const cut = joinPath(root, 'x').length - 1;
  return {
    shorten(path) {
      if (!isInside(path, root)) return path;
      // A Unix folder may be called "C:".
      return path[cut + 1] === ':' ? path : path.slice(cut);
    },
    expand: (stored) => (stored[0] === '/' || (stored[1] === ':' && rootOf(stored)) ? stored : joinPath(root, stored)),
  };
}
