/** music-metadata gives up on some audiobooks, and takes every AAC track for stereo. */
import type { ByteSource } from '../../../files/byte-source';
import { hasText, readBigEndian } from '../bytes';
import { descendants, type Atom } from '../mp4/atoms';
import { findMovie } from '../mp4/mp4';
import type { StreamFacts } from '../results';

const AAC_PROFILES: Readonly<Record<number, string>> = { 1: 'Main', 2: 'LC', 5: 'HE', 23: 'LD', 29: 'HEv2', 39: 'ELD' };
/** An elementary stream's descriptor, in it that of MPEG-4 audio, and in that the first two bytes of its settings. */
const AAC_SETTINGS = /esds\0{4}\x03[\x80-\xff]{0,3}.{4}\x04[\x80-\xff]{0,3}.\x40.{12}\x05[\x80-\xff]{0,3}.(..)/s;

export function mp4Facts(source: ByteSource, parsed: StreamFacts): StreamFacts {
  const dataOf = (atom: Atom, ...path: string[]): Buffer => {
    const [found] = descendants(source, atom, ...path);
    return found ? source.read(found.dataStart, Math.min(512, found.end - found.dataStart)) : Buffer.alloc(0);
  };
  const media = descendants(source, findMovie(source), 'trak', 'mdia').find((each) =>
    hasText(dataOf(each, 'hdlr'), 8, 'soun'),
  );
  if (!media) return {};
  const [times, description] = [dataOf(media, 'mdhd'), dataOf(media, 'minf', 'stbl', 'stsd')];
  const number = (bytes: Buffer, at: number, length: number): number => readBigEndian(bytes.subarray(at, at + length));
  const seconds =
    times[0] === 1 ? number(times, 24, 8) / number(times, 20, 4) : number(times, 16, 4) / number(times, 12, 4);
  const known = { seconds: parsed.seconds || seconds, sampleRate: parsed.sampleRate || number(description, 40, 2) };

  const settings = AAC_SETTINGS.exec(description.toString('latin1'))?.[1];
  if (settings === undefined) return known;
  const bits = Buffer.from(settings, 'latin1').readUInt16BE(0);
  const [profile, layout] = [AAC_PROFILES[bits >> 11], (bits >> 3) & 15];
  const channels = profile === 'HEv2' ? 2 : layout === 7 ? 8 : layout < 7 ? layout : 0;
  return { ...known, codec: 'AAC', lossless: false, profile, channels };
}
