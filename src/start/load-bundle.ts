/**
 * Loads a bundle of the build, with the code that V8 compiled in an earlier run. Compiling is most of a start. The
 * compiled code is kept beside the bundle, so only those who could change the program can change it. Where that folder is
 * read-only, every start compiles.
 */
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { Script } from 'node:vm';
import zlib from 'node:zlib';
import type * as Engine from './engine';

/** A program that keeps running has compiled what it needs to start by then. */
const SAVE_AFTER_MS = 5000;
const CHECKSUM_BYTES = 4;
/** Missing before Node 20.15. */
const crc32 = zlib.crc32 as typeof zlib.crc32 | undefined;

export interface Bundle<Exports> {
  readonly exports: Exports;
  /** Keeps what has been compiled so far for later runs, unless this run found such code. It never throws. */
  readonly saveCompiled: () => void;
}

export function loadEngine(use: string): Bundle<typeof Engine> {
  return loadBundle('engine.cjs', use);
}

/** `use` names what this run will do. Each use has its own compiled code, so that none loads more than it needs. */
export function loadBundle<Exports>(name: string, use: string): Bundle<Exports> {
  const file = path.join(__dirname, name);
  const source = fs.readFileSync(file);
  const cacheFile = path.join(__dirname, `${use}-${process.versions.v8}-${process.arch}.cache`);
  // V8 checks only its own version and the source's length, and would run damaged or outdated code.
  const checksumOf = crc32 && ((code: Buffer): number => crc32(code, crc32(source)));
  const cachedData = checksumOf && readCompiled(cacheFile, checksumOf);
  // The build leaves only ASCII in a bundle, and wraps it in a function.
  const script = new Script(source.toString('latin1'), { filename: file, cachedData });
  const module = { exports: {} as Exports };
  (script.runInThisContext() as (...scope: unknown[]) => void)(module, require, pathToFileURL(file).href);

  let isSaved = cachedData !== undefined && !script.cachedDataRejected;
  const saveCompiled = (): void => {
    if (checksumOf && !isSaved) writeCompiled(cacheFile, script, checksumOf);
    isSaved = true;
  };
  if (!isSaved) setTimeout(saveCompiled, SAVE_AFTER_MS).unref();
  return { exports: module.exports, saveCompiled };
}

function readCompiled(file: string, checksumOf: (code: Buffer) => number): Buffer | undefined {
  try {
    const stored = fs.readFileSync(file);
    const code = stored.subarray(0, -CHECKSUM_BYTES);
    return stored.readUInt32LE(code.length) === checksumOf(code) ? code : undefined;
  } catch {
    return undefined;
  }
}

/** Needs no temporary file and no lock: a file that is cut short, or mixed from two writers, fails its checksum. */
function writeCompiled(file: string, script: Script, checksumOf: (code: Buffer) => number): void {
  try {
    fs.accessSync(__dirname, fs.constants.W_OK);
    const [code, checksum] = [script.createCachedData(), Buffer.alloc(CHECKSUM_BYTES)];
    checksum.writeUInt32LE(checksumOf(code));
    fs.writeFileSync(file, Buffer.concat([code, checksum]), { mode: 0o644 });
  } catch {
    // The next start is only slower.
  }
}
