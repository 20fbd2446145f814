import { NO_FILE, type Line } from '../identity/line';
import { LineTracker } from '../identity/line-tracker';
import type { FoundFile, ListedFile, ListingOptions, Snapshot } from '../snapshot';
import { isBlank, targetOf } from '../text/row';
import { mergeAttachments, type Attachment, type OwnedParts } from './attachments';

/** The lines of a listing that nobody has edited. The text ends in a line break, so the last line is empty. */
export function originalLines({ files }: Snapshot): Line[] {
  return [...files.map(({ id, row }) => ({ text: row, file: id })), { text: '', file: NO_FILE }];
}

export function withIds(found: Snapshot<FoundFile>): Snapshot {
  return { ...found, files: found.files.map((file, id) => ({ ...file, id })) };
}

/** A listing without its editor: the files as they were read, the lines as they are now, and what is attached. */
export class Draft {
  readonly tracker: LineTracker<ListingOptions>;
  readonly owners = new Map<string, OwnedParts>();
  private current!: Snapshot;
  private byId = new Map<number, ListedFile>();
  /** Also of files that have left the listing, as an undo may bring their lines back. */
  private ids = new Map<string, number>();
  private nextId = 0;

  constructor(snapshot: Snapshot, lines: readonly Line[] = originalLines(snapshot)) {
    this.snapshot = snapshot;
    for (const { file } of lines) this.nextId = Math.max(this.nextId, file + 1);
    this.tracker = new LineTracker(lines, (text) => {
      const file = this.fileByPath(targetOf(this.current.root, text));
      return file && { text: file.row, file: file.id };
    });
  }

  get snapshot(): Snapshot {
    return this.current;
  }

  set snapshot(snapshot: Snapshot) {
    this.current = snapshot;
    this.byId = new Map(snapshot.files.map((file) => [file.id, file]));
    for (const { path, id } of snapshot.files) {
      this.ids.set(path, id);
      this.nextId = Math.max(this.nextId, id + 1);
    }
  }

  get lines(): readonly Line[] {
    return this.tracker.lines;
  }

  file(id: number): ListedFile | undefined {
    return this.byId.get(id);
  }

  fileByPath(path: string): ListedFile | undefined {
    const file = this.byId.get(this.ids.get(path) ?? NO_FILE);
    return file?.path === path ? file : undefined;
  }

  /** `undefined` for a blank line too. */
  fileAt(index: number): ListedFile | undefined {
    const line = this.lines[index];
    return line && !isBlank(line.text) ? this.byId.get(line.file) : undefined;
  }

  /** Tells where a batch has put the files; `undefined` for one that it removed. */
  follow(pathAfter: (path: string) => string | undefined): void {
    const moved = [...this.ids].map(([path, id]) => [path, pathAfter(path), id] as const);
    // A moved file may have taken the path of one that left long ago, so the moved ones are set last.
    this.ids = new Map(moved.filter(([path, after]) => path === after).map(([path, , id]) => [path, id]));
    for (const [path, after, id] of moved) if (after !== undefined && after !== path) this.ids.set(after, id);
  }

  /** Gives files that were read anew the ids they had. */
  identify(found: Snapshot<FoundFile>): Snapshot {
    return { ...found, files: found.files.map((file) => ({ ...file, id: this.ids.get(file.path) ?? this.nextId++ })) };
  }

  partsOf(owner: string): OwnedParts {
    let parts = this.owners.get(owner);
    if (!parts) this.owners.set(owner, (parts = { files: new Map() }));
    return parts;
  }

  /** What all owners have attached to a file, in the order of their names. */
  attached(id: number): Attachment | undefined {
    if (this.owners.size === 0) return undefined;
    let merged: Attachment | undefined;
    for (const owner of this.owners.size > 1 ? [...this.owners.keys()].sort() : this.owners.keys()) {
      const attachment = this.owners.get(owner)!.files.get(id);
      if (attachment) merged = merged ? mergeAttachments(merged, attachment) : attachment;
    }
    return merged;
  }

  hasAttachments(): boolean {
    return [...this.owners.values()].some(({ files, batch }) => files.size > 0 || batch?.changes?.length);
  }

  /** Whether the text is exactly as it was read, with nothing attached. */
  isClean(): boolean {
    const { files } = this.current;
    const isOriginal = ({ text, file }: Line, at: number): boolean =>
      files[at] ? files[at].id === file && files[at].row === text : text === '';
    return !this.hasAttachments() && this.lines.length >= files.length && this.lines.every(isOriginal);
  }
}
