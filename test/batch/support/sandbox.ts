import fs from 'node:fs';
import os from 'node:os';
import { afterEach } from 'vitest';
import { readFolder } from '../../../src/files/folder-reader';
import { absolutePath, parentOf } from '../../../src/files/paths';
import { systemPath } from '../../../src/files/system-path';

const made: string[] = [];
afterEach(() => {
  for (const folder of made.splice(0)) fs.rmSync(folder, { recursive: true, force: true });
});

export const LONG_AGO = 1_500_000_000_000;
/** Thousands of runs with real flushes are far quicker in memory. */
export const MEMORY = fs.existsSync('/dev/shm') ? '/dev/shm' : os.tmpdir();

export function temporaryFolder(under = os.tmpdir()) {
  const folder = absolutePath(fs.realpathSync(fs.mkdtempSync(`${under}/tagline-`)));
  made.push(folder);
  return folder;
}

/** A name alone is a file that holds its name; one that ends in `/` is a folder; `-> x` as content makes a link. */
export function fill(root, files) {
  for (const [name, content] of Array.isArray(files) ? files.map((name) => [name, name]) : Object.entries(files)) {
    const path = `${root}/${name}`;
    fs.mkdirSync(systemPath(parentOf(path)), { recursive: true });
    if (name.endsWith('/')) continue;
    if (typeof content === 'string' && content.startsWith('-> ')) fs.symlinkSync(content.slice(3), systemPath(path));
    else fs.writeFileSync(systemPath(path), content);
    fs.lutimesSync(systemPath(path), LONG_AGO / 1000, LONG_AGO / 1000);
  }
}

/** In the form that `fill` takes; only empty folders show. `exact` adds modes and times, and shows every folder. */
export function snapshot(root, exact = false, prefix = '') {
  const found = {};
  for (const [name, kind] of readFolder(root)) {
    const path = `${root}/${name}`;
    // The trash names its parts by the time.
    const shown = prefix + (prefix.endsWith('.tagline-trash/') ? 'TIME' : name);
    const { mode, mtimeMs } = fs.lstatSync(systemPath(path));
    if (kind === 'folder') {
      const inner = snapshot(path, exact, `${shown}/`);
      if (exact || Object.keys(inner).length === 0) found[`${shown}/`] = exact ? mode.toString(8) : '';
      Object.assign(found, inner);
    } else if (kind === 'link') found[shown] = `-> ${fs.readlinkSync(systemPath(path))}`;
    else {
      const time = mtimeMs > Date.now() - 3_600_000 ? 'now' : mtimeMs;
      found[shown] = fs.readFileSync(systemPath(path), 'latin1') + (exact ? ` ${mode.toString(8)} ${time}` : '');
    }
  }
  return found;
}

/** A folder of files and a state folder of its own. Changes are written with paths relative to the folder. */
export function sandbox(files, under?) {
  const base = temporaryFolder(under);
  const root = `${base}/files`;
  const state = `${base}/state`;
  fs.mkdirSync(root);
  fill(root, files);
  process.env.TAGLINE_HOME = state;
  const at = (path) => (path.startsWith('/') ? path : `${root}/${path}`);
  return {
    base,
    root,
    state,
    at,
    files: () => snapshot(root),
    exactly: () => snapshot(root, true),
    /** `{ a: 'b' }` moves a to b; `{ a: { … } }` is any change. */
    request(changes, more = {}) {
      const pairs = Array.isArray(changes) ? changes : Object.entries(changes);
      const whole = pairs.map(([path, change]) => {
        const { to, ...rest } = typeof change === 'string' ? { to: change } : change;
        return { ...rest, path: at(path), ...(to === undefined ? {} : { to: at(to) }) };
      });
      return { root, changes: whole, ...more };
    },
    /** Such as `clash a`. */
    problems: ({ problems }) => problems.map(({ code, path }) => `${code} ${path.replace(`${root}/`, '')}`).sort(),
  };
}
