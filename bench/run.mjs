// `npm run bench [-- NAME…]` runs every bench/NAME.bench.mjs, or the named ones. Each default-exports an async function
// that is given the tools of measure.mjs.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { installDependencies } from '../scripts/dependencies.mjs';
import { keepToLoopback } from '../scripts/loopback.mjs';
import { runScript, SetupError } from '../scripts/programs.mjs';
import { BENCH_TOOLS, ensureTools } from '../scripts/system-tools.mjs';
import { addPeersToPath } from './peers.mjs';

await runScript(async () => {
  const all = fs.readdirSync('bench').flatMap((file) => /^(.+)\.bench\.mjs$/.exec(file)?.[1] ?? []);
  const names = process.argv.length > 2 ? process.argv.slice(2) : all;
  const unknown = names.find((name) => !all.includes(name));
  if (unknown) throw new SetupError(`There is no benchmark "${unknown}". Choose from: ${all.join(', ')}.`);

  installDependencies();
  keepToLoopback();
  ensureTools(BENCH_TOOLS);
  addPeersToPath();
  const { createBench } = await import('./measure.mjs');
  let missed = 0;
  for (const name of names) {
    console.log(`\n${name}`);
    const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'tagline-bench-'));
    try {
      const bench = await createBench(scratch);
      const { default: benchmark } = await import(`./${name}.bench.mjs`);
      await benchmark(bench);
      missed += bench.missed();
    } finally {
      fs.rmSync(scratch, { recursive: true, force: true });
    }
  }
  if (missed > 0) throw new SetupError(`\nTargets missed: ${missed}.`);
});
