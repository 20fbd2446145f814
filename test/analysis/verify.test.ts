import fs from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { verifyAudio, type Finding } from '../../src/analysis/verify';
import { crc16 } from '../../src/audio/formats/crc';
import { encode, scratchFolder } from '../audio/sound';
import { edited, noise } from '../support/audio-files';
import { tagline } from '../support/in-process';

const folder = scratchFolder();
const SECONDS = 4;
const PAGES = '-page_duration 100000';
const FILES = {
  'a.mp3': '',
  'a.flac': '',
  'a.ogg': PAGES,
  'a.opus': PAGES,
  'a.wav': '',
  'a.aiff': '',
  'a.m4a': '-movflags +faststart',
  'a.wv': '-frame_size 4096',
};
// Noise takes the same room throughout, so the middle of a file is the middle of its sound.
encode(folder, `anoisesrc=d=${SECONDS}:c=pink:a=0.3:r=44100:seed=1`, FILES);

const bytesOf = (name: string): Buffer => fs.readFileSync(`${folder}/${name}`);
const cut = (bytes: Buffer): Buffer => bytes.subarray(0, bytes.length / 2 + 1);

function inMiddle(bytes: Buffer, removed: number, put: Buffer): Buffer {
  const at = Math.floor(bytes.length / 2);
  return Buffer.concat([bytes.subarray(0, at), put, bytes.subarray(at + removed)]);
}
const flipped = (bytes: Buffer): Buffer => inMiddle(bytes, 1, Buffer.of(bytes[Math.floor(bytes.length / 2)]! ^ 0x10));

async function findingsOf(name: string, bytes: Buffer, silence?: number): Promise<readonly Finding[]> {
  fs.writeFileSync(`${folder}/changed-${name}`, bytes);
  return (await verifyAudio([`${folder}/changed-${name}`], { silence }))[0]!.findings;
}
const near = (seconds: number): unknown => expect.toSatisfy((found: number) => Math.abs(found - seconds) < 0.4);

test.each(Object.keys(FILES))('%s is sound, with tags too, and truncated where it is cut', async (name) => {
  expect(await findingsOf(name, edited(bytesOf(name), { fields: { title: ['A title'] } }))).toEqual([]);
  expect(await findingsOf(name, cut(bytesOf(name)))).toContainEqual(
    expect.objectContaining({ severity: 'error', code: 'truncated', seconds: near(SECONDS / 2) }),
  );
});

test.each(['a.mp3', 'a.flac', 'a.ogg', 'a.opus'])(
  '%s loses sync where a sector is blank or foreign bytes come in',
  async (name) => {
    for (const bytes of [
      inMiddle(bytesOf(name), 2048, Buffer.alloc(2048)),
      inMiddle(bytesOf(name), 2048, Buffer.alloc(2048, 0xff)),
      inMiddle(bytesOf(name), 0, noise(777)),
    ]) {
      const errors = (await findingsOf(name, bytes)).filter(({ severity }) => severity === 'error');
      expect(errors).toMatchObject([
        { code: expect.stringMatching(/^(?:lost-sync|bad-checksum)$/), seconds: near(SECONDS / 2) },
      ]);
    }
  },
);

test.each(['a.flac', 'a.ogg', 'a.opus'])('one flipped bit in %s fails a checksum', async (name) => {
  expect(await findingsOf(name, flipped(bytesOf(name)))).toMatchObject([
    { severity: 'error', code: 'bad-checksum', seconds: near(SECONDS / 2) },
  ]);
});

test('checksums of the whole: the MD5 of FLAC, and the sum that an MP3 encoder leaves', async () => {
  const flac = bytesOf('a.flac');
  flac[30]! ^= 1;
  expect(await findingsOf('a.flac', flac)).toMatchObject([{ severity: 'error', code: 'bad-checksum' }]);
  expect(await findingsOf('a.mp3', flipped(bytesOf('a.mp3')))).toMatchObject([
    { severity: 'warning', code: 'bad-checksum' },
  ]);
});

test('an MP3 frame that carries a checksum is held to it', async () => {
  const frame = Buffer.alloc(417);
  frame.writeUInt32BE(0xfffa9000);
  frame.writeUInt16BE(crc16(Buffer.concat([frame.subarray(2, 4), frame.subarray(6, 38)]), 0, 34, 0xffff), 4);
  const frames = Buffer.concat(Array.from({ length: 100 }, () => frame));
  expect(await findingsOf('a.mp3', frames)).toEqual([]);
  frames[50 * 417 + 4]! ^= 1;
  expect(await findingsOf('a.mp3', frames)).toMatchObject([
    { code: 'bad-checksum', seconds: expect.closeTo((50 * 1152) / 44_100, 3) },
  ]);
});

test('a header that tells too short a length is found', async () => {
  const [flac, mp3, wav] = [bytesOf('a.flac'), bytesOf('a.mp3'), bytesOf('a.wav')];
  wav.writeUInt32LE(2 * 44_100, wav.indexOf('data') + 4);
  flac.writeUInt32BE(44_100, 22);
  mp3.writeUInt32BE(40, mp3.indexOf('Info') + 8);
  for (const [name, bytes] of [
    ['a.flac', flac],
    ['a.mp3', mp3],
    ['a.wav', wav],
  ] as const) {
    expect(await findingsOf(name, bytes)).toMatchObject([
      { severity: 'error', code: 'wrong-length', message: expect.stringContaining('0:01') },
    ]);
  }
});

test('clipping and long silence are warnings with their times, and a tone at full scale is neither', async () => {
  const level = 'if(between(t\\,1\\,1.2)\\,3\\,if(between(t\\,3\\,9)\\,0\\,1))';
  encode(folder, `aevalsrc=${level}*sin(2*PI*100*t):d=10`, { 'flawed.flac': '-sample_fmt s16' });
  const clipping = { severity: 'warning', code: 'clipping', seconds: expect.closeTo(1, 1) };
  const silence = {
    severity: 'warning',
    code: 'silence',
    seconds: expect.closeTo(3, 1),
    message: 'It is silent for 6.0 seconds.',
  };
  expect(await findingsOf('a.flac', bytesOf('flawed.flac'))).toMatchObject([clipping, silence]);
  expect(await findingsOf('a.flac', bytesOf('flawed.flac'), 7)).toMatchObject([clipping]);
});

test('whatever is done to a file, the check ends, and damage to a checksummed one is never missed', async () => {
  const names = fc.constantFrom('a.mp3', 'a.flac', 'a.ogg', 'a.opus', 'a.wav');
  const property = fc.asyncProperty(
    names,
    fc.double({ min: 0, max: 0.999, noNaN: true }),
    fc.nat(999),
    fc.uint8Array({ minLength: 1, maxLength: 300 }),
    async (name, small, place, put) => {
      const original = bytesOf(name);
      const at = Math.floor(place < 200 ? small * 200 : (place / 1000) * original.length);
      const bytes = Buffer.from(original);
      bytes.set(put.subarray(0, bytes.length - at), at);
      const findings = await findingsOf(name, bytes);
      expect(findings.every(({ seconds }) => seconds >= 0 && Number.isFinite(seconds))).toBe(true);
      if (place >= 200 && /flac|ogg|opus/.test(name) && !bytes.equals(original))
        expect(findings.map(({ severity }) => severity)).toContain('error');
    },
  );
  await fc.assert(property, { seed: 8, numRuns: 60 });
});

test('the command names each file with the time, and fails only for damage', async () => {
  fs.mkdirSync(`${folder}/some`);
  fs.writeFileSync(`${folder}/some/good.ogg`, bytesOf('a.ogg'));
  fs.writeFileSync(`${folder}/some/notes.txt`, 'No audio');
  expect(await tagline(['verify', `${folder}/some`])).toMatchObject({
    status: 0,
    stdout: 'Checked 1 file: none failed.\n',
    stderr: '',
  });
  fs.writeFileSync(`${folder}/some/cut.wav`, cut(bytesOf('a.wav')));
  fs.writeFileSync(`${folder}/some/other.m4a`, bytesOf('a.m4a'));
  const { status, stdout, stderr } = await tagline([
    'verify',
    `${folder}/some`,
    '--json',
    '--ffmpeg',
    `${folder}/none`,
  ]);
  expect(status).toBe(1);
  expect(stderr).toMatch(/^cut\.wav: error: At 0:01\.9: The audio breaks off, though its header promises 0:04\.00\.$/m);
  expect(JSON.parse(stdout)).toMatchObject([
    { path: 'cut.wav', ok: false, problems: [{ code: 'truncated', seconds: expect.closeTo(2, 1) }] },
    { path: 'good.ogg', ok: true, problems: [] },
    { path: 'other.m4a', ok: false, problems: [{ code: 'needs-ffmpeg' }] },
  ]);
});
