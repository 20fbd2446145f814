import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { temporaryFolder } from '../batch/support/sandbox';
import { builtProgram } from '../support/command-line';

const built = path.dirname(builtProgram('cli.js'));

test('compiled code is used again, unless it is damaged or its bundle has changed', () => {
  const folder = temporaryFolder();
  for (const name of ['package.json', 'cli.js', 'engine.cjs']) fs.copyFileSync(`${built}/${name}`, `${folder}/${name}`);
  const help = () => spawnSync(process.execPath, [`${folder}/cli.js`, 'help'], { encoding: 'utf8' }).stdout;
  const first = help();
  expect(first).toContain('Takes a batch back');
  const cache = `${folder}/${fs.readdirSync(folder).find((name) => name.startsWith('cli-help'))}`;
  const replaceIn = (file: string, text: string) => {
    const bytes = fs.readFileSync(file);
    bytes.write(text, bytes.indexOf('Takes a batch back'));
    fs.writeFileSync(file, bytes);
  };

  const { mtimeMs } = fs.statSync(cache);
  expect([help(), fs.statSync(cache).mtimeMs]).toEqual([first, mtimeMs]);
  // V8 would notice neither of these changes, since the lengths stay the same.
  replaceIn(cache, 'Bakes');
  expect(help()).toBe(first);
  replaceIn(`${folder}/engine.cjs`, 'Rakes');
  expect(help()).toBe(first.replace('Takes a batch back', 'Rakes a batch back'));
});

test('a search for duplicates and another command do not replace each other’s compiled code', () => {
  const folder = temporaryFolder();
  for (const name of ['package.json', 'cli.js', 'engine.cjs']) fs.copyFileSync(`${built}/${name}`, `${folder}/${name}`);
  fs.mkdirSync(`${folder}/files`);
  const env = { ...process.env, TAGLINE_HOME: `${folder}/state` };
  const run = (...args: string[]) =>
    spawnSync(process.execPath, [`${folder}/cli.js`, ...args], { env, encoding: 'utf8' }).stderr;
  const caches = () => fs.readdirSync(folder).filter((name) => name.endsWith('.cache'));
  const timesOf = (names: string[]) => names.map((name) => fs.statSync(`${folder}/${name}`).mtimeMs);
  run('help');
  const [earlier, times] = [caches(), timesOf(caches())];

  expect(run('dupes', `${folder}/files`)).toMatch(/^No duplicates[^\n]*\n$/);
  expect(timesOf(earlier)).toEqual(times);
  const all = timesOf(caches());
  run('dupes', `${folder}/files`);
  expect(timesOf(caches())).toEqual(all);
});
