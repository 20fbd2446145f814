import { execFile } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { afterAll, beforeAll, expect, test } from 'vitest';

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'tagline-'));
const checkout = path.join(scratch, 'checkout');
const SLOW = 900_000;

async function run(cwd: string, program: string, ...args: string[]): Promise<string> {
  const { REGISTRY_CA_CERTS: NODE_EXTRA_CA_CERTS } = process.env;
  const env = { ...process.env, NODE_EXTRA_CA_CERTS, NODE_ENV: undefined, TAGLINE_HOME: path.join(cwd, 'state') };
  return (await promisify(execFile)(program, args, { cwd, env })).stdout;
}

beforeAll(async () => {
  const files = await run('.', 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  for (const file of files.split('\0').filter((name) => fs.existsSync(name))) {
    fs.cpSync(file, path.join(checkout, file));
  }
  await run(checkout, 'git', 'init', '--quiet');
  await run(checkout, 'git', 'config', 'core.compression', '0');
  await run(checkout, 'git', 'add', '--all');
  const identity = ['user.name=Test', 'user.email=test@example.invalid', 'commit.gpgsign=false'];
  await run(checkout, 'git', ...identity.flatMap((setting) => ['-c', setting]), 'commit', '--quiet', '--message=Copy');
}, SLOW);

afterAll(() => fs.rmSync(scratch, { recursive: true }), SLOW);

/** Installs the package in a folder of its own, and lets it do a job that needs tags and the history. */
async function installAndUse(source: string, where: 'project' | 'global'): Promise<string> {
  const project = fs.mkdtempSync(path.join(scratch, 'project-'));
  fs.writeFileSync(path.join(project, 'package.json'), '{}');
  await run(
    project,
    'npm',
    'install',
    '--prefer-offline',
    '--no-audit',
    `--global=${where === 'global'}`,
    `--prefix=${project}`,
    source,
  );
  const music = path.join(project, 'music');
  fs.cpSync('media/sample/track01.mp3', path.join(music, 'track01.mp3'));
  const tagline = path.join(project, where === 'global' ? 'bin' : 'node_modules/.bin', 'tagline');

  await run(project, tagline, 'apply', 'music', '-e', 'name "%track% %title%"');
  expect(fs.readdirSync(music)).toEqual(['01 Morning Scale.mp3']);
  await run(project, tagline, 'undo');
  expect(await run(project, tagline, 'list', 'music')).toBe('track01.mp3\n');
  return path.join(project, 'node_modules/tagline');
}

test('the command works from a packed archive, which holds nothing of earlier builds', { timeout: SLOW }, async () => {
  fs.symlinkSync(path.resolve('node_modules'), path.join(checkout, 'node_modules'));
  fs.mkdirSync(path.join(checkout, 'dist'));
  fs.writeFileSync(path.join(checkout, 'dist/stale.cache'), '');
  const archive = (await run(checkout, 'npm', 'pack', '--silent')).trim();

  const installed = await installAndUse(path.join(checkout, archive), 'project');
  expect(fs.readdirSync(installed).sort()).toEqual(['LICENSE', 'README.md', 'dist', 'package.json', 'presets']);
  expect(fs.readdirSync(path.join(installed, 'dist'))).not.toContain('stale.cache');
  const notices = fs.readFileSync(path.join(installed, 'dist/THIRD-PARTY-NOTICES.txt'), 'utf8');
  // The last two are of libraries inside a package: unRAR and libwebp.
  for (const text of ['iconv-lite', 'unRAR utility is freeware', '2010, Google Inc.']) expect(notices).toContain(text);
});

// A global installation takes the steps of one into a project, and two more in scripts/prepare.mjs.
test('the command works from a git URL', { timeout: SLOW }, async () => {
  await installAndUse(`git+${pathToFileURL(checkout).href}`, 'global');
});
