/** Tests each system call on a temporary file before Tagline trusts it. */
import fs from 'node:fs';
import { absolutePath, nameOf, parentOf } from '../paths';
import { orNothing } from '../system-error';
import type { SystemCalls } from './call-types';

type Part = keyof SystemCalls;

/** Each test gets a file that contains `one`, and an unused path beside it. */
const SELF_TESTS: {
  readonly [Name in Part]-?: (part: NonNullable<SystemCalls[Name]>, file: string, free: string) => boolean;
} = {
  renameIfFree(rename, file, free) {
    if (rename(file, free) !== 'done') return false;
    fs.writeFileSync(file, 'other');
    return rename(file, free) === 'taken' && holds(free, 'one') && holds(file, 'other');
  },
  openStamps(openStamps, file) {
    const [{ size, mtimeMs }, stamps] = [fs.statSync(file), openStamps(parentOf(file))];
    try {
      const has = (bytes: number, time: number): boolean => stamps.has(nameOf(file), bytes, time);
      return has(size, mtimeMs) && !has(size + 1, mtimeMs) && !has(size, mtimeMs + 1);
    } finally {
      stamps.close();
    }
  },
  attributes(attributes, file) {
    const [name, value] = ['user.tagline', Buffer.of(0, 255, 1)];
    attributes.write(file, name, value);
    return attributes.list(file).includes(name) && attributes.read(file, name).equals(value) && holds(file, 'one');
  },
  // Few scratch folders can clone, so every clone is also compared with its original.
  clone: (clone, file, free) => (clone(file, free) ? holds(free, 'one') : !fs.existsSync(free)) && holds(file, 'one'),
  setCreated(setCreated, file) {
    const time = Date.UTC(2001, 1, 3, 4, 5, 6);
    setCreated(file, time);
    return fs.statSync(file).birthtimeMs === time;
  },
  flags: (flags, file) =>
    [true, false].every((hidden) => {
      flags.write(file, { hidden });
      return flags.read(file).hidden === hidden;
    }),
  // These two only read. A new file may inherit an ACL, so any answer will do.
  hasOwnAcl: (hasOwnAcl, file) => typeof hasOwnAcl(file) === 'boolean',
  isOnlineOnly: (isOnlineOnly, file) => !isOnlineOnly(file),
};

/** Returns the calls that pass their test in one of these folders. Later folders retry only the calls that failed. */
export function passingCalls(offered: SystemCalls, folders: readonly string[]): SystemCalls {
  const trusted: SystemCalls = {};
  for (const folder of folders) {
    const open = (Object.keys(SELF_TESTS) as Part[]).filter((part) => offered[part] && !trusted[part]);
    if (open.length === 0) break;
    orNothing(() => {
      const scratch = absolutePath(fs.mkdtempSync(`${folder}/tagline-proof-`));
      try {
        for (const part of open) {
          if (orNothing(() => passes(offered, part, `${scratch}/${part}`)))
            Object.assign(trusted, { [part]: offered[part] });
        }
      } finally {
        fs.rmSync(scratch, { recursive: true, force: true });
      }
    });
  }
  return trusted;
}

function passes(offered: SystemCalls, part: Part, path: string): boolean {
  // A letter outside ASCII shows that names arrive in the right encoding.
  fs.writeFileSync(`${path}é`, 'one');
  return SELF_TESTS[part](offered[part] as never, `${path}é`, `${path}ü`);
}

function holds(path: string, text: string): boolean {
  return fs.readFileSync(path, 'utf8') === text;
}
