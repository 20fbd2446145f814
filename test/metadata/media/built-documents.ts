/** Documents and programs, built from their formats' layouts. */
import { deflateRawSync } from 'node:zlib';
import { NtExecutable, NtExecutableResource, Resource } from 'resedit';
import { bytes, le } from './built-pictures';

/** Each page is its content stream, on US Letter. */
export function pdf(pages: readonly string[], info = '', { pageExtras = '', trailer = '' } = {}): Buffer {
  const objects = [
    '<< /Type /Catalog /Pages 2 0 R >>',
    `<< /Type /Pages /Count ${pages.length} /Kids [${pages.map((_, at) => `${5 + 2 * at} 0 R`).join(' ')}] >>`,
    '<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica >>',
    `<< ${info} >>`,
    ...pages.flatMap((content, at) => [
      `<< /Type /Page /Parent 2 0 R /MediaBox [0 0 612 792] ${pageExtras} /Resources << /Font << /F 3 0 R >> >> /Contents ${6 + 2 * at} 0 R >>`,
      `<< /Length ${content.length} >>\nstream\n${content}\nendstream`,
    ]),
  ];
  let text = '%PDF-1.4\n';
  let table = `xref\n0 ${objects.length + 1}\n0000000000 65535 f \n`;
  objects.forEach((object, at) => {
    table += `${String(text.length).padStart(10, '0')} 00000 n \n`;
    text += `${at + 1} 0 obj\n${object}\nendobj\n`;
  });
  return bytes(
    `${text}${table}trailer\n<< /Size ${objects.length + 1} /Root 1 0 R /Info 4 0 R ${trailer} >>\nstartxref\n${text.length}\n%%EOF\n`,
  );
}

/** With its baseline that far from the page's top left corner. */
export const textAt = (left: number, top: number, text: string): string =>
  `BT /F 12 Tf ${left} ${792 - top} Td (${text}) Tj ET`;

export function invoice(): Buffer {
  const first = [
    textAt(72, 90, 'Invoice 1042'),
    textAt(72, 140, 'Northern Ferries'),
    textAt(400, 140, 'Due in 30 days'),
  ];
  return pdf(
    [first.join('\n'), textAt(72, 90, 'Total 310.00')],
    "/Title (March invoice) /Author (Harbour Studio) /Creator (Ledger 4) /Subject (Prints) /CreationDate (D:20240305140709+01'00')",
  );
}

/** Checksums are left at zero. */
export function zip(entries: Readonly<Record<string, string | Buffer>>): Buffer {
  let body = bytes();
  let directory = bytes();
  for (const [name, content] of Object.entries(entries)) {
    const packed = deflateRawSync(content);
    const shared = bytes(
      le(20, 2),
      le(0, 2),
      le(8, 2),
      le(0),
      le(0),
      le(packed.length),
      le(Buffer.byteLength(content)),
      le(name.length, 2),
      le(0, 2),
    );
    directory = bytes(directory, 'PK\x01\x02', le(20, 2), shared, Buffer.alloc(10), le(body.length), name);
    body = bytes(body, 'PK\x03\x04', shared, name, packed);
  }
  const count = le(Object.keys(entries).length, 2);
  return bytes(body, directory, 'PK\x05\x06', le(0), count, count, le(directory.length), le(body.length), le(0, 2));
}

export function docx(body: string | Buffer): Buffer {
  return zip({
    '[Content_Types].xml': '<Types/>',
    'docProps/core.xml':
      '<?xml version="1.0"?>\r\n<cp:coreProperties><dc:title>Tides &amp; currents</dc:title><dc:creator>Hafenbüro</dc:creator>' +
      '<dc:subject/><dcterms:created xsi:type="dcterms:W3CDTF">2024-03-05T23:30:00Z</dcterms:created></cp:coreProperties>',
    'docProps/app.xml': '<Properties><Pages>3</Pages><Application>Writer 9</Application></Properties>',
    'word/document.xml': body,
  });
}

export function odt(): Buffer {
  return zip({
    mimetype: 'application/vnd.oasis.opendocument.text',
    'meta.xml':
      '<office:meta><meta:initial-creator>Hafenbüro</meta:initial-creator><dc:creator>Editor</dc:creator><dc:title>Tides</dc:title>' +
      '<meta:creation-date>2024-03-05T23:30:00.5</meta:creation-date><meta:document-statistic meta:page-count="7"/></office:meta>',
    'content.xml':
      '<office:text><text:h>Order<text:s/>77</text:h><text:p>of <text:span>rope</text:span></text:p></office:text>',
  });
}

/** A Word 97 file with a summary in Windows-1251, in the container's store for small streams. */
export function legacyDocument(): Buffer {
  const END = 0xfffffffe;
  const NONE = 0xffffffff;
  const values = new Map([
    [1, bytes(le(2), le(1251))],
    [2, bytes(le(30), le(8), '\xcf\xf0\xe8\xeb\xe8\xe2\0\0')],
    [
      12,
      bytes(
        le(64),
        Buffer.from(
          (BigInt(Date.UTC(2004, 5, 7, 12) - Date.UTC(1601, 0)) * 10_000n).toString(16).padStart(16, '0'),
          'hex',
        ).reverse(),
      ),
    ],
    [14, bytes(le(3), le(5))],
  ]);
  const index = [...values.keys()].map((id, at) => bytes(le(id), le(40 + at * 16)));
  const section = bytes(le(104), le(4), ...index, ...[...values.values()].map((value) => Buffer.concat([value], 16)));
  const summary = bytes(
    '\xfe\xff',
    Buffer.alloc(22),
    le(1),
    Buffer.from('e0859ff2f94f6810ab9108002b27b3d9', 'hex'),
    le(48),
    section,
  );
  const entry = (name: string, type: number, child: number, size: number, first: number): Buffer =>
    bytes(
      Buffer.concat([Buffer.from(name, 'utf16le')], 64),
      le(name.length * 2 + 2, 2),
      le(type, 2),
      le(NONE),
      le(NONE),
      le(child),
      Buffer.alloc(36),
      le(first),
      le(size),
      le(0),
    );
  const numbers = (...list: number[]): Buffer => bytes(...list.map((number) => le(number)));
  const sectors = [
    bytes(
      '\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1',
      Buffer.alloc(16),
      le(0x3003e),
      '\xfe\xff',
      le(9, 2),
      le(6, 2),
      Buffer.alloc(10),
      numbers(1, 1, 0, 4096, 2, 1, END, 0, 0),
      Buffer.alloc(432, 0xff),
    ),
    numbers(0xfffffffd, END, END, END),
    bytes(entry('Root Entry', 5, 1, 192, 3), entry('\x05SummaryInformation', 2, NONE, summary.length, 0)),
    numbers(1, 2, END),
    summary,
  ];
  return bytes(...sectors.map((sector) => Buffer.concat([sector], 512)));
}

export function program(is32Bit = false, texts = true): Buffer {
  const executable = NtExecutable.createEmpty(is32Bit, false);
  const resources = NtExecutableResource.from(executable);
  const version = Resource.VersionInfo.createEmpty();
  Object.assign(version.fixedInfo, { fileVersionMS: 0x4000c, fileVersionLS: 307, productVersionMS: 0x4000c });
  if (texts) {
    version.setStringValues({ lang: 0x407, codepage: 1200 }, { ProductName: 'Kassenbuch' });
    version.setStringValues(
      { lang: 0x409, codepage: 1200 },
      {
        ProductName: 'Ledger',
        ProductVersion: '4.12',
        CompanyName: 'Harbour Software',
        FileDescription: 'Ledger Setup',
      },
    );
  }
  version.outputToResourceEntries(resources.entries);
  resources.outputResource(executable);
  return Buffer.from(executable.generate());
}
