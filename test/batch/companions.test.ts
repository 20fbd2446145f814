import fs from 'node:fs';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { applyBatch } from '../../src/batch/apply';
import type { Change } from '../../src/batch/change';
import { describePlan } from '../../src/batch/counts';
import { planBatch } from '../../src/batch/plan/plan';
import { planRedo, planUndo, undoBatch } from '../../src/batch/undo';
import { FolderEntries } from '../../src/files/folder-reader';
import { reviewTexts } from '../../src/listing/review-text';
import { Candidate } from '../../src/sets/candidates';
import { findSets } from '../../src/sets/matching';
import { PatternTable } from '../../src/sets/patterns';
import { mayHaveCompanions } from '../../src/sets/quick-look';
import { folderWith, named, photo, video } from '../sets/files';
import { snapshot } from './support/sandbox';

/** `a -> b` is a move, `a ->` a removal, and `a => b` a removal with a successor. */
function changesIn(root: string, lines: readonly string[]): Change[] {
  return lines.map((line) => {
    const [from, arrow, to] = line.split(/ ([-=]>) ?/);
    const path = `${root}/${from}`;
    if (arrow === '=>') return { path, remove: true, successor: `${root}/${to}` };
    return to ? { path, to: `${root}/${to}` } : { path, remove: true };
  });
}

const CASES: [name: string, files: string[], changes: string[], offered: string[]][] = [
  ['a sidecar', ['a.cr2', 'a.xmp', 'a.cr2.pp3'], ['a.cr2 -> b.cr2'], ['a.cr2.pp3 -> b.cr2.pp3', 'a.xmp -> b.xmp']],
  ['a removal', ['f.mkv', 'f.en.srt'], ['f.mkv ->'], ['f.en.srt ->']],
  ['a name of its own', ['a.jpg', 'a.xmp'], ['a.jpg -> 1.jpg', 'a.xmp -> 2.xmp'], ['a.xmp -> 1.xmp']],
  ['the JPEG of a RAW file', ['a.jpg', 'a.cr2', 'a.xmp'], ['a.cr2 -> b.cr2'], ['a.jpg -> b.jpg', 'a.xmp -> b.xmp']],
  [
    'the RAW file of a JPEG',
    ['a.jpg', 'a.cr2', 'a.xmp'],
    ['a.jpg -> J/a.jpg'],
    ['a.cr2 -> J/a.cr2', 'a.xmp -> J/a.xmp'],
  ],
  ['the RAW file of a removed JPEG', ['a.jpg', 'a.cr2'], ['a.jpg ->'], ['a.cr2 ->']],
  ['a folder', ['p.html', 'p_files/a.css'], ['p.html -> D/p.html'], ['p_files -> D/p_files']],
  ['a subfolder', ['f.mkv', 'Subs/f.en.srt'], ['f.mkv -> g.mkv'], ['Subs/f.en.srt -> Subs/g.en.srt']],
  ['Subs among other films', ['f.mkv', 'Subs/en.srt', 'F/g.mkv'], ['f.mkv -> F/f.mkv'], ['Subs -> F/Subs/f']],
  ['a swap', ['a.jpg', 'a.xmp', 'b.jpg'], ['a.jpg -> b.jpg', 'b.jpg -> a.jpg'], ['a.xmp -> b.xmp']],
  ['a successor', ['a.jpg', 'a.xmp', 'K/b.jpg'], ['a.jpg => K/b.jpg'], ['a.xmp -> K/b.xmp']],
  ['a successor that has one', ['a.jpg', 'a.xmp', 'b.jpg', 'b.xmp'], ['a.jpg => b.jpg'], ['a.xmp ->']],
  ['all together', ['a.jpg', 'a.xmp'], ['a.jpg -> b.jpg', 'a.xmp -> b.xmp'], []],
  ['another spelling that fits', ['F.mkv', 'F.EN.srt'], ['F.mkv -> f.mkv', 'F.EN.srt -> f.en.srt'], []],
  ['only the extension', ['a.JPEG', 'a.xmp'], ['a.JPEG -> a.jpg'], []],
  ['the folder around both', ['D/a.jpg', 'D/a.xmp'], ['D -> E'], []],
  [
    'a folder file by file',
    ['p.html', 'p_files/a.css'],
    ['p.html -> D/p.html', 'p_files/a.css -> D/p_files/a.css'],
    [],
  ],
  ['Subs beside a renamed film', ['f.mkv', 'Subs/en.srt'], ['f.mkv -> g.mkv'], []],
  ['formats sorted apart', ['a.jpg', 'a.cr2'], ['a.jpg -> JPG/a.jpg', 'a.cr2 -> RAW/a.cr2'], []],
  ['a companion removed on purpose', ['a.jpg', 'a.xmp'], ['a.jpg -> b.jpg', 'a.xmp ->'], []],
  ['a successor in the same set', ['a.flac', 'a.mp3', 'a.lrc'], ['a.flac => a.mp3'], []],
  ['namesakes', ['report.jpg', 'report.pdf'], ['report.jpg -> b.jpg'], []],
];

test.each(CASES)('what stays behind is offered, and taken along on request: %s', async (_, files, lines, offered) => {
  const root = folderWith(named(...files));
  const request = { root, changes: changesIn(root, lines) };
  const { sets, problems } = await planBatch(request);
  const found = sets?.leftBehind.map(({ path, to }) => `${path} -> ${to ?? ''}`.replaceAll(`${root}/`, '').trim());
  expect((found ?? []).sort()).toEqual(offered);
  expect(problems.map(({ code }) => code)).toEqual(offered.length > 0 ? ['left-behind'] : []);
  for (const line of offered) expect(problems[0]!.message).toContain(`"${line.split(' ')[0]}"`);

  const outcome = await applyBatch({ ...request, takeCompanions: true });
  expect([outcome.status, outcome.problems]).toEqual(['done', []]);
  for (const [from, to] of offered.map((line) => line.split(/ -> ?/))) {
    if (to) expect(fs.existsSync(`${root}/${to}`)).toBe(true);
    if (!to?.startsWith(`${from}/`)) expect(fs.existsSync(`${root}/${from}`)).toBe(false);
  }
});

test('a file that takes the place of a removed one keeps its companions', async () => {
  const root = folderWith(named('a.flac', 'a.lrc'));
  const changes = [...changesIn(root, ['a.flac ->']), { path: `${root}/a.mp3`, create: new Uint8Array(1) }];
  expect((await planBatch({ root, changes })).problems).toEqual([]);
});

test("the companions of a replaced file go to the trash with it, and make room for the new one's", async () => {
  const root = folderWith(named('a.jpg', 'a.xmp', 'b.jpg', 'b.xmp'));
  const changes = [{ path: `${root}/a.jpg`, to: `${root}/b.jpg`, replace: true }];
  expect((await planBatch({ root, changes })).sets?.split).toBe(2);
  await applyBatch({ root, changes, takeCompanions: true });
  expect(snapshot(root)).toMatchObject({ 'b.jpg': 'a.jpg', 'b.xmp': 'a.xmp', '.tagline-trash/TIME/b.xmp': 'b.xmp' });
});

test('a folder that is taken along keeps the files that were to be moved out of it', async () => {
  const root = folderWith(named('p.html', 'p_files/a.css'));
  const changes = changesIn(root, ['p.html -> N/p.html', 'p_files/a.css -> N/a.css']);
  await applyBatch({ root, changes, takeCompanions: true });
  expect(snapshot(root)).toEqual({ 'N/p.html': 'p.html', 'N/p_files/a.css': 'p_files/a.css' });
});

test('a main file stays if its companion cannot follow', async () => {
  const root = folderWith(named('a.jpg', 'a.xmp', 'b.xmp', 'c.txt'));
  const changes = changesIn(root, ['a.jpg -> b.jpg', 'c.txt -> d.txt']);
  await applyBatch({ root, changes, takeCompanions: true }, { skipErrors: true });
  expect(snapshot(root)).toEqual({ ...named('a.jpg', 'a.xmp', 'b.xmp'), 'd.txt': 'c.txt' });
});

test('undo and redo do not warn', async () => {
  const root = folderWith(named('a.jpg', 'a.xmp', 'b.xmp'));
  const { id, problems } = await applyBatch({ root, changes: changesIn(root, ['a.jpg -> b.jpg']) });
  expect(problems).toHaveLength(1);
  expect((await planUndo(id)).problems).toEqual([]);
  await undoBatch(id);
  expect((await planRedo(id)).problems).toEqual([]);
});

test('many sets get few warnings, and are counted', async () => {
  const numbers = [...new Array(40).keys()];
  const root = folderWith(named(...numbers.flatMap((at) => [`${at}.jpg`, `${at}.xmp`])));
  const changes = changesIn(root, [...numbers.map((at) => `${at}.jpg -> x${at}.jpg`), '0.xmp -> x0.xmp']);
  const plan = await planBatch({ root, changes });
  expect(plan.problems).toHaveLength(5);
  expect(plan.problems[4]!.message).toBe('35 more files are separated from 35 companions: 35 .xmp.');
  expect(describePlan(plan)).toBe('41 renamed (1 set kept together, 39 sets split)');
  expect(reviewTexts(plan)[1].match(/\.xmp {2}\(stays behind/g)).toHaveLength(39);
});

test('dates settle a doubtful set, and only one that would be split is opened', async () => {
  const taken = photo('2021-08-28 10:30:00');
  const root = folderWith({
    'IMG_0001.JPG': taken,
    'IMG_0001.MOV': video('2017-02-03 09:00:00'),
    'IMG_0002.JPG': taken,
    'IMG_0002.MOV': video('2021-08-28 10:30:00'),
    'IMG_0003.JPG': taken,
    'IMG_0003.MOV': video('2021-08-28 10:30:00'),
    'IMG_0004.JPG': taken,
    'IMG_0004.xmp': '',
  });
  const lines = [1, 2, 3, 4].map((at) => `IMG_000${at}.JPG -> ${at}.JPG`);
  const open = vi.spyOn(fs, 'openSync');
  const { sets } = await planBatch({ root, changes: changesIn(root, [...lines, 'IMG_0003.MOV -> 3.MOV']) });
  const opened = open.mock.calls.flatMap(([path]) => /IMG_000(\d)/.exec(String(path))?.[1] ?? []);
  open.mockRestore();
  expect(sets?.leftBehind.map(({ path }) => path)).toEqual([`${root}/IMG_0002.MOV`, `${root}/IMG_0004.xmp`]);
  expect(opened).toEqual(['1', '1', '2', '2']);
});

test('the quick look never rules out a folder that has a set', () => {
  const table = new PatternTable();
  const nameAmong = (stems: string) =>
    fc
      .tuple(
        fc.constantFrom(...stems.split(' ')),
        fc.constantFrom('', '', '', '-edited', '-edited(1)', '-poster', '-trailer', '.en', '_files', '_HEVC', '.jpg'),
        fc.constantFrom(...'jpg JPG dng mov mkv mp3 wav mka html txt xmp srt json lrv md5'.split(' '), '/'),
      )
      .map(([stem, mark, extension]) => (extension === '/' ? `${stem}${mark}/` : `${stem}${mark}.${extension}`));
  const seen = { sets: 0, ruledOut: 0 };
  const folder = fc
    .constantFrom('IMG_0001 IMG_E0001 img_0001', 'é e\u0301', 'GX010001 GL010001', 'a a(1) a.MP')
    .chain((stems) =>
      fc.uniqueArray(nameAmong(stems), { minLength: 2, maxLength: 4, selector: (each) => each.normalize() }),
    );
  const property = fc.property(folder, (given) => {
    const names = given.map((each) => each.replace('/', ''));
    const kinds = given.map((each) => (each.endsWith('/') ? 'folder' : 'file'));
    const candidates = names.map((each, at) => new Candidate(each, kinds[at]!));
    const hasSets = findSets(candidates, { folder: '/', table, namesakes: 'none' }).length > 0;
    const may = mayHaveCompanions(new FolderEntries(names, kinds), table);
    seen.sets += Number(hasSets);
    seen.ruledOut += Number(!may);
    return may || !hasSets;
  });
  fc.assert(property, { seed: 1, numRuns: 2500 });
  expect(Math.min(seen.sets, seen.ruledOut)).toBeGreaterThan(100);
});

test.each<[string, string[], string | undefined]>([
  ['all tracks move', ['A/1.mp3 -> B/1.mp3', 'A/CD2/2.mp3 -> B/2.mp3'], '"CD2/rip.log", "Scans" and "cover.jpg" stay'],
  ['some extras move too', ['A/1.mp3 -> B/1.mp3', 'A/CD2 -> B/CD2', 'A/Scans/1.jpg -> B/1.jpg'], '"cover.jpg" stays'],
  ['a track stays', ['A/1.mp3 -> B/1.mp3'], undefined],
  ['the album is split up', ['A/1.mp3 -> B/1.mp3', 'A/CD2/2.mp3 -> C/2.mp3'], undefined],
  ['the tracks go into disc folders', ['A/1.mp3 -> A/CD1/1.mp3', 'A/CD2/2.mp3 -> A/CD1/2.mp3'], undefined],
])('an album’s extras that stay behind are named: %s', async (_, lines, staying) => {
  const files = ['1.mp3', 'CD2/2.mp3', 'CD2/rip.log', 'Scans/1.jpg', 'cover.jpg', 'holiday.jpg'];
  const root = folderWith(Object.fromEntries(files.map((name) => [`A/${name}`, name])));
  const { problems } = await planBatch({ root, changes: changesIn(root, lines) });
  expect(problems.map(({ message }) => message)).toEqual(
    staying ? [`All tracks leave this album's folder, but ${staying} behind.`] : [],
  );
});

test('a playlist that stays is no sign of an album', async () => {
  const root = folderWith(named('a.mp3', 'party.m3u'));
  expect((await planBatch({ root, changes: changesIn(root, ['a.mp3 -> B/a.mp3']) })).problems).toEqual([]);
});
