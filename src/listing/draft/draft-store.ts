/**
 * Stores a draft in several files, so that typing rewrites only a small one: the files as they were read, the layers,
 * and the lines that differ from the files' rows. The last names the others, so that all are from the same moment.
 */
import * as v from 'valibot';
import fs from 'node:fs';
import { randomUUID } from 'node:crypto';
import { joinPath } from '../../files/paths';
import { ProblemError } from '../../files/problem';
import { stateFolder } from '../../files/state-folder';
import { readStored, writeStored } from '../../files/stored-file';
import { longList, objectWith } from '../../files/stored-schemas';
import type { Line } from '../identity/line';
import type { ListedFile, ListingOptions, Snapshot } from '../snapshot';
import { Draft, type DraftState } from './draft';
import { FILE_TABLE, filesOf, tableOf, type FileTable } from './file-table';
import { layersOfFirstVersion } from './first-version';
import { NO_LAYERS, type Layers } from './layers';
import { pack, unpack, type Packed } from './packing';

/**
 * Version 3 added the step that takes companions along, and version 4 further parts of a tag edit, such as chapters.
 * Version 5 stores the files as a table. Versions 2 to 4 are read as they are.
 */
const VERSION = 5;

const USER_DATA_FILE = /^(?:files-|layers-|attachments\.json$)/;

/** A pair stands for a run of unedited lines: the index of its first file, and their count. */
type StoredLine = Line | [start: number, count: number];

type StoredSnapshot = Omit<Snapshot, 'files'> & { readonly files: ListedFile[] | FileTable };

type Layout = Pick<ListingOptions, 'columns' | 'sort'>;

const LINES = longList<StoredLine>((line) =>
  Array.isArray(line)
    ? Number.isInteger(line[0]) && Number.isInteger(line[1])
    : typeof line.text === 'string' && typeof line.file === 'number',
);
const STORED_LINES = v.object({
  version: v.number(),
  /** The name of the file that holds the snapshot. */
  snapshot: v.string(),
  lines: LINES,
  /** The lines at the last save, which the editor gets when it reads the document. */
  saved: LINES,
  /** The names of the files that hold the layers of `lines` and of `saved`, where they have any. */
  layers: v.optional(v.string()),
  savedLayers: v.optional(v.string()),
  /** Present if the draft has no edit, so that reopening its folder need not read the files. */
  clean: v.optional(objectWith<Layout>({})),
});
const SNAPSHOT = v.object({
  snapshot: objectWith<StoredSnapshot>({
    options: v.looseObject({ selection: v.looseObject({}) }),
    root: v.string(),
    columns: v.array(v.looseObject({ source: v.string() })),
    files: v.union([
      longList<ListedFile>(
        ({ id, path, row, stamp }) =>
          typeof id === 'number' && typeof path === 'string' && typeof row === 'string' && Boolean(stamp),
      ),
      FILE_TABLE,
    ]),
    problems: v.array(v.unknown()),
  }),
});
const PACKED = objectWith<Packed>({ value: v.unknown(), shared: v.array(v.unknown()) });
const LAYERS = objectWith<Layers>({
  steps: v.array(v.looseObject({ kind: v.string() })),
  result: v.looseObject({ rows: v.instance(Array), files: v.instance(Map), batch: v.looseObject({}) }),
  tags: v.instance(Map),
});

export class DraftStore {
  readonly folder: string;
  private written?: {
    snapshot: Snapshot;
    name: string;
    /** By file id, its index in the snapshot. */
    indexes: readonly (number | undefined)[];
    saved?: { lines: readonly Line[]; stored: StoredLine[] };
  };

  /** The name of the file on disk for each set of layers. */
  private layerFiles = new Map<Layers, string>();

  constructor(key: string) {
    this.folder = stateFolder('drafts', key);
  }

  get hasContent(): boolean {
    return this.written !== undefined;
  }

  /** Reads the stored draft, if any. Throws a `ProblemError` for one that is damaged or from a newer Tagline. */
  read(): { draft: Draft; saved: DraftState } | undefined {
    const stored = readStored(this.path('lines.json'), VERSION, STORED_LINES);
    if (!stored) return undefined;
    const read = readStored(this.path(stored.snapshot), VERSION, SNAPSHOT)?.snapshot;
    if (!read) throw this.incomplete();
    const snapshot = { ...read, files: Array.isArray(read.files) ? read.files : filesOf(read.root, read.files) };
    this.remember(snapshot, stored.snapshot);
    const [lines, savedLines] = [expand(stored.lines, snapshot.files), expand(stored.saved, snapshot.files)];
    const attached = stored.version === 1 ? readStored(this.path('attachments.json'), 1, PACKED) : undefined;
    const [layers, savedLayers] = attached
      ? layersOfFirstVersion(unpack(attached), snapshot, lines, savedLines)
      : [this.readLayers(stored.layers), this.readLayers(stored.savedLayers)];
    return { draft: new Draft(snapshot, lines, layers), saved: { lines: savedLines, layers: savedLayers } };
  }

  /** Returns the stored draft's layout if it is known to have no edit. It hides errors, which `read` reports. */
  layoutIfClean(): Layout | undefined {
    try {
      return readStored(this.path('lines.json'), VERSION, STORED_LINES)?.clean;
    } catch {
      return undefined;
    }
  }

  /** Stores the draft, and returns whether the snapshot had to be written too. `saved` must not change in place. */
  write(draft: Draft, saved: DraftState): boolean {
    const { snapshot, lines } = draft;
    const previous = this.written;
    if (previous?.snapshot !== snapshot) {
      const name = `files-${randomUUID()}.json`;
      writeStored(this.path(name), VERSION, { snapshot: { ...snapshot, files: tableOf(snapshot) } });
      this.remember(snapshot, name);
    }
    const { name } = this.written!;
    const { columns, sort } = snapshot.options;
    const clean = draft.isClean() ? { columns, sort } : undefined;
    const earlier = this.layerFiles;
    const layerFiles = new Map<Layers, string>();
    for (const layers of new Set([draft.layers, saved.layers])) {
      if (layers !== NO_LAYERS) layerFiles.set(layers, earlier.get(layers) ?? this.writeLayers(layers));
    }
    const stored: Omit<v.InferOutput<typeof STORED_LINES>, 'version'> = {
      snapshot: name,
      lines: this.compact(lines),
      saved: this.compactSaved(saved.lines),
      layers: layerFiles.get(draft.layers),
      savedLayers: layerFiles.get(saved.layers),
      clean,
    };
    writeStored(this.path('lines.json'), VERSION, stored);
    this.layerFiles = layerFiles;
    const needed = [name, ...layerFiles.values()];
    const isNew = previous !== this.written;
    if (isNew || earlier.size !== layerFiles.size || [...earlier.values()].some((old) => !needed.includes(old))) {
      const outdated = fs
        .readdirSync(this.folder)
        .filter((other) => USER_DATA_FILE.test(other) && !needed.includes(other));
      for (const other of outdated) fs.rmSync(this.path(other), { force: true });
    }
    return isNew;
  }

  private readLayers(name: string | undefined): Layers {
    if (name === undefined) return NO_LAYERS;
    const known = [...this.layerFiles].find(([, other]) => other === name)?.[0];
    if (known) return known;
    const packed = readStored(this.path(name), VERSION, PACKED);
    const layers = (packed && unpack(packed)) as Layers;
    if (!v.is(LAYERS, layers)) throw this.incomplete();
    this.layerFiles.set(layers, name);
    return layers;
  }

  private writeLayers(layers: Layers): string {
    const name = `layers-${randomUUID()}.json`;
    writeStored(this.path(name), VERSION, pack(layers));
    return name;
  }

  private incomplete(): ProblemError {
    return new ProblemError('unreadable-state', this.folder, 'This draft is incomplete.');
  }

  private path(name: string): string {
    return joinPath(this.folder, name);
  }

  private remember(snapshot: Snapshot, name: string): void {
    const indexes = new Array<number | undefined>(snapshot.files.length);
    snapshot.files.forEach(({ id }, index) => (indexes[id] = index));
    this.written = { snapshot, name, indexes };
  }

  private compactSaved(lines: readonly Line[]): StoredLine[] {
    const written = this.written!;
    if (written.saved?.lines !== lines) written.saved = { lines, stored: this.compact(lines) };
    return written.saved.stored;
  }

  private compact(lines: readonly Line[]): StoredLine[] {
    const { snapshot, indexes } = this.written!;
    const stored: StoredLine[] = [];
    let run: [number, number] | undefined;
    for (const line of lines) {
      const continues = run && snapshot.files[run[0] + run[1]]?.id === line.file;
      const index = continues ? run![0] + run![1] : indexes[line.file];
      if (index === undefined || line.doubt || snapshot.files[index]!.row !== line.text) {
        stored.push(line);
        run = undefined;
      } else if (continues) run![1]++;
      else stored.push((run = [index, 1]));
    }
    return stored;
  }
}

function expand(stored: readonly StoredLine[], files: readonly ListedFile[]): Line[] {
  return stored.flatMap((line) =>
    Array.isArray(line)
      ? files.slice(line[0], line[0] + line[1]).map(({ id, row }) => ({ text: row, file: id }))
      : line,
  );
}
