/** Upgrades the index in place, since the tags of an offline device cannot be read again. */
import { fieldsByKey } from '../../metadata/audio/field-keys';
import { CUSTOM_PREFIXES } from '../../metadata/audio/field-table';
import type { TagKind } from '../../metadata/tag-edit';
import type { Database } from '../sqlite';
import { ADDED_IN_VERSION_3, INDEX_VERSION, SORT_COLUMNS, VALUE_SEPARATOR } from './index-schema';

const ROWS_A_READ = 5000;

type Tags = Record<string, string[]>;

/** The rare field for each custom name that version 1 stored it under, such as `tag:MUSICBRAINZ ALBUM TYPE`. */
function fieldsByCustomName(): Map<string, string> {
  const names = new Map<string, string>();
  for (const [kind, prefix] of Object.entries(CUSTOM_PREFIXES)) {
    for (const [key, [field]] of fieldsByKey(kind as TagKind)) {
      if (field?.isRare && key.startsWith(prefix.toUpperCase()))
        names.set(`tag:${key.slice(prefix.length)}`, field.name);
    }
  }
  return names;
}

/** Adds the rare fields and the columns of sort names, and marks every file as due to be read again. */
function toVersion2(index: Database): void {
  for (const column of SORT_COLUMNS) index.exec(`ALTER TABLE tracks ADD COLUMN ${column} TEXT`);
  const names = fieldsByCustomName();
  const select = `SELECT id, reading FROM readings WHERE id > ? AND instr(reading, '"tag:') ORDER BY id LIMIT ?`;
  for (let last: number | undefined = -1; last !== undefined;) {
    const rows: { id: number; reading: string }[] = index.rows(select, last, ROWS_A_READ);
    for (const { id, reading: stored } of rows) {
      const reading = JSON.parse(stored) as { tags: Tags };
      const { tags } = reading;
      for (const [name, values] of Object.entries(tags)) if (names.has(name)) tags[names.get(name)!] ??= values;
      index.run('UPDATE readings SET reading = ? WHERE id = ?', JSON.stringify(reading), id);
      const sortNames = SORT_COLUMNS.map((column) => tags[column]?.join(VALUE_SEPARATOR) ?? null);
      index.run(`UPDATE tracks SET (${SORT_COLUMNS.join()}) = (?, ?, ?) WHERE id = ?`, ...sortNames, id);
    }
    last = rows.at(-1)?.id;
  }
  index.exec(`UPDATE folders SET digest = NULL; UPDATE tracks SET stamp = '' WHERE kind = 'audio';
    INSERT OR REPLACE INTO marks VALUES ('outdated', 1)`);
}

/** Without the mark of the last run, the next use of the library catches up, which packs the columns. */
function toVersion3(index: Database): void {
  index.exec(`${ADDED_IN_VERSION_3} INSERT INTO changed_tracks SELECT id FROM tracks;
    DELETE FROM marks WHERE key = 'lastRun'`);
}

export function upgradeIndex(index: Database): void {
  index.transaction(() => {
    // Another process may have upgraded it meanwhile.
    const version = index.value<number>('PRAGMA user_version')!;
    if (version >= INDEX_VERSION) return;
    for (const step of [toVersion2, toVersion3].slice(version - 1)) step(index);
    index.exec(`PRAGMA user_version = ${INDEX_VERSION}`);
  });
}
