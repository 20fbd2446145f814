/** Tagline's own JSON files: each carries a version, and is replaced whole or not at all. */
import fs from 'node:fs';
import type * as v from 'valibot';
import { retryWhileLockedSync } from './brief-locks';
import { parentOf } from './paths';
import { ProblemError } from './problem';
import { causeOf, errorCode, orNothing } from './system-error';

/** Writes the file atomically. `durable` flushes the content before it replaces the old file. */
export function writeStored(path: string, version: number, content: object, durable = false): void {
  retryWhileLockedSync(() => replaceWhole(path, JSON.stringify({ version, ...content }), durable));
}

/** Writes one of Tagline's own files atomically. */
export function replaceWhole(path: string, text: string | Uint8Array, durable = false): void {
  fs.mkdirSync(parentOf(path), { recursive: true, mode: 0o700 });
  const temporary = `${path}.${process.pid}.tmp`;
  try {
    const descriptor = fs.openSync(temporary, 'w');
    try {
      fs.writeFileSync(descriptor, text);
      if (durable) fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
    fs.renameSync(temporary, path);
  } catch (error) {
    fs.rmSync(temporary, { force: true });
    throw error;
  }
}

/**
 * Reads the file, or returns `undefined` if it is missing. Throws if it is from a newer Tagline, or damaged, which
 * includes not matching the schema. The schema must accept whatever any release has written.
 *
 * Code that every batch loads passes a function in place of a schema, so that the command starts without valibot.
 * The function may throw where a part is missing.
 */
export function readStored<Content>(
  path: string,
  version: number,
  schema: v.GenericSchema<unknown, Content> | ((stored: Content) => boolean),
): Content | undefined {
  let stored: unknown;
  try {
    stored = JSON.parse(retryWhileLockedSync(() => fs.readFileSync(path)).toString());
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return undefined;
    throw unreadable(path, error instanceof SyntaxError ? undefined : causeOf(error));
  }
  checkVersion(path, stored, version);
  if (typeof schema === 'function') {
    if (orNothing(() => schema(stored as Content))) return stored as Content;
  } else {
    const checked = schema['~standard'].validate(stored);
    if ('value' in checked && !checked.issues) return checked.value;
  }
  throw unreadable(path);
}

function unreadable(path: string, cause = 'it is damaged'): ProblemError {
  return new ProblemError('unreadable-state', path, `Cannot read this file of Tagline's: ${cause}.`);
}

export function checkVersion(path: string, stored: unknown, version: number): void {
  const found = typeof stored === 'object' && stored !== null && 'version' in stored ? stored.version : undefined;
  if (typeof found !== 'number') throw unreadable(path);
  if (found > version) {
    throw new ProblemError('newer-format', path, 'A newer Tagline wrote this file. Update Tagline to use it.');
  }
}

export function isStringList(value: unknown): boolean {
  return Array.isArray(value) && value.every((item) => typeof item === 'string');
}

/** Treats a damaged file as missing, for data that can be made again. A newer Tagline's file still throws. */
export function unlessDamaged<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof ProblemError && error.problem.code === 'unreadable-state') return undefined;
    throw error;
  }
}

/** Renames a file or folder that was found damaged, so that a new one does not overwrite it. Returns whether it did. */
export function setAside(path: string, error: unknown): boolean {
  if (!(error instanceof ProblemError) || error.problem.code === 'newer-format') return false;
  try {
    fs.renameSync(path, `${path}.damaged-${Date.now()}`);
    return true;
  } catch {
    return false;
  }
}

/** Keeps a folder of cached files to the `most` that were written last. */
export function removeOldest(folder: string, most: number): void {
  const paths = fs.readdirSync(folder).map((name) => `${folder}/${name}`);
  if (paths.length <= most) return;
  const dated = paths.map((path) => ({ path, time: fs.statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0 }));
  for (const { path } of dated.sort((one, other) => other.time - one.time).slice(most))
    fs.rmSync(path, { force: true });
}
