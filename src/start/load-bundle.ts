/** Loads a bundle of the build, with the code that V8 compiled from it in an earlier run. */
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { Script } from 'node:vm';
import { CompiledCode } from './compiled-code';
import type * as Engine from './engine';

/** A program that keeps running has compiled what it needs to start by then. */
const SAVE_AFTER_MS = 5000;

export interface Bundle<Exports> {
  readonly exports: Exports;
  /** Keeps what has been compiled so far for later runs of this use, unless that is kept already. */
  readonly saveCompiled: () => void;
}

export function loadEngine(use: string): Bundle<typeof Engine> {
  return loadBundle('engine', use);
}

/**
 * `use` names what this run will do. Each use has its own compiled code, so that none loads more than it needs. Until
 * then it starts from the code of the bundle's top level, which is kept under the bundle's name.
 */
export function loadBundle<Exports>(name: string, use: string): Bundle<Exports> {
  const file = path.join(__dirname, `${name}.cjs`);
  const source = fs.readFileSync(file);
  const compiled = new CompiledCode(source);
  const ownCode = compiled.read(use);
  // The build leaves only ASCII in a bundle, and wraps it in a function.
  const script = new Script(source.toString('latin1'), { filename: file, cachedData: ownCode ?? compiled.read(name) });
  const wasCached = script.cachedDataRejected === false;
  if (!wasCached) compiled.write(name, script);
  const module = { exports: {} as Exports };
  (script.runInThisContext() as (...scope: unknown[]) => void)(module, require, pathToFileURL(file).href);

  let isSaved = wasCached && ownCode !== undefined;
  const saveCompiled = (): void => {
    if (!isSaved) compiled.write(use, script);
    isSaved = true;
  };
  if (!isSaved) setTimeout(saveCompiled, SAVE_AFTER_MS).unref();
  return { exports: module.exports, saveCompiled };
}
