// Ten times the files should cost about ten times the time and memory.
import fs from 'node:fs';
import path from 'node:path';
import { makeFiles } from './renames.bench.mjs';

export default function (bench) {
  const [small, large] = [100, 1000].map((folders) => {
    const root = path.join(bench.scratch, `growth-${folders}`);
    for (let at = 0; at < folders; at++) makeFiles(path.join(root, String(at)), 1000);
    bench.run('sync', []);
    const apply = bench.tagline(['apply', root, '--subfolders', '-e', 'replace "_" "-"']);
    const undo = bench.tagline(['undo']);
    fs.rmSync(root, { recursive: true });
    return { apply, undo };
  });
  for (const run of ['apply', 'undo']) {
    bench.ratio(`${run} of 1,000,000 renames, to 100,000`, large[run], small[run], 12);
    bench.memory(`${run} of 100,000 renames`, small[run]);
    bench.memory(`${run} of 1,000,000 renames`, large[run], Math.round(small[run].megabytes * 12));
  }
}
