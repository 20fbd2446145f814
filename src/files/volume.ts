import fs from 'node:fs';
import { FolderEntries, FolderReader } from './folder-reader';
import { labelOf, mountHolding } from './mounts';
import type { NameSystem } from './name-rules';
import { joinPath, parentOf } from './paths';
import { realPath } from './real-path';
import { systemPath } from './system-path';

/** What the volume under one folder allows in a name. Plain data, so that it can cross between processes. */
export interface Volume {
  readonly system: NameSystem;
  readonly ignoresCase: boolean;
  /** Whether composed and decomposed spellings are one name. */
  readonly ignoresForm: boolean;
  readonly stableInodes: boolean;
  readonly device: number;
  /** Set for the formats of Windows and of cards, which hold less than a Unix volume. */
  readonly format?: ForeignFormat;
}

export type ForeignFormat = 'fat32' | 'exfat' | 'ntfs' | 'smb';

/** By the magic numbers of statfs(2) on Linux, and by the names that drivers and labels give. */
const FORMATS: Readonly<Record<number | string, ForeignFormat>> = {
  0x4d44: 'fat32',
  0x2011bab0: 'exfat',
  0x5346544e: 'ntfs',
  0x7366746e: 'ntfs',
  0x517b: 'smb',
  0xff534d42: 'smb',
  0xfe534d42: 'smb',
  vfat: 'fat32',
  msdos: 'fat32',
  exfat: 'exfat',
  ntfs: 'ntfs',
  'ntfs-3g': 'ntfs',
  smbfs: 'smb',
};
const FUSE_TYPE = 0x65735546;
const NOT_ASCII = /[^\0-\x7f]/;

/** Two names clash in a folder exactly when their keys are equal. */
export function nameKey(name: string, volume: Pick<Volume, 'ignoresCase' | 'ignoresForm'>): string {
  if (!volume.ignoresCase && !volume.ignoresForm) return name;
  if (!NOT_ASCII.test(name)) return volume.ignoresCase ? name.toLowerCase() : name;
  const composed = volume.ignoresForm ? name.normalize('NFC') : name;
  // Letter by letter, as volumes do: `ß` is not `ss`, and a final sigma is a sigma.
  return volume.ignoresCase ? composed.replace(/./gsu, foldLetter) : composed;
}

/** Whether the volume stores Unix modes and owners. If not, every file shows the same made-up ones. */
export function keepsModes({ system, format }: Volume): boolean {
  return format === undefined && system !== 'windows';
}

function foldLetter(letter: string): string {
  const upper = letter.toUpperCase();
  const folded = (upper.length === letter.length ? upper : letter).toLowerCase();
  return folded.length === letter.length ? folded : letter;
}

/**
 * Finds the rules of an existing folder without writing to it, by asking for one of its entries under another
 * spelling. The operating system says little: Linux mounts FAT cards and macOS has case-sensitive volumes.
 */
export function volumeOf(folder: string, reader = new FolderReader()): Volume {
  const device = fs.statSync(systemPath(folder)).dev;
  const type = volumeType(folder);
  const otherCase = (name: string): string =>
    name.replace(/[a-z]/i, (letter) => (letter < 'a' ? letter.toLowerCase() : letter.toUpperCase()));
  const otherForm = (name: string): string =>
    NOT_ASCII.test(name) ? name.normalize(name === name.normalize('NFC') ? 'NFD' : 'NFC') : name;

  let ignoresCase = probe(folder, entriesOf(folder, reader), otherCase);
  for (let above = folder; ignoresCase === undefined && parentOf(above) !== above;) {
    above = parentOf(above);
    if (fs.statSync(systemPath(above)).dev !== device) break;
    ignoresCase = probe(above, entriesOf(above, reader), otherCase);
  }
  const format = formatOf(folder, type, ignoresCase);
  const system = systemOf(format);
  return {
    system,
    format,
    ignoresCase: ignoresCase ?? system !== 'linux',
    ignoresForm: probe(folder, entriesOf(folder, reader), otherForm) ?? system === 'macos',
    stableInodes: process.platform === 'linux' && system === 'linux' && type !== FUSE_TYPE,
    device,
  };
}

/** The system's number for the kind of file system. */
export function volumeType(folder: string): number {
  try {
    return fs.statfsSync(systemPath(folder)).type >>> 0;
  } catch {
    return 0;
  }
}

function formatOf(folder: string, type: number, ignoresCase: boolean | undefined): ForeignFormat | undefined {
  if (process.platform === 'win32') return undefined;
  if (process.platform === 'linux' && type !== FUSE_TYPE) return FORMATS[type];
  const mount = mountHolding(realPath(folder));
  if (!mount || process.platform === 'darwin') return FORMATS[mount?.type ?? ''];
  // FUSE has one number for all its drivers.
  const { format, serial } = labelOf(mount);
  if (format ?? serial) return FORMATS[format ?? ''];
  // Nearly every disk that is mounted through FUSE has one of these two.
  if (mount.type === 'fuseblk') return ignoresCase ? 'exfat' : 'ntfs';
  return FORMATS[mount.type.replace('fuse.', '')];
}

function systemOf(format: ForeignFormat | undefined): NameSystem {
  if (process.platform === 'win32') return 'windows';
  if (process.platform === 'darwin') return 'macos';
  return format === undefined ? 'linux' : format === 'fat32' || format === 'exfat' ? 'fat' : 'windows';
}

function entriesOf(folder: string, reader: FolderReader): FolderEntries {
  try {
    return reader.read(folder);
  } catch {
    return new FolderEntries();
  }
}

/** Tests whether the folder finds an entry under another spelling. Returns `undefined` if no entry has one to try. */
function probe(folder: string, entries: FolderEntries, respell: (name: string) => string): boolean | undefined {
  for (let at = 0; at < entries.names.length; at++) {
    const name = entries.names[at]!;
    const other = respell(name);
    if (other === name) continue;
    try {
      const found = fs.lstatSync(systemPath(joinPath(folder, other)), { throwIfNoEntry: false });
      return found !== undefined && !entries.has(other);
    } catch {
      continue;
    }
  }
  return undefined;
}
