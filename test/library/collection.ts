import fs from 'node:fs';
import { expect, onTestFinished, vi } from 'vitest';
import { applyBatch } from '../../src/batch/apply';
import type { BatchRequest, Change } from '../../src/batch/change';
import '../../src/features';
import { parentOf, relativePath } from '../../src/files/paths';
import { systemPath } from '../../src/files/system-path';
import { addToLibrary, searchLibrary } from '../../src/library/api';
import { closeStore } from '../../src/library/store/store';
import type { AddRequest, LibraryQuery, LibraryTrack, UpdateReport } from '../../src/library/types';
import { edited, noise, temporaryFolder } from '../support/audio-files';

export type Tags = Readonly<Record<string, string | readonly string[]>>;

/** Makes an index what version 2 wrote. */
export const BACK_TO_VERSION_2 = `DROP TRIGGER track_added; DROP TRIGGER track_dropped; DROP TABLE packed_columns;
  DROP TABLE changed_tracks; DROP INDEX artist_sort_names; DROP INDEX albumartist_sort_names; DROP INDEX album_sort_names;
  PRAGMA user_version = 2;`;

const FRAME_HEADER = Buffer.from('fffb9064', 'hex');
const FRAME_BYTES = 417;

/** An MP3 stream of 128 kbit/s, whose frames hold noise. Files with the same `sound` differ only in their tags. */
export function mp3(tags: Tags, sound: string, frames = 40): Buffer {
  const body = noise(FRAME_BYTES - FRAME_HEADER.length, sound).map((byte) => byte & 0x7f);
  const stream = Buffer.concat(Array.from({ length: frames }, () => [FRAME_HEADER, body]).flat());
  const fields = Object.fromEntries(Object.entries(tags).map(([field, value]) => [field, [value].flat()]));
  return Object.keys(fields).length > 0 ? edited(stream, { fields }) : stream;
}

/** Real files in a folder of their own, beside a state folder. Paths are from that folder. */
export class Collection {
  readonly root = temporaryFolder();
  readonly home = `${this.root}/state`;

  constructor(files: Readonly<Record<string, Tags | Buffer>> = {}) {
    vi.stubEnv('TAGLINE_HOME', this.home);
    onTestFinished(() => {
      closeStore();
      fs.rmSync(this.root, { recursive: true, force: true });
    });
    for (const [path, content] of Object.entries(files)) this.write(path, content);
  }

  at(path: string): string {
    return `${this.root}/${path}`;
  }

  write(path: string, content: Tags | Buffer): void {
    fs.mkdirSync(systemPath(parentOf(this.at(path))), { recursive: true });
    fs.writeFileSync(systemPath(this.at(path)), Buffer.isBuffer(content) ? content : mp3(content, path));
  }

  /** As another program would. */
  move(from: string, to: string): void {
    fs.mkdirSync(parentOf(this.at(to)), { recursive: true });
    fs.renameSync(this.at(from), this.at(to));
  }

  add(folder = 'music', options: Partial<AddRequest> = {}): Promise<UpdateReport> {
    return addToLibrary({ path: this.at(folder), ...options });
  }

  async apply(given: readonly Change[] | BatchRequest): Promise<number> {
    const outcome = await applyBatch('changes' in given ? given : { root: this.root, changes: given });
    expect(outcome).toMatchObject({ status: 'done' });
    return outcome.id!;
  }

  async tracks(query: LibraryQuery = {}): Promise<readonly LibraryTrack[]> {
    return (await searchLibrary({ query, limit: Infinity })).tracks;
  }

  async paths(query: LibraryQuery | string = { order: 'path' }): Promise<string[]> {
    return this.pathsOf(await this.tracks(typeof query === 'string' ? { text: query } : query));
  }

  pathsOf(tracks: readonly { path: string }[]): string[] {
    return tracks.map(({ path }) => relativePath(this.root, path));
  }

  /** Those that have one, by path. */
  async ratings(): Promise<Record<string, number>> {
    const rated = await this.tracks({ filter: '%_rating%' });
    return Object.fromEntries(rated.map(({ path, rating }) => [relativePath(this.root, path), rating!]));
  }

  /** Closes the library, as if the process had ended. */
  stored(name: 'index' | 'own'): string {
    closeStore();
    const files = fs.readdirSync(`${this.home}/library`);
    return `${this.home}/library/${files.find((file) => new RegExp(`^(?=${name})(?:index-\\w+|own)\\.sqlite$`).test(file))}`;
  }
}
