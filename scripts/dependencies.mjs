import fs from 'node:fs';
import { run, SetupError } from './programs.mjs';
import { readJson } from './project-files.mjs';

/** Makes node_modules hold what the lockfile names, unless it does already. */
export function installDependencies() {
  const [major, minor] = process.versions.node.split('.').map(Number);
  if (major < 20 || (major === 20 && minor < 19)) {
    throw new SetupError(`Building Tagline needs Node 20.19 or later; this is ${process.versions.node}.`);
  }
  const locked = Object.entries(readJson('package-lock.json').packages);
  const isInstalled = ([folder, { version, optional }]) =>
    folder === '' ||
    (fs.existsSync(`${folder}/package.json`) ? readJson(`${folder}/package.json`).version === version : optional);
  if (locked.every(isInstalled)) return;
  console.log('Installing the dependencies.');
  const install = fs.existsSync('node_modules') ? ['install', '--no-save'] : ['ci'];
  run('npm', [...install, '--global=false', '--prefix=.', '--include=dev', '--ignore-scripts']);
}
