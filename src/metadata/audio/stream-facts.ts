import type { ByteSource } from '../../files/byte-source';
import { MetadataError } from '../metadata-error';
import { hasText, readLittleEndian } from './bytes';
import type { AudioFormat } from './detect';
import { findPage, readPage } from './ogg/page';
import { openAudio } from './open';
import type { StreamFacts } from './results';

const TIME_LIMIT_MS = 10_000;
const LARGEST_OGG_PAGE = 65_307;

/** How music-metadata knows each format that it reads, and the codec where the format settles that. */
const KNOWN: Readonly<
  Record<AudioFormat, { readonly mime?: string; readonly codec?: string; readonly lossless?: true }>
> = {
  mp3: { mime: 'audio/mpeg' },
  aac: { mime: 'audio/mpeg', codec: 'AAC' },
  flac: { mime: 'audio/flac', codec: 'FLAC', lossless: true },
  ogg: { mime: 'audio/ogg' },
  mp4: { mime: 'audio/mp4' },
  wma: { mime: 'audio/ms-wma', codec: 'WMA' },
  wav: { mime: 'audio/wav' },
  aiff: { mime: 'audio/aiff' },
  dsf: { mime: 'audio/dsf', codec: 'DSD', lossless: true },
  ape: { mime: 'audio/ape', codec: "Monkey's Audio", lossless: true },
  wavpack: { mime: 'audio/wavpack', codec: 'WavPack' },
  musepack: { mime: 'audio/musepack', codec: 'Musepack' },
  optimfrog: { codec: 'OptimFROG' },
  tak: { codec: 'TAK', lossless: true },
  tta: { codec: 'TTA', lossless: true },
};

/** Empty for a file that is not audio. Of a damaged stream, what could be made out. Keep the source open until it ends. */
export async function readStreamFacts(source: ByteSource, timeLimit = TIME_LIMIT_MS): Promise<StreamFacts> {
  const file = openAudio(source);
  if (!file) return {};
  const { format, start, end } = file;
  const stream: ByteSource = {
    size: end - start,
    read: (at, length) => source.read(start + at, Math.min(length, end - start - at)),
  };
  const { mime, ...settled } = KNOWN[format];
  let facts = headerFacts(format, stream.read(0, 32));
  if (mime) {
    const { parseStream } = await import('./stream-parser');
    const deadline = performance.now() + timeLimit;
    facts = await parseStream(stream, mime, deadline, false);
    if (format === 'ogg') facts = { ...facts, seconds: oggSeconds(stream, facts) ?? facts.seconds };
    // Without a header that tells it, the length is known only by counting frames.
    else if (facts.codec && !facts.seconds) facts = { ...facts, ...(await parseStream(stream, mime, deadline, true)) };
    if (!facts.codec && performance.now() > deadline) {
      throw new MetadataError('limit', `its audio could not be made out in ${timeLimit / 1000} seconds`);
    }
  }
  const average = facts.seconds ? (stream.size * 8) / facts.seconds : undefined;
  const all = { ...facts, ...settled, bitrate: Math.round(facts.bitrate || average || 0) };
  return Object.fromEntries(
    Object.entries(all).filter(([, value]) => value === false || (value && value !== Infinity)),
  );
}

/** The two formats that music-metadata does not read have all this in their first bytes. */
function headerFacts(format: AudioFormat, head: Buffer): StreamFacts {
  const number = (at: number, length: number): number => readLittleEndian(head.subarray(at, at + length));
  if (format === 'tta') {
    const sampleRate = number(10, 4);
    return { channels: number(6, 2), bitsPerSample: number(8, 2), sampleRate, seconds: number(14, 4) / sampleRate };
  }
  if (format !== 'optimfrog') return {};
  const [channels, sampleRate] = [number(15, 1) + 1, number(16, 4)];
  return {
    channels,
    sampleRate,
    bitsPerSample: 8 * Math.min(4, 1 + (number(14, 1) >> 1)),
    seconds: number(8, 6) / channels / sampleRate,
  };
}

/** From the position on the last page, where music-metadata would read every page. */
function oggSeconds(stream: ByteSource, { sampleRate }: StreamFacts): number | undefined {
  const first = readPage(stream, 0);
  if (!first || !sampleRate) return undefined;
  let samples: number | undefined;
  for (
    let page = findPage(stream, Math.max(0, stream.size - 2 * LARGEST_OGG_PAGE));
    page;
    page = findPage(stream, page.end)
  ) {
    const position = page.header.readBigInt64LE(6);
    if (page.serial === first.serial && position >= 0) samples = Number(position);
  }
  const head = stream.read(first.dataStart, 12);
  if (samples === undefined || hasText(head, 1, 'theora')) return undefined;
  // Opus counts at 48 kHz whatever was encoded, and begins with samples to skip.
  return hasText(head, 0, 'OpusHead')
    ? Math.max(0, samples - readLittleEndian(head.subarray(10))) / 48_000
    : samples / sampleRate;
}
