import { expect, test } from 'vitest';
import { describeEffect } from '../../src/listing/review-text';

const described = (fields: Record<string, string>) => {
  const tags = Object.entries(fields).map(([field, value]) => ({
    field,
    before: ['old'],
    after: value ? [value] : [],
  }));
  return describeEffect({ action: 'update', kind: 'file', from: '/m/a.mp3', to: '/m/a.mp3', tags }, '/m');
};

test('a line of the confirmation names a few fields, and shortens long values', () => {
  expect(described({ a: '1', b: '', c: '3', d: '4' })).toBe('a.mp3 · a: 1, b: (cleared), c: 3, d: 4');
  expect(described({ a: '1', b: '2', c: '3', d: '4', e: '5' })).toBe('a.mp3 · a: 1, b: 2, c: 3, 2 more fields');
  expect(described({ media: 'CD', album: 'Tide', date: '1996', genre: 'Folk', title: 'Ebb' })).toBe(
    'a.mp3 · title: Ebb, album: Tide, media: CD, 2 more fields',
  );
  expect(described({ lyrics: '🎵'.repeat(61) })).toBe(`a.mp3 · lyrics: ${'🎵'.repeat(59)}…`);
});

test('a playlist that follows its tracks is called one', () => {
  const rewriting = (path: string) =>
    describeEffect({ action: 'update', kind: 'file', from: path, to: path, rewritten: true }, '/m');
  expect([rewriting('/m/a.M3U8'), rewriting('/m/a.txt')]).toEqual(['a.M3U8 · playlist updated', 'a.txt · new content']);
});
