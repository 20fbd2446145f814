import { audioExtensions, audioExtensionsWithout } from './audio-formats';
import { extensionOf } from './file-names';
import { nameOf } from './paths';

export type FileType = 'image' | 'audio' | 'video' | 'document' | 'archive' | 'other';

const RAW = 'cr2 cr3 crw nef nrw arw sr2 srf dng orf rw2 raf pef srw mrw x3f 3fr iiq raw';
const RAW_EXTENSIONS: ReadonlySet<string> = new Set(RAW.split(' '));

const EXTENSIONS: Readonly<Record<Exclude<FileType, 'other'>, string>> = {
  image: `jpg jpeg jpe jfif png apng gif bmp tif tiff webp heic heif hif avif jxl jp2 svg ico psd xcf tga exr
    ${RAW}`,
  audio: audioExtensions().join(' '),
  video: 'mp4 m4v mov qt mkv webm avi wmv asf mpg mpeg m2v mts m2ts ts vob flv ogv 3gp 3g2 divx rm rmvb mxf',
  document: `pdf txt md rtf doc docx docm xls xlsx xlsm ppt pptx pptm odt ods odp odg pages numbers key epub mobi azw3
    azw djvu xps csv tsv tex html htm eml`,
  archive: 'zip 7z rar tar gz tgz bz2 tbz2 xz txz zst lz lz4 lzma z cab iso dmg cbz cbr cb7 cbt',
};

const TYPES = new Map(
  Object.entries(EXTENSIONS).flatMap(([type, list]) =>
    list.split(/\s+/).map((ext) => [ext, type as FileType] as const),
  ),
);

export function typeOfExtension(extension: string): FileType {
  const lower = extension.toLowerCase();
  return TYPES.get(lower) ?? (lower.startsWith('tar.') ? 'archive' : 'other');
}

export function typeOfPath(path: string): FileType {
  return typeOfExtension(extensionOf(nameOf(path)));
}

/** Whether the name is that of a book or comic that may have a cover. */
export function isBookPath(path: string): boolean {
  return /\.(?:epub|mobi|azw3?|cb[zr7])$/i.test(path);
}

export function extensionsOfType(type: Exclude<FileType, 'other'>): string[] {
  return EXTENSIONS[type].split(/\s+/);
}

/** Whether a camera's RAW files have this extension, which is in lower case. */
export function isRawExtension(extension: string): boolean {
  return RAW_EXTENSIONS.has(extension);
}

/** The kinds of file that commands take. A menu's `when` clause names them as in `extension(audio playlist .txt)`. */
export const EXTENSION_GROUPS = {
  /** Sound that can be decoded. */
  audio: audioExtensionsWithout('notes'),
  encodable: audioExtensions('encodes'),
  /** A whole disc in one file, which may have its cue sheet in a tag. */
  discImage: audioExtensions('cueAudio').filter((extension) => audioExtensions('lossless').includes(extension)),
  /** In an editor, `ts` and `mts` are far more often TypeScript. */
  video: extensionsOfType('video').filter((extension) => !/^m?ts$/.test(extension)),
  commonVideo: 'mp4 m4v mkv webm mov'.split(' '),
  /** Pictures that can be converted. */
  picture: 'jpg jpeg jpe jfif png webp heic heif hif tif tiff gif bmp'.split(' '),
  /** Pictures that have tags. */
  photo: 'jpg jpeg jpe jfif png webp heic heif hif tif tiff avif dng cr2 cr3 nef nrw arw orf rw2 raf pef srw'.split(
    ' ',
  ),
  playlist: ['m3u8', 'm3u', 'pls', 'xspf'],
  table: ['csv', 'tsv'],
};

/** The end of the name of an archive that can be extracted, or of one of its parts. */
export const ARCHIVE_ENDING =
  /(?<=.)(?:\.part\d+\.rar|\.(?:zip|7z|rar|cb[zr7t]|t[gx]z|tbz2?|tzst|tar(?:\.(?:gz|bz2|xz|zst))?|gz|bz2|xz|zst)(?:\.\d{3,4})?|\.[rz]\d\d)$/is;

/** Matches a name that ends in one of these extensions, and captures the extension. */
export function extensionPattern(extensions: readonly string[]): RegExp {
  return new RegExp(`\\.(${[...new Set(extensions)].join('|').replaceAll('+', '\\+')})$`, 'i');
}
