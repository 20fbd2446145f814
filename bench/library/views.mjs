// Runs on a Node with node:sqlite, on the library that large.mjs has filled. Asks a real worker what each view asks
// when it opens, first in a new process and then after a scan has changed tracks, and prints the seconds as JSON.
import { Pace } from '../../src/files/control';
import { writeTracks } from '../../src/library/indexing/writing';
import { packColumns } from '../../src/library/store/packed-columns';
import { openStore } from '../../src/library/store/store';
import { RECORD_COLUMNS } from '../../src/library/store/user-schema';
import { FINDING_KINDS } from '../../src/library/types';
import { TaskWorker } from '../../src/worker/client';

const [script, count] = [process.argv[2], Number(process.argv[3])];
const CHANGED = Math.ceil(count / 500);

function check(isRight, what) {
  if (!isRight) throw new Error(`${what} went wrong.`);
}

/** Each calls `show` whenever it has something for the user. `isChanged` says whether some tracks lack their album. */
const VIEWS = {
  async albums(worker, show) {
    await worker.run('libraryStatus', {});
    const { albums, total } = await worker.run('listAlbums', { query: { order: 'album' }, offset: 0, limit: 60 });
    check(albums.length === Math.min(60, total) && total === Math.ceil(count / 12), 'Listing the albums');
    show();
  },
  async statistics(worker, show) {
    await worker.run('libraryStatus', {});
    check((await worker.run('libraryStatistics', { query: {} })).total.tracks === count, 'Counting the tracks');
    show();
  },
  async health(worker, show, isChanged) {
    for (const kind of FINDING_KINDS) {
      const { total } = await worker.run('libraryHealth', { kind, limit: 0 });
      if (kind === 'missing-tags') check(total === (isChanged ? CHANGED : 0), 'Finding the missing tags');
      if (total > 0) show();
    }
  },
};

/** Writes tracks from all over the library again, as a scan does, with their album's title hidden or restored. */
async function change(from, to) {
  const store = openStore();
  const sql = `SELECT ${RECORD_COLUMNS}, reading FROM records JOIN readings USING (id) WHERE id % 500 = 1`;
  const matches = store.database.rows(sql).map((record) => {
    const reading = JSON.parse(record.reading.replace(`"${from}":`, `"${to}":`));
    return { record, arrival: { ...record, stamp: '', reading } };
  });
  writeTracks(store, matches, Date.now());
  await packColumns(store, new Pace());
}

async function open(view, worker, isChanged) {
  const start = performance.now();
  const since = () => ({ seconds: (performance.now() - start) / 1000 });
  let first;
  await view(worker, () => (first ??= since()), isChanged);
  return { first, whole: since() };
}

const results = {};
for (const [name, view] of Object.entries(VIEWS)) {
  const worker = new TaskWorker({ script, log: (text) => process.stderr.write(text) });
  try {
    const fresh = await open(view, worker, false);
    await change('album', 'comment');
    results[name] = { fresh, changed: await open(view, worker, true) };
  } finally {
    worker.dispose();
    await change('comment', 'album');
  }
}
console.log(JSON.stringify(results));
