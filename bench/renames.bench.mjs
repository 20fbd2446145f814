// Every contender turns `_` into `-` in the same names, or back, in a whole process of its own.
import fs from 'node:fs';
import path from 'node:path';

const FILES = 100_000;
const BARE_LOOP = `
  const fs = require('fs');
  const [from, to] = process.argv.slice(1);
  for (const name of fs.readdirSync('.')) fs.renameSync(name, name.replaceAll(from, to));`;

export const nameAt = (at) => `track_${at}_mix.mp3`;

export function makeFiles(folder, count) {
  fs.mkdirSync(folder, { recursive: true });
  for (let at = 0; at < count; at++) fs.closeSync(fs.openSync(path.join(folder, nameAt(at)), 'w'));
}

export default async function (bench) {
  const cwd = path.join(bench.scratch, 'renames');
  makeFiles(cwd, FILES);
  const inFolder = { cwd };
  const peers = path.join(bench.scratch, 'peers');
  fs.mkdirSync(peers);
  let turn = 0;
  const next = () => (turn++ % 2 ? ['-', '_'] : ['_', '-']);
  const write = (name, text) => {
    const file = path.join(bench.scratch, name);
    fs.writeFileSync(file, text, { mode: 0o755 });
    return file;
  };
  const checkNames = (nameOf) => {
    const names = new Set(fs.readdirSync(cwd));
    for (let at = 0; at < FILES; at++) if (!names.delete(nameOf(at))) throw new Error(`${nameOf(at)} is missing.`);
    if (names.size > 0) throw new Error(`${[...names][0]} was left behind.`);
  };
  const checked = (measure) => () => {
    const [from, to] = next();
    // So that no contender's flush pays for the renames of the one before.
    bench.run('sync', []);
    const result = measure(from, to);
    checkNames((at) => nameAt(at).replaceAll('_', to));
    return result;
  };

  const results = await bench.race(
    {
      rules: checked((from, to) => bench.tagline(['apply', '.', '-e', `replace "${from}" "${to}"`], inFolder)),
      bare: checked((from, to) => bench.run(process.execPath, ['-e', BARE_LOOP, '--', from, to], inFolder)),
      listing: checked((from, to) => {
        const listing = write('listing.txt', bench.tagline(['list', cwd]).stdout.replaceAll(from, to));
        return bench.tagline(['apply', cwd, '--listing', listing]);
      }),
      // Its file for undo would take longer to write than the renames do.
      rnr: checked((from, to) =>
        bench.run('rnr', ['regex', '--force', '--silent', '--no-dump', '-l', '0', '-r', '--', from, to, '.'], inFolder),
      ),
      // It always writes a file for undo, into the temporary folder.
      f2: checked((from, to) =>
        bench.run('f2', [`--find=${from}`, `--replace=${to}`, '--string-mode', '--exec', '--quiet'], {
          cwd,
          env: { HOME: peers, TMPDIR: peers },
        }),
      ),
      rename: checked((from, to) =>
        bench.run('rename', [`s/${from}/${to}/g`], { cwd, input: `${fs.readdirSync(cwd).join('\n')}\n` }),
      ),
      vidir: checked((from, to) => {
        const editor = write('editor.sh', `#!/bin/sh\nperl -pi -e 's/${from}/${to}/g' "$1"\n`);
        return bench.run('vidir', [], { cwd, env: { EDITOR: editor, VISUAL: editor } });
      }),
    },
    11,
  );
  for (const source of ['rules', 'listing']) {
    const label = `100,000 renames by ${source}`;
    bench.ratio(`${label}, to a bare loop`, results[source], results.bare, 1.25);
    bench.ratio(`${label}, to rnr`, results[source], results.rnr, 1.2);
    bench.ratio(`${label}, to f2`, results[source], results.f2, 0.85);
    bench.ratio(`${label}, to rename`, results[source], results.rename, 1.75);
    bench.ratio(`${label}, to vidir`, results[source], results.vidir, 1);
    bench.memory(label, results[source], 400);
  }
  const [now, other] = next();
  bench.tagline(['apply', cwd, '-e', `replace "${now}" "${other}"`]);
  bench.ratio('Undoing 100,000 renames, to a bare loop', checked(() => bench.tagline(['undo']))(), results.bare);
}
