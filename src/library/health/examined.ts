/** The audio tracks as the checks see them. */
import { groupBy } from '../../files/groups';
import { sortNaturally } from '../../files/natural-order';
import { joinPath } from '../../files/paths';
import { releaseFolderOf } from '../../sets/release-folders';
import { devicesById } from '../devices/device-list';
import { columnOf, groupByColumns, textOfCell, type Column, type ColumnName } from '../find/columns';
import { TAG_COLUMNS } from '../store/index-schema';
import type { LibraryStore } from '../store/store';
import { fromStored } from '../store/stored-path';
import type { Finding } from '../types';

export type Field = (typeof TAG_COLUMNS)[number];

/** The tracks of one folder, including those in its disc folders. */
export interface FolderTracks {
  readonly folder: string;
  readonly ids: readonly number[];
}

/** A finding whose paths and fixes are worked out only if it is shown. */
export interface LazyFinding {
  /** The text by which findings are sorted. */
  readonly key: string;
  readonly describe: Describe;
}

export type Describe = () => Omit<Finding, 'kind'>;

export type FolderCheck = (folder: FolderTracks) => Describe[];

export interface ExaminedTracks {
  /** In no particular order. */
  readonly folders: readonly FolderTracks[];
  /** A column is loaded when a check first asks for it. */
  readonly column: (name: ColumnName) => Column;
  /** A field's stored value, or an empty string. */
  readonly value: (id: number, field: Field) => string;
  readonly pathOf: (id: number) => string;
  readonly pathsOf: (ids: readonly number[]) => string[];
  /** Whether a track is part of a file. Its tags are then in a cue sheet, so no fix is proposed for it. */
  readonly isPart: (id: number) => boolean;
}

export function examine(store: LibraryStore, ids: readonly number[]): ExaminedTracks {
  const devices = devicesById(store);
  const columns: Partial<Record<ColumnName, Column>> = {};
  const column = (name: ColumnName): Column => (columns[name] ??= columnOf(store, name, ids));
  const text = (id: number, name: ColumnName): string => textOfCell(column(name).of(id));
  const folderOf = (id: number): string =>
    joinPath(devices.get(Number(text(id, 'device')))?.path ?? '', fromStored(text(id, 'folder')));
  const pathOf = (id: number): string => joinPath(folderOf(id), fromStored(text(id, 'name')));
  const folders = new Map<string, number[]>();
  for (const group of groupByColumns(ids, [column('device'), column('folder')])) {
    const folder = releaseFolderOf(folderOf(group[0]!));
    folders.set(folder, folders.get(folder)?.concat(group) ?? group);
  }
  return {
    folders: Array.from(folders, ([folder, ids]) => ({ folder, ids })),
    column,
    value: text,
    pathOf,
    pathsOf: (some) => sortNaturally([...new Set(some.map(pathOf))], String),
    isPart: (id) => text(id, 'part') !== '0',
  };
}

/** Groups items by key, with the largest group first. */
export function tally<Item>(items: readonly Item[], keyOf: (item: Item) => string): [value: string, items: Item[]][] {
  const groups = groupBy(items, keyOf);
  return [...groups].sort((one, other) => other[1].length - one[1].length);
}
