/** An index of an older version is upgraded: see index-upgrade.ts. */
export const INDEX_VERSION = 3;

/** The tag fields that views group by have columns of their own. The others are only in `readings`. */
export const TAG_COLUMNS = [
  'title',
  'artist',
  'albumartist',
  'album',
  'genre',
  'year',
  'disc',
  'track',
  'totaltracks',
  'compilation',
  'hascover',
] as const;

/** These columns follow those of `TAG_COLUMNS`. */
export const SORT_COLUMNS = ['artistsort', 'albumartistsort', 'albumsort'] as const;

/** Separates the values of a field that has several. */
export const VALUE_SEPARATOR = '\x1f';

/** Prefixes up to this length have lists of their own in the full-text tables. */
export const INDEXED_PREFIX = 3;

// The words are folded and split before they get here: see find/words.ts.
const FULL_TEXT = `fts5(words, content='', contentless_delete=1, detail=none, tokenize=ascii, prefix='1 2 3')`;

/** See packed-columns.ts. The indexes spare find/sort-names.ts a walk through all tracks. */
export const ADDED_IN_VERSION_3 = `
  CREATE TABLE packed_columns (name TEXT PRIMARY KEY, cells TEXT NOT NULL, codes BLOB NOT NULL);
  CREATE TABLE changed_tracks (id INTEGER PRIMARY KEY);
  CREATE TRIGGER track_added AFTER INSERT ON tracks BEGIN INSERT OR IGNORE INTO changed_tracks VALUES (new.id); END;
  CREATE TRIGGER track_dropped AFTER DELETE ON tracks BEGIN INSERT OR IGNORE INTO changed_tracks VALUES (old.id); END;
  CREATE INDEX artist_sort_names ON tracks (artist, artistsort) WHERE artistsort NOTNULL;
  CREATE INDEX albumartist_sort_names ON tracks (albumartist, albumartistsort) WHERE albumartistsort NOTNULL;
  CREATE INDEX album_sort_names ON tracks (album, albumsort) WHERE albumsort NOTNULL;`;

/** A track has the id of its record. A folder without a digest has not been read to its end. */
export const INDEX_SCHEMA = `
  CREATE TABLE marks (key TEXT PRIMARY KEY, value) WITHOUT ROWID;
  CREATE TABLE folders (device INTEGER, folder TEXT, digest TEXT, PRIMARY KEY (device, folder)) WITHOUT ROWID;
  CREATE TABLE tracks (
    id INTEGER PRIMARY KEY, stamp TEXT NOT NULL, kind TEXT NOT NULL, format TEXT NOT NULL, bytes INTEGER NOT NULL,
    seconds REAL, bitrate INTEGER, lossless INTEGER NOT NULL, start REAL, stop REAL,
    ${[...TAG_COLUMNS, ...SORT_COLUMNS].map((name) => `${name} TEXT`).join(', ')}
  );
  CREATE INDEX tracks_by_length ON tracks (seconds);
  CREATE TABLE readings (id INTEGER PRIMARY KEY, reading TEXT NOT NULL);
  CREATE TABLE vocabulary (word TEXT PRIMARY KEY) WITHOUT ROWID;
  CREATE VIRTUAL TABLE name_words USING ${FULL_TEXT};
  CREATE VIRTUAL TABLE all_words USING ${FULL_TEXT};
  ${ADDED_IN_VERSION_3}
  PRAGMA user_version = ${INDEX_VERSION};`;
