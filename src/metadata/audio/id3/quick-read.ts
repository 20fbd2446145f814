/**
 * Most of a large collection is MP3 with an orderly tag, of which a few plain fields are wanted. This reads those
 * without building the tag, in half the time, and gives up at anything out of the ordinary.
 */
import type { ByteSource } from '../../../files/byte-source';
import { hasText, isAllZeros, latin1 } from '../../reading/bytes';
import type { TagValues } from '../../tag-edit';
import { AUDIO_FIELDS } from '../field-table';
import { readSyncSafe } from './frame';
import { LATIN1, splitBody, textParts, UTF8 } from './frame-body';
import { HEADER, READ_SIZE } from './walk';

/** The fields whose frame holds just their text, with its id as a number. */
const PLAIN_FIELDS = new Map(
  AUDIO_FIELDS.flatMap(({ name, type, keys }) => {
    const id = keys?.id3v2?.[0] ?? '';
    return type === 'text' && name !== 'genre' && /^T...$/.test(id) ? [[name, latin1(id).readInt32BE(0)]] : [];
  }),
);

const isIdLetter = (byte = 0): boolean => (byte >= 0x41 && byte <= 0x5a) || (byte >= 0x30 && byte <= 0x39);

/** The values in the body of a text frame. One value in ASCII, the usual case, is taken without splitting the body. */
function textsIn(bytes: Buffer, start: number, end: number): string[] {
  let at = start + 1;
  while (at < end && bytes[at]! > 0 && bytes[at]! < 0x80) at++;
  const isWhole = at === end || (at === end - 1 && bytes[at] === 0);
  if (isWhole && at > start + 1 && (bytes[start] === LATIN1 || bytes[start] === UTF8))
    return [bytes.toString('latin1', start + 1, at)];
  return [...new Set(textParts(splitBody('T', bytes.subarray(start, end)) ?? []).filter(Boolean))];
}

/** Reads the named fields. Returns `undefined` unless each is present exactly once. */
export function quickRead(source: Pick<ByteSource, 'read'>, names: readonly string[]): TagValues | undefined {
  const ids = names.map((name) => PLAIN_FIELDS.get(name));
  if (ids.includes(undefined)) return undefined;
  let bytes = source.read(0, READ_SIZE);
  const version = bytes[3];
  if (bytes.length < HEADER || !hasText(bytes, 0, 'ID3') || (version !== 3 && version !== 4)) return undefined;
  if (bytes[5] !== 0 || bytes.readUInt32BE(6) & 0x80808080) return undefined;
  const end = HEADER + readSyncSafe(bytes, 6);

  const values: Record<string, string[]> = {};
  let [at, start] = [HEADER, 0];
  while (at + HEADER <= end) {
    if (at + HEADER > start + bytes.length) bytes = source.read((start = at), READ_SIZE);
    const offset = at - start;
    if (offset + HEADER > bytes.length) return undefined;
    if (bytes[offset] === 0) break;
    for (let letter = 0; letter < 4; letter++) if (!isIdLetter(bytes[offset + letter])) return undefined;
    const size = version === 4 ? readSyncSafe(bytes, offset + 4) : bytes.readUInt32BE(offset + 4);
    const name = names[ids.indexOf(bytes.readInt32BE(offset))];
    at += HEADER + size;
    if (name === undefined) continue;
    if (values[name] || bytes[offset + 9] !== 0 || at > start + bytes.length) return undefined;
    values[name] = textsIn(bytes, offset + HEADER, at - start);
  }
  if (at > end || end - at > 32 * READ_SIZE || !names.every((name) => values[name]?.length)) return undefined;
  if (end >= start + bytes.length) bytes = source.read((start = at), end - at + 1);
  const isMpeg = bytes[end - start] === 0xff;
  return isMpeg && isAllZeros(bytes.subarray(at - start, end - start)) ? values : undefined;
}
