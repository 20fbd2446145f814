/** Keeps the code that V8 compiled from a bundle for later runs. Compiling is most of a start. Nothing here throws. */
import fs from 'node:fs';
import path from 'node:path';
import type { Script } from 'node:vm';
import zlib from 'node:zlib';

const CHECKSUM_BYTES = 4;

/**
 * Has V8 optimize only code that runs for long. Where threads keep every core busy, Node 20's optimizer otherwise takes as
 * much processor time as they do. Call it before a bundle is loaded. Later versions of V8 lack the flag.
 */
export async function optimizeLater(): Promise<void> {
  if (!process.versions.v8.startsWith('11.')) return;
  (await import('node:v8')).setFlagsFromString('--interrupt-budget=1000000');
  // V8 refuses code that was compiled under other flags, so this process and its threads keep theirs apart.
  process.env.TAGLINE_COMPILED_AS = 'later';
}

export class CompiledCode {
  /** Node before 20.15 has no `crc32`, and compiles at every start. */
  private readonly folder = 'crc32' in zlib ? cacheFolder() : undefined;
  private readonly sourceChecksum: number;

  constructor(source: Buffer) {
    this.sourceChecksum = this.folder ? zlib.crc32(source) : 0;
  }

  read(use: string): Buffer | undefined {
    if (!this.folder) return undefined;
    try {
      const stored = fs.readFileSync(fileIn(this.folder, use));
      const code = stored.subarray(0, -CHECKSUM_BYTES);
      return stored.readUInt32LE(code.length) === this.checksumOf(code) ? code : undefined;
    } catch {
      return undefined;
    }
  }

  /** Needs no temporary file and no lock: a file that is cut short, or mixed from two writers, fails its checksum. */
  write(use: string, script: Script): void {
    if (!this.folder) return;
    try {
      const [code, checksum] = [script.createCachedData(), Buffer.alloc(CHECKSUM_BYTES)];
      checksum.writeUInt32LE(this.checksumOf(code));
      fs.writeFileSync(fileIn(this.folder, use), Buffer.concat([code, checksum]), { mode: 0o644 });
    } catch {
      // The next start is only slower.
    }
  }

  /** V8 checks only its own version and the source's length, and would run damaged or outdated code. */
  private checksumOf(code: Buffer): number {
    return zlib.crc32(code, this.sourceChecksum);
  }
}

function fileIn(folder: string, use: string): string {
  const flags = process.env.TAGLINE_COMPILED_AS === 'later' ? '-later' : '';
  return path.join(folder, `${use}-${process.versions.v8}${flags}-${process.arch}.cache`);
}

/** The bundle's own folder, so that the code is uninstalled with it. If that is read-only, the user's cache. */
function cacheFolder(): string | undefined {
  try {
    fs.accessSync(__dirname, fs.constants.W_OK);
    return __dirname;
  } catch {
    return userCacheFolder();
  }
}

function userCacheFolder(): string | undefined {
  const { XDG_CACHE_HOME, LOCALAPPDATA, HOME } = process.env;
  const caches = XDG_CACHE_HOME || LOCALAPPDATA || (HOME && path.join(HOME, '.cache'));
  if (!caches) return undefined;
  try {
    const folder = path.join(caches, 'tagline', 'compiled');
    fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
    // `sudo` may keep another user's home, and that user must not choose the code that runs.
    return fs.statSync(folder).uid === (process.getuid?.() ?? 0) ? folder : undefined;
  } catch {
    return undefined;
  }
}
