// Programs that are fetched once and kept outside the checkout.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { run } from './programs.mjs';

export function cacheFolder(...inside) {
  const { TAGLINE_CACHE, XDG_CACHE_HOME } = process.env;
  return path.resolve(TAGLINE_CACHE || path.join(XDG_CACHE_HOME || `${os.homedir()}/.cache`, 'tagline'), ...inside);
}

/** `install` fills a folder beside this one, which gets its name only once it is whole. */
export function installOnce(folder, install) {
  if (fs.existsSync(folder)) return;
  fs.mkdirSync(path.dirname(folder), { recursive: true });
  const partial = fs.mkdtempSync(`${folder}-partial-`);
  try {
    install(partial);
    fs.renameSync(partial, folder);
  } catch (error) {
    // Another process may have finished the same job first.
    if (!fs.existsSync(folder)) throw error;
  } finally {
    fs.rmSync(partial, { recursive: true, force: true });
  }
}

export function npmInstall(folder, env = process.env) {
  const args = ['install', '--omit=dev', '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error'];
  run('npm', args, { cwd: folder, env });
}

/** Installs packages from conda-forge into `folder`, with micromamba. Their programs are then in its `bin`. */
export function condaInstall(folder, packages, options = []) {
  const channel = ['--override-channels', '--channel=conda-forge'];
  run('micromamba', ['create', '--yes', '--quiet', `--prefix=${folder}`, ...channel, ...options, ...packages]);
}
