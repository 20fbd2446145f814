import fs from 'node:fs';
import { expect, test } from 'vitest';
import '../../src/features';
import { applyBatch } from '../../src/batch/apply';
import { planBatch } from '../../src/batch/plan/plan';
import { withSource } from '../../src/files/byte-source';
import { scan } from '../../src/files/scan';
import { compilePreset, readPreset } from '../../src/language/compile/preset';
import { evaluate } from '../../src/language/evaluate/evaluate';
import { builtInPresetFolder, presetName, presetsIn } from '../../src/language/preset-library';
import { readTags } from '../../src/metadata/tags';
import { pathOf } from '../../src/sets/file-set';
import { loadDateReader, Sets } from '../../src/sets/sets';
import { messyCollection } from './collection';
import { folderWith, named, photo, track, video, type Files } from './files';

let collection: Files | undefined;

async function proposal(root: string, name: string) {
  const { preset } = await compilePreset([await readPreset(`${builtInPresetFolder()}/${name}.rename`)], {
    trusted: false,
  });
  return evaluate(preset!, await scan({ folders: [root] }, { ...preset!.settings.scan, subfolders: true }));
}

async function apply(root: string, name: string) {
  const { request, problems } = await proposal(root, name);
  const outcome = await applyBatch(request);
  expect([...problems, ...outcome.problems].filter(({ severity }) => severity === 'error')).toEqual([]);
  return request.changes;
}

const filesIn = async (root: string): Promise<string[]> =>
  (await scan({ folders: [root] }, { subfolders: true })).entries.map(({ path }) => path);

/** Each set as the inode numbers of its members, which a rename keeps. A page that is rewritten may get a new one. */
async function setsUnder(root: string): Promise<number[][]> {
  const [sets, dateOf] = [new Sets(), await loadDateReader()];
  const folders = (await scan({ folders: [root] }, { include: 'folders', subfolders: true })).entries;
  return [root, ...folders.map(({ path }) => `${root}/${path}`)]
    .flatMap((folder) => sets.setsIn(folder).flatMap((set) => sets.settle(set, dateOf)))
    .map((set) =>
      set.members
        .filter(({ ext }) => ext !== 'html')
        .flatMap((member) => {
          const path = pathOf(set, member);
          // Subtitles may leave their folder to lie beside the video, so the files in it count.
          const isOfSubtitles = member.role === 'subtitles' && member.kind === 'folder';
          return isOfSubtitles ? fs.readdirSync(path).map((name) => `${path}/${name}`) : path;
        })
        .map((path) => fs.statSync(path).ino),
    );
}

// A clock that is put back twice is two hours behind, so this preset alone is meant to change files again.
const REPEATS = 'fix-camera-clock';

test.for(presetsIn(builtInPresetFolder()).map(presetName))(
  '%s keeps sets whole, and a second run changes nothing',
  async (name) => {
    const root = folderWith((collection ??= messyCollection(2)));
    const before = await setsUnder(root);
    const changes = await apply(root, name);
    expect(await filesIn(root)).toHaveLength(Object.keys(collection).length);
    if (changes.some(({ to }) => to)) {
      const after = await setsUnder(root);
      expect(before.filter((set) => !after.some((other) => set.every((inode) => other.includes(inode))))).toEqual([]);
    }
    const { effects, problems } = await planBatch((await proposal(root, name)).request);
    expect(problems.some(({ code }) => code === 'shifted-again')).toBe(name === REPEATS);
    if (name === REPEATS) expect(effects).toHaveLength(changes.length);
    else expect(effects).toEqual([]);
  },
);

test('tags-from-names reads back what names-from-tags writes', async () => {
  const albums: Record<string, Record<string, string>[]> = {
    plain: [
      { track: '1', title: 'Ebb' },
      { track: '2', title: '99 Balloons' },
      { track: '3', title: 'Ebb - Reprise' },
      { track: '4', title: '1999' },
      { track: '5', title: 'No. 5' },
    ],
    discs: [
      { disc: '1', track: '1', title: 'Flow' },
      { disc: '1', track: '2', title: 'Flow - Live' },
      { disc: '12', track: '11', title: 'Slack' },
    ],
    book: [
      { track: '2', title: 'Part' },
      { track: '120', title: 'End' },
    ],
    loose: [{ title: 'Alone' }],
  };
  const tracks = Object.entries(albums).flatMap(([album, all]) => all.map((tags) => ({ album, tags })));
  const root = folderWith(
    Object.fromEntries(tracks.map(({ album, tags }, at) => [`${album}/${at}.mp3`, track({ ...tags, album })])),
  );
  await apply(root, 'names-from-tags');
  const paths = (await filesIn(root)).map((path) => `${root}/${path}`);
  const tagsOf = (path: string): string => {
    const { disc, track: number, title } = withSource(path, (source) => readTags(source));
    return `${Number(disc?.[0])} ${Number(number?.[0])} ${title?.[0]}`;
  };
  const written = paths.map(tagsOf);
  for (const path of paths) fs.writeFileSync(path, track({}));
  await apply(root, 'tags-from-names');
  expect(paths.map(tagsOf)).toEqual(written);
});

test('folders-from-tags tells the untitled tracks of two discs apart', async () => {
  const bytes = track({ artist: 'Ida', album: 'Tide' });
  const root = folderWith({ 'rip/CD1/Track 01.mp3': bytes, 'rip/CD2/Track 01.mp3': bytes });
  await apply(root, 'folders-from-tags');
  expect((await filesIn(root)).sort()).toEqual(['Ida/Tide/1-Track 01.mp3', 'Ida/Tide/2-Track 01.mp3']);
  expect(await apply(root, 'folders-from-tags')).toEqual([]);
});

test('folders-by-beginning counts a set once, and ends a name before its episode', async () => {
  const root = folderWith(named('Tide.S01E01.mkv', 'Tide.S01E02.mkv', 'Lone film.mkv', 'Lone film.en.srt'));
  await apply(root, 'folders-by-beginning');
  expect((await filesIn(root)).sort()).toEqual([
    'Lone film.en.srt',
    'Lone film.mkv',
    'Tide/Tide.S01E01.mkv',
    'Tide/Tide.S01E02.mkv',
  ]);
});

test('embed-covers leaves a live photo’s video alone, and number-tracks counts two formats once', async () => {
  const shot = { 'IMG_0001.JPG': photo('2021-08-28 10:30:00'), 'IMG_0001.MOV': video('2021-08-28 10:30:00') };
  expect(await apply(folderWith(shot), 'embed-covers')).toEqual([]);
  const changes = await apply(
    folderWith({ 'a.mp3': track({}), 'a.flac': track({}, 'flac'), 'b.mp3': track({}) }),
    'number-tracks',
  );
  expect(changes.map(({ tags }) => tags!.fields!.track![0])).toEqual(['1', '1', '2']);
});

test("sorting by type does not take an album's cover for a picture", async () => {
  const picture = photo('2020:01:02 10:00:00');
  const root = folderWith({
    'Tide/a.mp3': track({}),
    'Tide/cover.jpg': picture,
    'Trip/b.jpg': picture,
    'Trip/front.jpg': picture,
  });
  const { request, problems } = await proposal(root, 'folders-by-type');
  expect(request.changes.map(({ to }) => to)).toEqual([
    `${root}/Music/a.mp3`,
    `${root}/Pictures/b.jpg`,
    `${root}/Pictures/front.jpg`,
  ]);
  expect(problems).toMatchObject([{ path: `${root}/Tide/cover.jpg`, code: 'companion' }]);
});
