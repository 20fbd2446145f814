import fs from 'node:fs';
import { afterEach, expect, test, vi } from 'vitest';
import { FolderReader, readFolder, readFolderUnsorted } from '../../src/files/folder-reader';
import { temporaryFolder } from '../batch/support/sandbox';

afterEach(() => vi.restoreAllMocks());

/** What libuv reports on Windows for any reparse point, which every entry of OneDrive is. */
function asLinks<Listed>(entries: Listed[]): Listed[] {
  return entries.map((entry) =>
    Object.assign(entry as Listed & object, { isDirectory: () => false, isSymbolicLink: () => true }),
  );
}

test('an entry that is listed as a link is one only if lstat agrees', async () => {
  const root = temporaryFolder();
  fs.writeFileSync(`${root}/song.mp3`, '');
  fs.mkdirSync(`${root}/Album`);
  fs.symlinkSync('Album', `${root}/shortcut`);
  const { readdirSync } = fs;
  const { readdir } = fs.promises;
  vi.spyOn(fs, 'readdirSync').mockImplementation((...given) => asLinks(readdirSync(...given)));
  vi.spyOn(fs.promises, 'readdir').mockImplementation(async (...given) => asLinks(await readdir(...given)));

  const kinds = { 'song.mp3': 'file', Album: 'folder', shortcut: 'link' };
  expect(Object.fromEntries(readFolder(root))).toEqual(kinds);
  const reader = new FolderReader();
  reader.readAhead(root);
  await reader.ahead;
  expect(Object.fromEntries(reader.read(root))).toEqual(kinds);

  fs.writeFileSync(Buffer.from(`${root}/caf\xe9`, 'latin1'), '');
  expect(Object.fromEntries(readFolder(root))).toEqual({ ...kinds, 'caf\udce9': 'file' });
});

test("a folder that is read in the disk's order has the same entries", () => {
  const root = temporaryFolder();
  fs.mkdirSync(`${root}/Album`);
  fs.symlinkSync('Album', `${root}/shortcut`);
  for (const name of [Buffer.from('song.mp3'), Buffer.from('caf\xe9', 'latin1')]) {
    fs.writeFileSync(Buffer.concat([Buffer.from(`${root}/`), name]), '');
    expect(Object.fromEntries(readFolderUnsorted(root))).toEqual(Object.fromEntries(readFolder(root)));
  }
  expect(() => readFolderUnsorted(`${root}/song.mp3`)).toThrow(expect.objectContaining({ code: 'ENOTDIR' }));
});
