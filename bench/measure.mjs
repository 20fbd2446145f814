// Times mean little from one machine to the next, so a benchmark reports ratios to peers measured in the same run.
import { build } from 'esbuild';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { bundle } from '../scripts/bundle.mjs';

export async function createBench(scratch) {
  const dist = path.join(scratch, 'dist');
  await bundle(dist, { editor: false });
  // With extra certificates every start of Node takes three times as long, which would hide Tagline's own share.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, TAGLINE_HOME: path.join(scratch, 'state') };
  let missed = 0;

  /** Runs a program to its end, and gives its seconds, peak megabytes and output. A failure throws. */
  function run(program, args, options = {}) {
    const memoryFile = path.join(scratch, 'peak-memory');
    const timed = ['-f', '%M', '-o', memoryFile, program, ...args];
    const settings = { encoding: 'utf8', maxBuffer: Infinity, ...options, env: { ...env, ...options.env } };
    const start = performance.now();
    const { status, error, stdout, stderr } = spawnSync(
      process.platform === 'darwin' ? 'gtime' : 'time',
      timed,
      settings,
    );
    const seconds = (performance.now() - start) / 1000;
    if (status !== 0) throw new Error(`${program} failed: ${error?.message ?? stderr}`);
    return { seconds, megabytes: Number(fs.readFileSync(memoryFile, 'utf8')) / 1024, stdout };
  }

  function report(label, figure, target, met) {
    if (!met) missed++;
    const verdict = target ? `at most ${target}: ${met ? 'met' : 'MISSED'}` : '';
    console.log(`  ${label.padEnd(52)} ${figure.padEnd(48)} ${verdict}`.trimEnd());
  }

  return {
    /** A folder for this benchmark's files, removed afterwards. */
    scratch,
    run,
    tagline: (args, options) => run(process.execPath, [path.join(dist, 'cli.js'), ...args], options),

    /** Imports a TypeScript module of the checkout, such as `src/files/scan.ts`. */
    async load(source, { packages = 'bundle' } = {}) {
      // Packages that stay outside are found only from within the checkout.
      const folder = packages === 'external' ? path.resolve('node_modules/.cache') : dist;
      const outfile = path.join(folder, `${source.replace(/\W/g, '-')}.mjs`);
      const banner = { js: "const require = (await import('node:module')).createRequire(import.meta.url);" };
      const define = { TAGLINE_VERSION: '"bench"' };
      await build({
        entryPoints: [source],
        outfile,
        bundle: true,
        platform: 'node',
        format: 'esm',
        banner,
        define,
        packages,
      });
      return import(pathToFileURL(outfile).href);
    },

    /** Times a function in this process. */
    async time(work) {
      const start = performance.now();
      await work();
      return { seconds: (performance.now() - start) / 1000 };
    },

    /** Measures the contenders in turn, so that all meet the same load, and gives each one's median round. */
    async race(contenders, rounds = 3) {
      const results = Object.entries(contenders).map(([name, measure]) => ({ name, measure, all: [] }));
      for (let round = 0; round < rounds; round++) for (const { measure, all } of results) all.push(await measure());
      const median = (all) => all.toSorted((a, b) => a.seconds - b.seconds)[all.length >> 1];
      return Object.fromEntries(results.map(({ name, all }) => [name, median(all)]));
    },

    ratio(label, ours, peer, atMost) {
      const ratio = ours.seconds / peer.seconds;
      const figure = `${ratio.toPrecision(3)}× (${cost(ours)} to ${cost(peer)})`;
      report(label, figure, atMost && `${atMost}×`, !atMost || ratio <= atMost);
    },

    memory(label, { megabytes }, atMost) {
      report(
        label,
        `${Math.round(megabytes)} MB at the peak`,
        atMost && `${atMost} MB`,
        !atMost || megabytes <= atMost,
      );
    },

    /** For what a person waits on, where no peer exists. */
    delay(label, result, atMostMilliseconds) {
      const met = !atMostMilliseconds || result.seconds * 1000 <= atMostMilliseconds;
      report(label, duration(result), atMostMilliseconds && `${atMostMilliseconds} ms`, met);
    },

    /** For a figure that does not depend on the machine, such as the calls for each file. */
    count(label, figure, atMost) {
      const hasTarget = atMost !== undefined;
      report(label, String(Number(figure.toFixed(3))), hasTarget && String(atMost), !hasTarget || figure <= atMost);
    },

    missed: () => missed,
  };
}

/** Only a whole process has a peak of memory. */
function cost(result) {
  return result.megabytes ? `${duration(result)}, ${Math.round(result.megabytes)} MB` : duration(result);
}

function duration({ seconds }) {
  return seconds < 0.9995 ? `${(seconds * 1000).toPrecision(3)} ms` : `${seconds.toFixed(2)} s`;
}
