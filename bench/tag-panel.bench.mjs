import fs from 'node:fs';

const FILES = 10_000;

export default async (bench) => {
  const root = `${bench.scratch}/music`;
  fs.mkdirSync(root);
  const files = Array.from({ length: FILES }, (_, id) => ({ id, path: `${root}/${id}.mp3` }));
  for (const { path } of files) fs.copyFileSync('media/sample/track01.mp3', path);

  // The panel's worker is a new process, so its start counts. It has a cache of its own.
  const [{ TaskWorker }, { earlyCounts }] = await Promise.all([
    bench.load('src/worker/client.ts'),
    bench.load('src/tagging/sheet.ts'),
  ]);
  const worker = new TaskWorker({ script: `${bench.scratch}/dist/worker.js` });
  const first = await bench
    .time(async () => {
      const { fields } = await worker.run('summarizeFirstTags', files.slice(0, earlyCounts(FILES)[0]));
      if (!fields.title?.soFar) throw new Error('The first content has no title.');
    })
    .finally(() => worker.dispose());
  bench.delay("the tag panel's first content for 10,000 MP3s", first, 1000);

  const { summarizeFields } = await bench.load('src/tagging/summary/fields.ts');
  bench.delay('the tag panel reads 10,000 selected MP3s', await bench.time(() => summarizeFields(files, {})), 3000);
  const edited = files.map((file) => ({ ...file, edit: { fields: { album: ['Low Tide'] } } }));
  bench.delay('  and shows them again after an edit', await bench.time(() => summarizeFields(edited, {})), 1000);

  const fields = ['Track', 'Title', 'Artist', 'Album', 'Genre'];
  const { ours, peer } = await bench.race(
    {
      ours: () => bench.tagline(['export', root, '--as', 'csv', '--columns', fields.join()]),
      peer: () => bench.run('exiftool', ['-q', '-fast', '-csv', ...fields.map((field) => `-${field}`), root]),
    },
    1,
  );
  bench.ratio('their export as CSV, to ExifTool', ours, peer);
};
