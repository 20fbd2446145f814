import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { ChunkReader } from '../../src/files/chunk-reader';
import { checksumLine, parseChecksums } from '../../src/tidy/checksums/lines';
import { sandbox } from '../batch/support/sandbox';
import { refusal, tagline } from '../support/in-process';

const AWKWARD = ['-', ' lead', '*star', 'back\\slash', 'line\nbreak', 'Grüße.txt', 'raw\udcff', 'sub/a b', '#1', ';2'];
const shellIn = (cwd: string, command: string): string =>
  execFileSync('sh', ['-c', command], { cwd, encoding: 'utf8' });

test.for(['sha256', 'md5', 'sha1'])(
  '%ssum accepts what is written, whatever the names, and undo removes it',
  async (kind) => {
    const { root, at, files } = sandbox({
      ...Object.fromEntries(AWKWARD.map((name) => [name, name])),
      empty: '',
      large: Buffer.alloc(2 ** 21 + 1, 'ab'),
    });
    const before = files();
    expect((await tagline(['checksum', root, '--subfolders', '--output', at(`all.${kind}`)])).status).toBe(0);
    expect(shellIn(root, `${kind}sum --strict -c all.${kind}`).match(/: OK$/gm)).toHaveLength(AWKWARD.length + 2);
    expect((await tagline(['checksum', '--verify', at(`all.${kind}`)])).stderr).toBe('12 of 12 as they should be.\n');
    await tagline(['undo']);
    expect(files()).toEqual(before);
  },
);

test('printed lines are those of sha256sum, and an SFV has the checksums that 7-Zip finds', async () => {
  const { root, at } = sandbox(['a.txt', 'b c.txt', ';d']);
  expect((await tagline(['checksum', at('a.txt'), at('b c.txt')])).stdout).toBe(
    shellIn(root, 'sha256sum a.txt "b c.txt"'),
  );
  const judged = [...shellIn(root, '7z h -ba ";d" a.txt "b c.txt"').matchAll(/^(\w{8}) +\d+ +(.*)$/gm)];
  await tagline(['checksum', root, '-o', at('all.sfv')]);
  const expected = judged.map(([, crc, name]) => `${name === ';d' ? './' : ''}${name} ${crc}`);
  expect(fs.readFileSync(at('all.sfv'), 'utf8').trimEnd().split('\n').sort()).toEqual(expected.sort());
  expect((await tagline(['checksum', '--verify', at('all.sfv')])).stdout).toBe(';d: OK\na.txt: OK\nb c.txt: OK\n');
});

test('damage, a missing file and a broken line are each named, and the rest is still checked', async () => {
  const { root, at } = sandbox(['a', 'b', 'c']);
  shellIn(root, 'sha256sum a b c > sums; echo "12ab  d" >> sums; echo x >> a; rm b');
  const { status, stdout, stderr } = await tagline(['checksum', '--verify', at('sums')]);
  expect([status, stdout]).toEqual([1, 'a: FAILED\nb: MISSING\nc: OK\n']);
  expect(stderr).toMatch(/^sums:4: error: This line.*\na: error: Its checksum differs.*\nb: error: It is missing/);
  shellIn(root, 'sed -i "1d;4d" sums');
  const json = await tagline(['checksum', '--verify', at('sums'), '--ignore-missing', '--json']);
  expect([json.status, JSON.parse(json.stdout)]).toMatchObject([0, [{ path: 'c', status: 'ok' }]]);
  expect(await refusal(['checksum', '--verify', at('c')])).toContain('It holds no checksum');
});

test('checksum files are read as other programs and systems write them', async () => {
  const { root, at } = sandbox(['Süd/Grüße.txt']);
  const plain = shellIn(root, 'md5sum -b Süd/Grüße.txt');
  const windows = `; a comment\n${plain.replace('/', '\\').replace(/^\w+/, (hex) => hex.toUpperCase())}`.replaceAll(
    '\n',
    '\r\n',
  );
  const spellings = {
    'tagged.txt': shellIn(root, 'sha512sum --tag Süd/Grüße.txt'),
    'legacy.md5': iconv.encode(windows, 'windows-1252'),
    'powershell.md5': iconv.encode(windows, 'utf-16le', { addBOM: true }),
    'shouting.md5': plain.toUpperCase().replace('GRÜSSE', 'GRÜßE'),
    'Süd/Grüße.txt.sha1': `SHA1 hash of Grüße.txt:\r\n${shellIn(root, 'sha1sum Süd/*.txt').slice(0, 40)}\r\nCertUtil: -hashfile command completed successfully.\r\n`,
    'titled.md5': `Checksums of release 2.1\n========\n\n${plain}`,
    'mac.md5': plain.normalize('NFD'),
    'signed.txt': `-----BEGIN PGP SIGNED MESSAGE-----\nHash: SHA256\n\n${plain}-----BEGIN PGP SIGNATURE-----\nabc\n`,
    'Süd/Grüße.txt.md5': plain.slice(0, 32),
  };
  for (const [name, content] of Object.entries(spellings)) {
    fs.writeFileSync(at(name), content);
    expect(await tagline(['checksum', '--verify', at(name)]), name).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/Grüße.txt: OK\n$/),
    });
  }
});

test.for(['a.txt 12AB', 'a.txt 12ABCDE', '12ab  a.txt', `${'0'.repeat(31)}x  a.txt`])(
  'a first line that is damaged is not taken for a title: %s',
  (line) => expect(parseChecksums(`${line}\nb.txt 12345678`, true)).toMatchObject({ titles: [], faulty: [1] }),
);

test('of two names that differ only in case, neither stands in for a third', async () => {
  const { root, at } = sandbox({ ab: 'x', AB: 'x' });
  shellIn(root, 'md5sum ab | sed s/ab$/Ab/ > sums');
  expect(await tagline(['checksum', '--verify', at('sums')])).toMatchObject({ status: 1, stdout: 'Ab: MISSING\n' });
});

test('a folder that holds only folders says how to reach their files', async () => {
  const { root } = sandbox(['sub/a']);
  expect(await tagline(['plan', root, '-e', 'case upper'])).toMatchObject({
    stderr: expect.stringContaining('Add --subfolders'),
  });
  expect(await refusal(['checksum', root])).toContain('There is no file');
});

test('an output is replaced only when asked, and a pipe or a link does not hold it up', async () => {
  const { root, at, files } = sandbox({ a: 'a', 'all.sha256': 'old', link: '-> a' });
  expect(JSON.parse((await tagline(['checksum', root, '-o', at('all.sha256'), '--json'])).stdout)).toMatchObject({
    status: 'refused',
    problems: [{ code: 'clash' }],
  });
  shellIn(root, 'mkfifo pipe');
  const { status, stderr } = await tagline(['checksum', root, '-o', at('all.sha256'), '--replace', '--skip-errors']);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/link: warning.*\npipe: error: .*not a regular file/)]);
  fs.rmSync(at('pipe'));
  expect(files()).toMatchObject({
    'all.sha256': shellIn(root, 'sha256sum a'),
    '.tagline-trash/TIME/all.sha256': 'old',
  });
});

test('a file that is written to while it is read gives no checksum', async () => {
  const { at } = sandbox({ a: Buffer.alloc(3 * 2 ** 20) });
  const reading = new ChunkReader('', 0, {}).read({ path: at('a') }, () => fs.truncateSync(at('a'), 2 ** 20));
  await expect(reading).rejects.toThrow('it changed while it was read');
});

test('any name comes back from its line', () => {
  const name = fc
    .string({ unit: fc.constantFrom(...'a *\\\n\rn()=#;é\t'.split('')), minLength: 1 })
    .filter((text) => text.trim() !== '');
  const property = fc.property(name, (text) => {
    const { checksums } = parseChecksums(checksumLine('md5', '0'.repeat(32), text), false);
    expect(checksums.map((line) => line.name)).toEqual([text]);
  });
  fc.assert(property, { seed: 3, numRuns: 500 });
});
