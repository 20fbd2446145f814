/** Pictures in the formats that ffmpeg cannot write, built from their layouts. */

export const be = (value: number, size = 4): Buffer => Buffer.from(value.toString(16).padStart(size * 2, '0'), 'hex');
export const le = (value: number, size = 4): Buffer => be(value, size).reverse();
export const bytes = (...parts: (string | Uint8Array)[]): Buffer =>
  Buffer.concat(parts.map((part) => (typeof part === 'string' ? Buffer.from(part, 'latin1') : part)));

export function box(type: string, ...parts: (string | Uint8Array)[]): Buffer {
  const content = type.length > 4 ? bytes('uuid', Buffer.from(type, 'hex'), ...parts) : bytes(type, ...parts);
  return bytes(be(content.length + 4), content);
}

/** Text, numbers, bytes, a directory below, or the offset of some bytes. */
type Value = string | number | number[] | Buffer | { directory: Entries } | { offsetOf: Buffer };
export type Entries = Readonly<Record<number, Value>>;

/** A little-endian TIFF structure. `head` is what stands before the first directory. */
export function tiff(entries: Entries, head = bytes('II*\0', le(8))): Buffer {
  const parts = [head];
  const append = (part: Buffer): number => {
    const start = parts.reduce((sum, { length }) => sum + length, 0);
    parts.push(part, Buffer.alloc(part.length % 2));
    return start;
  };
  const directory = (listed: Entries): number => {
    const table = Buffer.alloc(6 + 12 * Object.keys(listed).length);
    const start = append(table);
    table.writeUInt16LE(Object.keys(listed).length);
    Object.entries(listed).forEach(([tag, value], index) => {
      const [type, data] =
        typeof value === 'string'
          ? [2, bytes(value, '\0')]
          : Buffer.isBuffer(value)
            ? [7, value]
            : typeof value === 'number' || Array.isArray(value)
              ? [4, bytes(...[value].flat().map((number) => le(number)))]
              : [4, le('directory' in value ? directory(value.directory) : append(value.offsetOf))];
      const count = le(type === 4 ? data.length / 4 : data.length);
      bytes(le(Number(tag), 2), le(type, 2), count, data.length > 4 ? le(append(data)) : data).copy(
        table,
        2 + 12 * index,
      );
    });
    return start;
  };
  directory(entries);
  return Buffer.concat(parts);
}

export function withExif(jpeg: Buffer, block: Buffer): Buffer {
  return bytes('\xff\xd8\xff\xe1', be(block.length + 8, 2), 'Exif\0\0', block, jpeg.subarray(2));
}

export const TAKEN = '2022:03:05 00:30:07';
const TIMES = { 0x9003: TAKEN, 0x9004: TAKEN };
const camera = (make: string, exif: Entries = {}): Entries => ({
  0x10f: make,
  0x110: 'Model 7',
  0x112: 6,
  0x132: TAKEN,
  0x13b: 'Harbour Studio',
  0x8769: { directory: { ...TIMES, ...exif } },
});
const SENSOR = { 0xfe: 0, 0x100: 6000, 0x101: 4000, 0x106: 32803, 0x111: { offsetOf: Buffer.alloc(64, 7) }, 0x117: 64 };

/** Each shows as 4000 by 6000, and holds `jpeg` as its preview. */
export function rawFiles(jpeg: Buffer): Record<string, Buffer> {
  const thumbnail = { 0xfe: 1, 0x100: 160, 0x101: 120, 0x201: { offsetOf: jpeg }, 0x202: jpeg.length };
  const below = { ...thumbnail, 0x14a: { directory: SENSOR } };
  const stated = { 0xa002: 6000, 0xa003: 4000 };
  const withCamera = (make: string): Buffer => withExif(jpeg, tiff(camera(make)));
  const olympusNotes = tiff(
    { 0x2020: { directory: { 0x101: { offsetOf: jpeg }, 0x102: jpeg.length } } },
    bytes('OLYMPUS\0II\x03\0'),
  );
  const fuji = withCamera('FUJIFILM');
  const { 0x8769: _, ...canon } = camera('Canon');
  return {
    nef: tiff({ ...camera('NIKON CORPORATION'), ...below }),
    arw: tiff({ ...camera('SONY', stated), ...thumbnail, 0x14a: { directory: { ...SENSOR, 0x100: 6048 } } }),
    dng: tiff({
      ...camera('Leica'),
      ...below,
      0xc612: bytes('\x01\x04\0\0'),
      0x14a: { directory: { ...SENSOR, 0x100: 6016, 0xc620: [6000, 4000] } },
    }),
    cr2: tiff(
      { ...camera('Canon', stated), 0x103: 6, 0x111: { offsetOf: jpeg }, 0x117: jpeg.length },
      bytes('II*\0', le(16), 'CR\x02\0', le(0)),
    ),
    orf: tiff({ ...camera('OLYMPUS', { 0x927c: olympusNotes }), 0x100: 6000, 0x101: 4000 }, bytes('IIRO', le(8))),
    rw2: tiff(
      { ...camera('Panasonic'), 4: 8, 5: 8, 6: 4008, 7: 6008, 0x2e: withCamera('Panasonic') },
      bytes('IIU\0', le(24), Buffer.from('88e774d8f8251d4d947a6e77822b5d6a', 'hex')),
    ),
    raf: bytes(
      'FUJIFILMCCD-RAW 0201'.padEnd(84, '\0'),
      ...[148, fuji.length, 148 + fuji.length, 12].map((number) => be(number)),
      Buffer.alloc(48),
      fuji,
      be(1),
      ...[0x111, 4, 4000, 6000].map((number) => be(number, 2)),
    ),
    cr3: bytes(
      box('ftyp', 'crx ', be(1), 'crx isom'),
      box(
        'moov',
        box(
          '85c0b687820f11e08111f4ce462b6a48',
          box('CNCV', 'CanonCR3_001/00.09.00/00.00.00'),
          box('CMT1', tiff({ ...canon, 0x100: 6000, 0x101: 4000 })),
          box('CMT2', tiff(TIMES)),
        ),
      ),
      box('eaf42b5e1c984b88b9fbb7dc406e4d16', Buffer.alloc(8), box('PRVW', Buffer.alloc(12), be(jpeg.length), jpeg)),
    ),
  };
}

/** The one frame of an HEVC video of 64 by 48, as a HEIC with as many brands as current phones name. */
export function heic(video: Buffer, quarterTurns = 0): Buffer {
  const contentOf = (type: string): Buffer => {
    const at = video.indexOf(type);
    return video.subarray(at + 4, at - 4 + video.readUInt32BE(at - 4));
  };
  const frame = contentOf('mdat');
  const head = (start: number): Buffer =>
    bytes(
      box('ftyp', 'heic', be(0), 'mif1MiHBMiHEMiPrmiafheixMiHAtmapheic'),
      box(
        'meta',
        be(0),
        box('hdlr', be(0), be(0), 'pict', Buffer.alloc(13)),
        box('pitm', be(0), be(1, 2)),
        box('iinf', be(0), be(1, 2), box('infe', be(0x02000000), be(1, 2), be(0, 2), 'hvc1\0')),
        box(
          'iprp',
          box(
            'ipco',
            box('hvcC', contentOf('hvcC')),
            box('ispe', be(0), be(64), be(48)),
            box('irot', be(quarterTurns, 1)),
          ),
          box('ipma', be(0), be(1), be(1, 2), '\x03\x81\x02\x83'),
        ),
        box('iloc', be(0), be(0x4400, 2), be(1, 2), be(1, 2), be(0, 2), be(1, 2), be(start), be(frame.length)),
      ),
    );
  return bytes(head(head(0).length + 8), box('mdat', frame));
}

export const HEVC_FRAME = [
  '-frames:v',
  '1',
  '-c:v',
  'libx265',
  '-x265-params',
  'log-level=none',
  '-pix_fmt',
  'yuv420p',
];

export function xmp(description: string): string {
  const namespaces = Object.entries({
    rdf: 'http://www.w3.org/1999/02/22-rdf-syntax-ns#',
    exif: 'http://ns.adobe.com/exif/1.0/',
    xap: 'http://ns.adobe.com/xap/1.0/',
    dc: 'http://purl.org/dc/elements/1.1/',
  }).map(([prefix, address]) => `xmlns:${prefix}="${address}"`);
  return `<x:xmpmeta xmlns:x="adobe:ns:meta/">\n<rdf:RDF ${namespaces.join(' ')}>\n${description}\n</rdf:RDF>\n</x:xmpmeta>\n`;
}
