import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { sandbox } from '../batch/support/sandbox';
import { rawFiles } from '../metadata/media/built-pictures';
import { video } from '../sets/files';
import { refusal, tagline } from '../support/in-process';

const photo = fs.readFileSync('media/sample/Photos/IMG_0412.JPG');
const raw = Object.entries(rawFiles(photo)).find(([name]) => /nef$/i.test(name))![1];
/** Of one size and one time, as the shots of a burst are, and different only at the very end. */
const shot = (mark: string): Buffer => Buffer.concat([photo, Buffer.from(mark)]);

const CARD = {
  'card/DCIM/100/A.JPG': shot('1'),
  'card/DCIM/101/A.JPG': shot('2'),
  'card/DCIM/101/B.NEF': raw,
  'card/DCIM/101/B.xmp': '<x:xmpmeta xmlns:x="adobe:ns:meta/"/>',
  'card/DCIM/101/CUT.JPG': photo.subarray(0, 30),
  'card/MISC/PRINT.MRK': 'orders',
  'card/MISC/LINK.JPG': '-> ../DCIM/100/A.JPG',
};

function rig() {
  const box = sandbox(CARD);
  const taken = (name: string, format: string): string =>
    execFileSync('exiftool', ['-s3', '-d', format, '-DateTimeOriginal', box.at(name)], { encoding: 'utf8' }).trim();
  // Its name must stay text, and not become a template.
  const output = '[new] <Year> %title%';
  const copy = (...options: string[]) => tagline(['copy-photos', box.at('card'), '-o', box.at(output), ...options]);
  const filed = () =>
    Object.fromEntries(
      Object.entries(box.files()).flatMap(([path, content]) =>
        path.startsWith(`${output}/`) ? [[path.slice(output.length + 1), content]] : [],
      ),
    );
  return { ...box, output, taken, copy, filed };
}

test('every photo is copied to the date that ExifTool reads, a damaged one too, and undo leaves the card alone', async () => {
  const { files, taken, copy, filed } = rig();
  const before = files();
  const { status, stderr } = await copy('--folders', 'day', '--names', 'time');
  expect([status, stderr]).toEqual([0, expect.stringContaining('2 files (*.JPG, *.MRK) are not copied')]);
  const [a, b] = ['card/DCIM/100/A.JPG', 'card/DCIM/101/B.NEF'].map((name) => taken(name, '%Y/%F/%F_%H%M%S'));
  expect(filed()).toEqual({
    [`${a}.JPG`]: before['card/DCIM/100/A.JPG'],
    [`${a}_001.JPG`]: before['card/DCIM/101/A.JPG'],
    [`${b}.NEF`]: before['card/DCIM/101/B.NEF'],
    [`${b}.xmp`]: before['card/DCIM/101/B.xmp'],
    '2017/2017-07-14/CUT.JPG': before['card/DCIM/101/CUT.JPG'],
  });
  await tagline(['undo']);
  expect(files()).toEqual(before);
});

test('a second run copies only what has other bytes, whatever the copies are called by now', async () => {
  const { at, output, taken, copy, filed } = rig();
  await copy();
  const [a, b] = ['card/DCIM/100/A.JPG', 'card/DCIM/101/B.NEF'].map((name) => taken(name, '%Y/%m'));
  fs.renameSync(at(`${output}/${b}/B.NEF`), at(`${output}/${b}/Harbour.NEF`));
  fs.rmSync(at(`${output}/${b}/B.xmp`));
  fs.writeFileSync(at('card/DCIM/101/A.JPG'), shot('3'));
  const before = Object.keys(filed());
  expect((await copy()).stderr).toContain('There already, with the same bytes: 3.');
  const added = Object.keys(filed()).filter((path) => !before.includes(path));
  expect(added.sort()).toEqual([`${a}/A_002.JPG`, `${b}/Harbour.xmp`].sort());
  expect(fs.readFileSync(at(`${output}/${a}/A_002.JPG`))).toEqual(shot('3'));
  expect((await copy()).stdout).toBe('Nothing to do.\n');
});

test('once the card is formatted, undo says that the copies are the only ones, and keeps them in the trash', async () => {
  const { at, files, copy, filed } = rig();
  await copy();
  const copies = Object.values(filed());
  fs.rmSync(at('card'), { recursive: true });
  expect((await tagline(['undo'])).stderr).toContain('may be the only one');
  const trashed = Object.entries(files()).filter(([path]) => path.includes('.tagline-trash/'));
  expect(trashed.map(([, content]) => content)).toEqual(expect.arrayContaining(copies));
});

test('a folder without photos, the card as its own target and an unknown choice are refused', async () => {
  const { at, copy } = rig();
  expect(await refusal(['copy-photos', at('card/MISC'), '-o', at('to')])).toContain('no photo or video');
  expect(await refusal(['copy-photos', at('card'), '-o', at('card')])).toContain('Choose another');
  expect(await refusal(['copy-photos', at('card'), '-o', at('card/MISC/PRINT.MRK')])).toContain('This is a file');
  expect(await copy('--folders', 'week')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('month, day, year'),
  });
});

test('a video goes by the zone that is given, and a picture without a date by its name', async () => {
  const box = sandbox({ 'card/a.mp4': video('2021-08-31T20:00:00Z'), 'card/IMG-20190304-WA0007.jpg': 'picture' });
  const copy = (zone: string) => tagline(['copy-photos', box.at('card'), '-o', box.at('out'), '--time-zone', zone]);
  expect(await copy('Mars/Base')).toMatchObject({ status: 1, stderr: expect.stringContaining('is not known') });
  expect((await copy('Asia/Tokyo')).stderr).toContain('the one in its name');
  expect(Object.keys(box.files())).toEqual(
    expect.arrayContaining(['out/2021/09/a.mp4', 'out/2019/03/IMG-20190304-WA0007.jpg']),
  );
});

test('a copy is found where an import with another zone, or one by the modification time, has put it', async () => {
  const clip = video('2021-08-31T20:00:00Z');
  const box = sandbox({
    'card/a.mp4': clip,
    'card/a.xmp': 'notes',
    'card/IMG-20190304-WA0007.jpg': 'picture',
    'card/IMG-20190304-WA0008.jpg': 'another',
    'out/2021/08/a.mp4': clip,
    'out/2017/07/IMG-20190304-WA0007.jpg': 'picture',
  });
  await tagline(['copy-photos', box.at('card'), '-o', box.at('out'), '--time-zone', 'Asia/Tokyo']);
  expect(
    Object.keys(box.files())
      .filter((path) => /^out.*\./.test(path))
      .sort(),
  ).toEqual([
    'out/2017/07/IMG-20190304-WA0007.jpg',
    'out/2019/03/IMG-20190304-WA0008.jpg',
    'out/2021/08/a.mp4',
    'out/2021/08/a.xmp',
  ]);
});
