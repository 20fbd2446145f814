/** See renameat2(2), statx(2), xattr(7) and ioctl_ficlone(2). */
import fs from 'node:fs';
import { orNothing } from '../system-error';
import { systemPath } from '../system-path';
import type { ExtendedAttributes, SystemCalls } from './call-types';
import { errnoName, type Koffi } from './koffi';
import { checked, cText, listNames, readSized, renameResult } from './unix';

const AT_FDCWD = -100;
const RENAME_NOREPLACE = 1;
const AT_SYMLINK_NOFOLLOW = 0x100;
/** `STATX_MTIME | STATX_SIZE`, and the layout of `struct statx`, which is the same on every processor. */
const STATX = { wanted: 0x240, bytes: 256, size: 40, seconds: 112, nanoseconds: 120 };
const FICLONE = 0x40049409;
/** The attributes that belong to a file. The others are labels and settings that each volume assigns itself. */
const BELONGS_TO_FILE = /^(?:user\.|trusted\.|system\.posix_acl_|security\.(?:capability|NTACL)$)/;

export function linuxCalls(koffi: Koffi): SystemCalls {
  const c = koffi.load(null);
  return {
    renameIfFree: orNothing(() => {
      const rename = c.func('int renameat2(int, const char *, int, const char *, unsigned int)');
      return (from, to) => renameResult(koffi, rename(AT_FDCWD, cText(from), AT_FDCWD, cText(to), RENAME_NOREPLACE));
    }),
    openStamps: orNothing(() => {
      const statx = c.func('int statx(int, const char *, int, unsigned int, void *)');
      const found = Buffer.alloc(STATX.bytes);
      const longAt = (at: number): number => found.readUInt32LE(at) + 2 ** 32 * found.readInt32LE(at + 4);
      return (folder) => {
        const descriptor = fs.openSync(systemPath(folder), fs.constants.O_RDONLY | fs.constants.O_DIRECTORY);
        return {
          has: (path, size, modified) =>
            statx(descriptor, cText(path), AT_SYMLINK_NOFOLLOW, STATX.wanted, found) === 0 &&
            longAt(STATX.size) === size &&
            longAt(STATX.seconds) * 1000 + found.readUInt32LE(STATX.nanoseconds) / 1e6 === modified,
          close: () => fs.closeSync(descriptor),
        };
      };
    }),
    attributes: orNothing((): ExtendedAttributes => {
      const list = c.func('intptr_t llistxattr(const char *, void *, size_t)');
      const get = c.func('intptr_t lgetxattr(const char *, const char *, void *, size_t)');
      const set = c.func('int lsetxattr(const char *, const char *, const void *, size_t, int)');
      return {
        list: (path) =>
          listNames(koffi, path, (buffer, size) => list(cText(path), buffer, size)).filter((name) =>
            BELONGS_TO_FILE.test(name),
          ),
        read: (path, name) =>
          readSized((buffer, size) => checked(koffi, get(cText(path), cText(name), buffer, size), 'getxattr', path)),
        write: (path, name, value) =>
          void checked(koffi, set(cText(path), cText(name), value, value.length, 0), 'setxattr', path),
        fits: (folder, name) =>
          get(cText(`${folder}/.`), cText(name), null, 0) >= 0 || errnoName(koffi.errno()) !== 'ENOTSUP',
      };
    }),
    clone: orNothing(() => {
      const control = c.func('int ioctl(int, unsigned long, int)');
      return (from, to) => {
        const cloned = withOpen(from, 'r', (source) =>
          withOpen(to, 'wx', (target) => control(target, FICLONE, source) === 0),
        );
        if (!cloned) fs.unlinkSync(systemPath(to));
        return cloned;
      };
    }),
  };
}

function withOpen(path: string, flags: string, use: (descriptor: number) => boolean): boolean {
  const descriptor = fs.openSync(systemPath(path), flags, 0o600);
  try {
    return use(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}
