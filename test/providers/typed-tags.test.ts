import fs from 'node:fs';
import { expect, test } from 'vitest';
import { TextStore } from '../../src/providers/tag-panel/text-store';
import { typedTextOf } from '../../src/tagging/typed-text';
import { folderWith } from '../sets/files';

const PLACE = { name: 'a.mp3', files: 'c0ffee', listing: '0123456789abcdef', ids: [3] };
const VERSION_1 = {
  version: 1,
  texts: [
    { ...PLACE, action: { kind: 'set', field: 'title', text: 'Half typ' } },
    { ...PLACE, action: { kind: 'set', field: 'track', text: 'A1' }, fault: 'A track is a number.', mayBePlain: true },
    { ...PLACE, action: { kind: 'set-frame', tag: 'id3v2', key: 'TXXX:Source', text: 'Tape' } },
    { ...PLACE, action: { kind: 'change-picture', id: 'ab12', description: 'Sleeve' } },
  ],
};

function fail(error: unknown): never {
  throw error;
}

test('typed tags that version 1 stored open whole, and replace the old values as they did', () => {
  const folder = folderWith({ 'typed-tags.json': JSON.stringify(VERSION_1) });
  const store = new TextStore(folder, { report: fail, log: { error: fail } });
  const texts = store.read();
  expect(texts).toEqual(VERSION_1.texts);
  expect(texts.map(({ action }) => typedTextOf(action, 'old'))).toEqual(['Half typ', 'A1', 'Tape', 'Sleeve']);

  store.write(texts);
  expect(JSON.parse(fs.readFileSync(`${folder}/typed-tags.json`, 'utf8'))).toEqual({ ...VERSION_1, version: 2 });
});
