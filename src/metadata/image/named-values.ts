/** `<Exif:Name>`: any value by its name. exifr knows the names of the tags and the words for their values. */
import exifr from 'exifr';
import { cleanText } from '../reading/stored-text';
import { localName } from '../reading/xml';
import { asExifSpells, exifField } from './exif-fields';
import type { DirectoryName } from './layout';
import { askPhoto, sidecarCorrection, type PhotoReading } from './photo';
import type { PhotoSources } from './photo-sources';
import { TAG, TYPE } from './tiff/tags';
import { findEntry, type TiffEntry, type Tiff } from './tiff/tiff';

const BLOCKS = { exif: 'exif', main: 'ifd0', gps: 'gps' } as const;
const USER_COMMENT = 0x9286;
const GPS_AREA = 0x1c;
const LARGEST_VALUE = 0x10000;

const loosely = (name: string): string => name.toLowerCase().replace(/[\s_-]/g, '');

/** ExifTool's and the standard's names, where exifr has another. */
const SYNONYMS = new Map([
  ['datetime', 'modifydate'],
  ['datetimedigitized', 'createdate'],
  ['isospeedratings', 'iso'],
  ['photographicsensitivity', 'iso'],
  ['exposurebiasvalue', 'exposurecompensation'],
  ['focallengthin35mmfilm', 'focallengthin35mmformat'],
  ['bodyserialnumber', 'serialnumber'],
  ['cameraownername', 'ownername'],
  ['captionabstract', 'caption'],
  ['provincestate', 'state'],
]);

const numbersByName = new Map(
  [...exifr.tagKeys].map(([block, names]) => [block, new Map([...names].map(([tag, name]) => [loosely(name), tag]))]),
);

/** A value that exifr has still to put into words, as a TIFF structure that holds nothing else. */
interface Untranslated {
  readonly block: Buffer;
  readonly directory: DirectoryName;
}

/** Looks in EXIF, then XMP, then IPTC. `XMP:`, `IPTC:` or `EXIF:` before the name picks one. */
export async function readNamedValue(path: string, name: string): Promise<PhotoReading<string>> {
  const [, group = '', bare = ''] = /^(?:(exif|xmp|iptc)[^:]*:)?(.*)$/s.exec(loosely(name)) ?? [];
  const known = SYNONYMS.get(bare) ?? bare;
  const within = (wanted: string): true | undefined => group === '' || group === wanted || undefined;
  const corrected = group === 'xmp' || group === 'iptc' ? undefined : sidecarCorrection(path, exifField(name)?.name);
  if (corrected) return { value: asExifSpells(name, corrected) };
  const { value, damage } = askPhoto(
    path,
    (from) =>
      (within('exif') && exifValue(from, known)) ??
      (within('xmp') && [...from.xmpProperties].find(([key]) => loosely(localName(key)) === bare)?.[1].join(', ')) ??
      (within('iptc') && from.iptcSets.get(numbersByName.get('iptc')?.get(known) ?? -1)?.join(', ')),
  );
  return { value: typeof value === 'object' ? await translate(value) : value, damage };
}

function exifValue({ exif }: PhotoSources, name: string): string | Untranslated | undefined {
  for (const directoryName of ['exif', 'main', 'gps'] as const) {
    const tag = numbersByName.get(BLOCKS[directoryName])?.get(name) ?? -1;
    for (const directory of exif.directories(directoryName)) {
      const { tiff } = directory;
      const entry = findEntry(directory, tag);
      const bytes = entry && entry.end - entry.start <= LARGEST_VALUE ? tiff.bytes(entry) : undefined;
      if (!entry || !bytes) continue;
      // exifr takes every text for UTF-8.
      if (tag === USER_COMMENT || (directoryName === 'gps' && tag === GPS_AREA))
        return exif.comment(directoryName, tag);
      if (entry.type === TYPE.ascii) return exif.text(directoryName, tag);
      if (tag >= TAG.windowsTitle && tag <= TAG.windowsSubject) return exif.windowsText(tag);
      return { directory: directoryName, block: loneEntry(tiff, directoryName, entry, bytes) };
    }
  }
  return undefined;
}

/** Builds a TIFF with one entry for exifr, which cannot read CR3's blocks or RAW headers and trusts bad offsets. */
function loneEntry(tiff: Tiff, directory: DirectoryName, { tag, type, count }: TiffEntry, bytes: Buffer): Buffer {
  const [short, long] = [(value: number) => tiff.encode(value, 2), (value: number) => tiff.encode(value, 4)];
  const table = (...entry: Buffer[]): Buffer => Buffer.concat([short(1), Buffer.concat(entry, 12), long(0)]);
  const pointer = directory === 'exif' ? TAG.exifPointer : TAG.gpsPointer;
  const head = Buffer.concat([
    Buffer.from(tiff.littleEndian ? 'II' : 'MM'),
    short(42),
    long(8),
    ...(directory === 'main' ? [] : [table(short(pointer), short(TYPE.long), long(1), long(26))]),
  ]);
  const value = bytes.length > 4 ? long(head.length + 18) : bytes;
  return Buffer.concat([head, table(short(tag), short(type), long(count), value), bytes]);
}

async function translate({ block, directory }: Untranslated): Promise<string | undefined> {
  const options = { reviveValues: false, mergeOutput: false, sanitize: false, exif: true, gps: true };
  const parsed: unknown = await exifr.parse(block, options).catch(() => undefined);
  const values: unknown = parsed && Reflect.get(parsed, BLOCKS[directory]);
  return values ? spell(Object.values(values)[0]) : undefined;
}

function spell(value: unknown): string | undefined {
  if (typeof value === 'string') return cleanText(value);
  if (typeof value === 'number') return Number.isFinite(value) ? String(Number(value.toPrecision(10))) : undefined;
  if (value instanceof Uint8Array && value.every((byte) => byte >= 0x20 && byte < 0x7f)) {
    return cleanText(Buffer.from(value).toString());
  }
  const isList = Array.isArray(value) || ArrayBuffer.isView(value);
  return isList ? Object.values(value).slice(0, 64).map(spell).join(' ') : undefined;
}
