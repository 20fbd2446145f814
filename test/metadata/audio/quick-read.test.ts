import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { bufferSource } from '../../../src/files/byte-source';
import { quickRead } from '../../../src/metadata/audio/id3/quick-read';
import { readOwnTagsAt, readTagsAt } from '../../../src/metadata/read-tags';
import { temporaryFolder } from '../../batch/support/sandbox';

/** An ID3v2.4 tag with only a title, before the first byte of an MPEG frame. */
function withTitle(body: string): Buffer {
  const size = (length: number): string => `\0\0\0${String.fromCharCode(length)}`;
  return Buffer.from(`ID3\x04\0\0${size(10 + body.length)}TIT2${size(body.length)}\0\0${body}\xff\xfb`, 'latin1');
}

test.each([
  ['\0Ebb', ['Ebb']],
  ['\x03Ebb\0', ['Ebb']],
  ['\x03Ebb\0Flow\0Ebb', ['Ebb', 'Flow']],
  ['\0Caf\xe9', ['Café']],
  ['\x03Caf\xc3\xa9', ['Café']],
  ['\x02\x4e\x2d', ['中']],
  ['\x03\0', undefined],
  ['\x03', undefined],
  ['', undefined],
])('the title %j is read as %j', (body, expected) => {
  expect(quickRead(bufferSource(withTitle(body)), ['title'])?.title).toEqual(expected);
});

test('a file that is cut short anywhere is read as by the full reader', () => {
  const [path, whole] = [`${temporaryFolder()}/a.mp3`, withTitle('\0Ebb')];
  const outcome = (read: () => unknown) => {
    try {
      return read();
    } catch (error) {
      return String(error);
    }
  };
  for (let length = 0; length <= whole.length; length++) {
    fs.writeFileSync(path, whole.subarray(0, length));
    // An order of tags rules the quick way out.
    const full = outcome(() => readTagsAt(path, { fields: ['title'], order: ['id3v2'] }));
    expect(outcome(() => readOwnTagsAt(path, { fields: ['title'] }))).toEqual(full);
  }
  expect(readOwnTagsAt(path, { fields: ['title'] })).toEqual({ title: ['Ebb'] });
});

test('a named pipe is refused with its cause', () => {
  const path = `${temporaryFolder()}/a.mp3`;
  execFileSync('mkfifo', [path]);
  expect(() => readOwnTagsAt(path, { fields: ['title'] })).toThrow('it is not a regular file');
});
