/**
 * Makes the bodies of new frames. node-id3 encodes what it gets right: pictures, ratings and single texts in UTF-16.
 * It has no other encoding and glues several values together, so the rest is put together here.
 */
import NodeID3 from 'node-id3';
import { beforeZero, fitsLatin1, latin1 } from '../bytes';
import { pictureExtension, pictureNumber, type StoredPicture } from '../picture';
import type { Frame, Version } from './frame';
import { isTextFrame, joinBody, UTF16 } from './frame-body';

/** The tag's header and the frame's, which node-id3 always writes as ID3v2.3. */
const HEADERS = 20;

function libraryBody(id: string, value: unknown): Buffer {
  return NodeID3.create({ [id]: value }).subarray(HEADERS);
}

/** `name` is what follows the id in the key. `undefined` if no such frame can hold these values. */
export function encodeBodies(
  id: string,
  name: string,
  values: readonly string[],
  encoding: number,
  old: Frame | undefined,
): Buffer[] | undefined {
  const [value = ''] = values;
  const suitsLibrary = encoding === UTF16 && values.length === 1 && id.length === 4;
  if (id === 'TXXX') {
    return [suitsLibrary ? libraryBody(id, { description: name, value }) : joinBody([name, ...values], encoding)];
  }
  if (id === 'COMM' || id === 'USLT') {
    const [, shortText = name, code = 'eng'] = /^(.*):([\0-\xff]{0,3})$/s.exec(name) ?? [];
    const language = code.padEnd(3, '\0');
    // Lyrics are one text by the standard, and readers stop at a zero.
    const texts = id === 'USLT' ? [values.join('\n')] : values;
    return [
      suitsLibrary
        ? libraryBody(id, { language, shortText, text: value })
        : joinBody([latin1(language), shortText, ...texts], encoding),
    ];
  }
  if (id === 'WXXX') return values.length === 1 ? [joinBody([name, addressBytes(value)], encoding)] : undefined;
  if (id === 'POPM' || id === 'UFID') {
    if (values.length > 1 || !fitsLatin1(name + value)) return undefined;
    return id === 'POPM' ? ratingBodies(name, value, old) : [latin1(`${name}\0${value}`)];
  }
  if (name !== '') return undefined;
  if (isTextFrame(id)) return [suitsLibrary && id[0] === 'T' ? libraryBody(id, value) : joinBody(values, encoding)];
  return id.startsWith('W') ? values.map(addressBytes) : undefined;
}

/** An address is always Latin-1, so other characters are spelled as browsers do. */
function addressBytes(address: string): Buffer {
  return latin1(address.replace(/[^\0-\x7f]+/g, encodeURIComponent));
}

function ratingBodies(email: string, value: string, old: Frame | undefined): Buffer[] | undefined {
  const rating = Number(value);
  if (!/^\d+$/.test(value) || rating > 255) return undefined;
  if (!old && email !== '') return [libraryBody('POPM', { email, rating, counter: 0 })];
  return [Buffer.concat([latin1(`${email}\0`), Buffer.of(rating), playCounter(old)])];
}

/** What a rating frame holds after the rating. */
export function playCounter(frame: Frame | undefined): Buffer {
  const body = frame?.body() ?? Buffer.alloc(0);
  return body.subarray(beforeZero(body).length + 2);
}

export function encodePictureBody(picture: StoredPicture, version: Version, encoding: number): Buffer {
  const { mime, description, bytes } = picture;
  const kind = pictureNumber(picture.kind);
  if (version > 2 && (description === '' || encoding === UTF16)) {
    return libraryBody('APIC', { mime, type: { id: kind }, description, imageBuffer: bytes });
  }
  const format = version === 2 ? pictureExtension(mime).toUpperCase().slice(0, 3) : `${mime}\0`;
  return joinBody([latin1(format), Buffer.of(kind), description, bytes], encoding);
}
