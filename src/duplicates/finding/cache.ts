/**
 * Caches the measures of files, in one log for each kind of measure. Records are only ever appended, so that two
 * searches can run at once and one that is killed loses only its last moments.
 */
import fs from 'node:fs';
import { withSource, type ByteSource } from '../../files/byte-source';
import { parentOf } from '../../files/paths';
import { stateFolder } from '../../files/state-folder';
import { checkVersion } from '../../files/stored-file';
import { errorCode } from '../../files/system-error';
import type { Identity } from './identity';
import { quickHash } from './quick-hash';

export type Value = number | string | Uint8Array;

export interface CacheKind {
  readonly name: string;
  /** Whether the measure can change while size and time stay, as when tags are written and the time is put back. */
  readonly followsEveryWrite: boolean;
  /** A log beyond this many bytes is cut down to what the search at hand uses. */
  readonly largest?: number;
}

const VERSION = 1;
const SIGNATURE = 'TLDC';
const FILE_HEAD = 8;
/** A record: its checksum, its length, the file's four numbers, the value's type, and the value. */
const [LENGTH_AT, IDENTITY_AT, TYPE_AT, VALUE_AT] = [4, 8, 40, 41];
const [NUMBER, TEXT, BYTES] = [0, 1, 2];
const LARGEST = 128 * 2 ** 20;
const WINDOW = 2 ** 16;
const FLUSH_BYTES = 2 ** 20;
const FLUSH_MS = 5000;

export function cacheFolder(): string {
  return stateFolder('duplicates', 'cache');
}

export function clearCache(): void {
  fs.rmSync(cacheFolder(), { recursive: true, force: true });
}

export class MeasureCache {
  private readonly path: string;
  private readonly values = new Map<Identity, Value>();
  private waiting = Buffer.alloc(0);
  private view = new DataView(this.waiting.buffer);
  private filled = 0;
  private flushed = performance.now();

  constructor(private readonly kind: CacheKind) {
    this.path = `${cacheFolder()}/${kind.name}`;
  }

  /** Reads what is known of these files. Throws if the log cannot be read, or is a newer Tagline's. */
  load(files: readonly Identity[]): void {
    let size = 0;
    let sound = 0;
    try {
      withSource(this.path, (source) => ([size, sound] = [source.size, this.read(source, files)]));
    } catch (error) {
      if (errorCode(error) !== 'ENOENT') throw error;
    }
    if (sound === 0 || size > (this.kind.largest ?? LARGEST)) this.startAnew();
    else if (sound < size) fs.truncateSync(this.path, sound);
  }

  /** Returns what `load` found. */
  get(file: Identity): Value | undefined {
    return this.values.get(file);
  }

  set(file: Identity, value: Value): void {
    const length = typeof value === 'number' ? 8 : Buffer.byteLength(value);
    if (this.filled + VALUE_AT + length > this.waiting.length) {
      this.flush();
      if (VALUE_AT + length > this.waiting.length) {
        this.waiting = Buffer.alloc(FLUSH_BYTES + length);
        this.view = new DataView(this.waiting.buffer);
      }
    }
    const { waiting, view, filled: at } = this;
    this.filled += VALUE_AT + length;
    view.setUint32(at + LENGTH_AT, VALUE_AT + length, true);
    view.setFloat64(at + IDENTITY_AT, file.inode, true);
    view.setFloat64(at + IDENTITY_AT + 8, file.modified, true);
    view.setFloat64(at + IDENTITY_AT + 16, file.size, true);
    view.setFloat64(at + IDENTITY_AT + 24, this.timeOf(file), true);
    waiting[at + TYPE_AT] = typeof value === 'number' ? NUMBER : typeof value === 'string' ? TEXT : BYTES;
    if (typeof value === 'number') view.setFloat64(at + VALUE_AT, value, true);
    else if (typeof value === 'string') waiting.write(value, at + VALUE_AT);
    else waiting.set(value, at + VALUE_AT);
    view.setUint32(at, quickHash(waiting, at + LENGTH_AT, this.filled), true);
  }

  /** Whether enough time has passed that records should not wait any longer. */
  get isDue(): boolean {
    return performance.now() > this.flushed + FLUSH_MS;
  }

  flush(): void {
    const records = this.waiting.subarray(0, this.filled);
    [this.filled, this.flushed] = [0, performance.now()];
    if (records.length > 0) fs.appendFileSync(this.path, records);
  }

  private timeOf(file: Identity): number {
    return this.kind.followsEveryWrite ? file.changed : file.created;
  }

  /** Reads the log, and returns how many of its bytes are valid. */
  private read(source: ByteSource, files: readonly Identity[]): number {
    const head = source.read(0, FILE_HEAD);
    if (head.length < FILE_HEAD || head.toString('latin1', 0, 4) !== SIGNATURE) return 0;
    checkVersion(this.path, { version: head.readUInt32LE(4) }, VERSION);
    // On a volume without inodes, two files may well have the same size and time, so they are not looked up.
    const wanted = new Map(
      files.filter(({ inode }) => inode !== 0).map((file) => [keyOf(file.inode, file.modified), file]),
    );
    let window = head;
    let [at, windowStart] = [FILE_HEAD, 0];
    while (at + VALUE_AT <= source.size) {
      if (at + VALUE_AT > windowStart + window.length) [window, windowStart] = [source.read(at, WINDOW), at];
      const from = at - windowStart;
      const length = window.readUInt32LE(from + LENGTH_AT);
      if (length < VALUE_AT || at + length > source.size) break;
      const numberAt = (place: number): number => window.readDoubleLE(from + IDENTITY_AT + 8 * place);
      const file = wanted.get(keyOf(numberAt(0), numberAt(1)));
      const isUnchanged = file?.inode === numberAt(0) && file.modified === numberAt(1) && file.size === numberAt(2);
      if (isUnchanged && this.timeOf(file) === numberAt(3)) {
        const record = source.read(at, length);
        if (record.readUInt32LE() !== quickHash(record, LENGTH_AT)) break;
        this.values.set(file, valueOf(record));
      }
      at += length;
    }
    return at;
  }

  private startAnew(): void {
    const head = Buffer.alloc(FILE_HEAD, SIGNATURE);
    head.writeUInt32LE(VERSION, 4);
    fs.mkdirSync(parentOf(this.path), { recursive: true, mode: 0o700 });
    fs.writeFileSync(this.path, head);
    for (const [file, value] of this.values) this.set(file, value);
  }
}

function valueOf(record: Buffer): Value {
  if (record[TYPE_AT] === NUMBER) return record.readDoubleLE(VALUE_AT);
  return record[TYPE_AT] === TEXT ? record.toString('utf8', VALUE_AT) : new Uint8Array(record.subarray(VALUE_AT));
}

/** Returns a key that is always the same for one file, and hardly ever for two. */
function keyOf(inode: number, modified: number): number {
  return inode * Math.PI + modified;
}
