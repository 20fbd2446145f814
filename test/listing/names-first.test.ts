import fs from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { lineOfName, readBehindNames } from '../../src/listing/behind-names';
import { readEarlyNames } from '../../src/listing/names-first';
import { unpackSnapshot, type PackedSnapshot } from '../../src/listing/packed-snapshot';
import { readSnapshot } from '../../src/listing/read-snapshot';
import type { ListingOptions } from '../../src/listing/snapshot';
import type { TaskContext } from '../../src/worker/messages';
import { readListing } from '../../src/worker/tasks/listing';
import { Workshop } from '../language/workshop';
import { slowDown } from '../support/slow-down';
import { SimulatedListing } from './simulated-listing';

function album(): { root: string; options: ListingOptions } {
  const { root } = new Workshop([
    { path: 'a.mp3', tags: { title: 'Flow', artist: 'Ida' } },
    { path: 'b.mp3', tags: { title: 'Ebb' } },
    'notes.txt',
  ]);
  for (let at = 10; at < 42; at++) fs.copyFileSync(`${root}/a.mp3`, `${root}/c${at}.mp3`);
  const sort = { by: 'column', column: 'title' } as const;
  return { root, options: { selection: { folders: [root] }, columns: ['artist', 'title'], masks: ['*.mp3'], sort } };
}

/** A reading that ends when the test says so, and the tab that it shows meanwhile. */
function reading<Found>() {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => void vi.useRealTimers());
  const state = {
    tab: 'none',
    signal: new AbortController().signal,
    end: (() => undefined) as (found: Found | Promise<Found>) => void,
    closeByHand: (): void => undefined,
  };
  const done = readBehindNames(
    (signal) => new Promise<Found>((end) => Object.assign(state, { signal, end })),
    async (closeByHand) => {
      Object.assign(state, { tab: 'open', closeByHand });
      return { close: async () => void (state.tab = 'closed') };
    },
  );
  return Object.assign(state, { done });
}

test('only a listing with columns on a slow drive shows its names first, and no file is touched for them', async () => {
  const { root, options } = album();
  expect(await readEarlyNames(options, {})).toBeUndefined();
  slowDown();
  expect(await readEarlyNames({ ...options, columns: [] }, {})).toBeUndefined();
  const spies = [vi.spyOn(fs, 'openSync'), vi.spyOn(fs, 'lstatSync')];
  onTestFinished(() => spies.forEach((spy) => spy.mockRestore()));
  const lines = (await readEarlyNames(options, {}))!.text.split('\n');
  expect([...lines.slice(0, 2), ...lines.slice(-2)]).toEqual(['a.mp3\t…\t…', 'b.mp3\t…\t…', 'c41.mp3\t…\t…', '']);
  expect(spies.flatMap(({ mock }) => mock.calls.filter(([path]) => String(path).startsWith(`${root}/`)))).toEqual([]);
});

test('the listing that follows the names is whole and unedited, and Undo cannot blank its cells', async () => {
  const { root, options } = album();
  fs.rmSync(`${root}/notes.txt`);
  const gone = `${root}/gone.mp3`;
  const expected = await readSnapshot(options);
  fs.copyFileSync(`${root}/a.mp3`, gone);
  slowDown();
  const { text, scanned } = (await readEarlyNames(options, {}))!;
  fs.rmSync(gone);
  const columns = reading<PackedSnapshot>();
  vi.runAllTimers();
  vi.useRealTimers();
  expect(columns.tab).toBe('open');
  columns.end(readListing({ options, scanned }, {} as TaskContext));
  const { found } = await columns.done;
  expect(unpackSnapshot(found)).toMatchObject(expected);
  const names = text.split('\n');
  expect([names[0], names[1], names.at(-2)].map((line) => lineOfName(line!, found.rows))).toEqual([1, 0, -1]);

  const listing = await SimulatedListing.of(unpackSnapshot(found));
  expect(listing.lines.slice(0, 2)).toEqual(['b.mp3\t\tEbb', 'a.mp3\tIda\tFlow']);
  expect([listing.editor.isDirty, listing.editor.travel('undo')]).toEqual([false, false]);
  await listing.type(1, 0, 'z.mp3');
  expect(listing.proposal.request.changes).toEqual([
    { path: `${root}/a.mp3`, to: `${root}/z.mp3`, expected: expected.files[1]!.stamp },
  ]);
});

test('a quick reading shows no names', async () => {
  const columns = reading<string>();
  columns.end('rows');
  expect(await columns.done).toEqual({ found: 'rows', tab: undefined });
  vi.runAllTimers();
  expect(columns.tab).toBe('none');
});

test('closing the names cancels the reading, even one that ends at that moment', async () => {
  const columns = reading<string>();
  vi.runAllTimers();
  columns.closeByHand();
  expect(columns.signal.aborted).toBe(true);
  columns.end('rows');
  await expect(columns.done).rejects.toMatchObject({ name: 'AbortError' });
});

test('a reading that fails closes the names', async () => {
  const columns = reading<string>();
  vi.runAllTimers();
  columns.end(Promise.reject(new Error('The drive is gone.')));
  await expect(columns.done).rejects.toThrow('The drive is gone.');
  expect(columns.tab).toBe('closed');
});
