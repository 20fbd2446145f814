import fs from 'node:fs';
import { promisify } from 'node:util';
import { Pace, type Control } from './control';
import { matchesStamp, stampOf, type Stamp } from './stamp';
import { openToRead } from './byte-source';
import { systemPath } from './system-path';

const MEGABYTE = 2 ** 20;
const CHUNK = MEGABYTE;
const readAhead = promisify(fs.read);

export interface FileRange {
  readonly path: string;
  /** Default: the whole file. */
  readonly start?: number;
  readonly length?: number;
  readonly expected?: Stamp;
}

/** Streams files of any size through two buffers, with progress in megabytes and Cancel. */
export class ChunkReader {
  private readonly buffers = [Buffer.allocUnsafeSlow(CHUNK), Buffer.allocUnsafeSlow(CHUNK)] as const;
  private readonly pace: Pace;
  private done = 0;

  constructor(
    private readonly activity: string,
    private readonly totalBytes: number,
    control: Control,
  ) {
    this.pace = new Pace(control);
  }

  /** Calls `use` with each chunk, which is valid only during that call. Throws if the file changes while it is read. */
  async read({ path, start = 0, length, expected }: FileRange, use: (chunk: Buffer) => void): Promise<void> {
    const descriptor = openToRead(path);
    try {
      const before = fs.fstatSync(descriptor);
      if (!before.isFile()) throw new Error('it is not a regular file');
      const end = length === undefined ? before.size : start + length;
      const isWhole = await this.pass(descriptor, start, end, use);
      if (!isWhole || !matchesStamp(fs.fstatSync(descriptor), expected ?? stampOf(before), false))
        throw new Error('it changed while it was read');
    } finally {
      fs.closeSync(descriptor);
    }
  }

  /** Reads the next chunk in the background while `use` handles this one. Returns false if the file ends early. */
  private async pass(descriptor: number, start: number, end: number, use: (chunk: Buffer) => void): Promise<boolean> {
    let [current, spare] = this.buffers;
    let count = fs.readSync(descriptor, current, 0, Math.min(CHUNK, end - start), start);
    for (let at = start + count; ; at += count) {
      const next = at < end && count > 0 ? readAhead(descriptor, spare, 0, Math.min(CHUNK, end - at), at) : undefined;
      try {
        use(current.subarray(0, count));
        this.done += count;
      } finally {
        count = next ? (await next).bytesRead : 0;
      }
      if (this.pace.due()) {
        const [done, total] = [Math.floor(this.done / MEGABYTE), Math.ceil(this.totalBytes / MEGABYTE)];
        await this.pace.breathe(`${this.activity} (MB)`, done, total);
      }
      if (count === 0) return at === end;
      [current, spare] = [spare, current];
    }
  }
}

/** Creates a file, and passes `fill` a function that appends to it. */
export async function writeChunks(
  path: string,
  fill: (write: (chunk: Buffer) => void) => Promise<void>,
): Promise<void> {
  const descriptor = fs.openSync(systemPath(path), 'wx');
  try {
    await fill((chunk) => fs.writeFileSync(descriptor, chunk));
  } finally {
    fs.closeSync(descriptor);
  }
}
