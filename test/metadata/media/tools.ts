/** ffmpeg and ExifTool, which make the files and judge them. */
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll } from 'vitest';

export const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'tagline-media-')).replaceAll('\\', '/');
afterAll(() => fs.rmSync(folder, { recursive: true, force: true }));

export function save(name: string, bytes: Uint8Array | string): string {
  fs.writeFileSync(`${folder}/${name}`, bytes);
  return `${folder}/${name}`;
}

/** A test picture or video, as a path. */
export function ffmpeg(
  name: string,
  options: readonly string[] = ['-frames:v', '1'],
  input = 'testsrc=s=64x48:d=2:r=25',
): string {
  execFileSync('ffmpeg', [
    '-v',
    'error',
    '-nostdin',
    '-y',
    '-f',
    'lavfi',
    '-i',
    input,
    ...options,
    `${folder}/${name}`,
  ]);
  return `${folder}/${name}`;
}

export function label(files: string | readonly string[], fields: Readonly<Record<string, string>>): void {
  const assignments = Object.entries(fields).map(([name, value]) => `-${name}=${value}`);
  execFileSync('exiftool', ['-q', '-m', '-overwrite_original', ...assignments, ...[files].flat()]);
}

export type Dump = Record<string, unknown>;

/** Everything that ExifTool finds in each file, by group and name, with binary values and its warnings. */
export function dump(files: readonly string[]): Dump[] {
  const options = ['-q', '-j', '-a', '-u', '-b', '-n', '-G1', '--System:all', '--Composite:all'];
  const rows = JSON.parse(
    execFileSync('exiftool', [...options, ...files], { encoding: 'utf8', maxBuffer: 2 ** 28 }),
  ) as Dump[];
  for (const row of rows) delete row.SourceFile;
  return rows;
}

/** Red, green and blue of the picture as ffmpeg decodes it. */
export function rgbOf(file: string, filter = 'null'): Buffer {
  const output = ['-frames:v', '1', '-vf', filter, '-pix_fmt', 'rgb24', '-f', 'rawvideo', '-'];
  return execFileSync('ffmpeg', ['-v', 'error', '-nostdin', '-noautorotate', '-i', file, ...output]);
}
