import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { FolderReader } from '../../src/files/folder-reader';
import { relativePath } from '../../src/files/paths';
import { Candidate } from '../../src/sets/candidates';
import { newCompanionPaths, pathOf, relativePathOf, type FileSet } from '../../src/sets/file-set';
import { findSets } from '../../src/sets/matching';
import { PatternTable } from '../../src/sets/patterns';
import { entriesOfRelease, tracksIn } from '../../src/sets/release-folders';
import { releasesOf, type Track } from '../../src/sets/releases';
import { loadDateReader, Sets } from '../../src/sets/sets';
import { storeUserKinds } from '../../src/sets/user-kinds';
import { folderWith, named, photo, video } from './files';

const namesOf = (set: FileSet | undefined): string[] => set?.members.map(relativePathOf) ?? [];
const asFiles = (paths: readonly string[]) => named(...paths.map((path) => path.replace(/\/$/, '/inner.srt')));
const bare = (path: string): string => path.replace(/\/$/, '');
const LONG = 'Screenshot_2021-08-28-10-30-00-123_com.example.app';

describe('a main file and its companions', () => {
  // The main file comes first. Each name stands before the one that it gets, and a folder ends in a slash.
  test.for<string>([
    'a.CR2 > N.CR2, a.JPG > N.JPG, a.xmp > N.xmp, a.CR2.xmp > N.CR2.xmp, a_01.CR2.xmp > N_01.CR2.xmp',
    'a.nef > N.nef, a.nef.pp3 > N.nef.pp3, a.nef.dop > N.nef.dop, a-Edit-2.tif > N-Edit-2.tif, A.XMP > N.XMP',
    'a.NEF > N.NEF, NKSC_PARAM/a.NEF.nksc > NKSC_PARAM/N.NEF.nksc, CaptureOne/Settings153/a.NEF.cos > CaptureOne/Settings153/N.NEF.cos',
    'a.cr3 > N.dng, a.cr3.xmp > N.dng.xmp, a.jpg > N.jpg, a.jpg.xmp > N.jpg.xmp',
    'IMG_0001.HEIC > N.HEIC, IMG_0001.MOV > N.MOV, IMG_E0001.HEIC > N-edited.HEIC, IMG_E0001.MOV > N-edited.MOV, IMG_O0001.AAE > N-original.AAE, IMG_0001.AAE > N.AAE',
    'IMG_0001.JPG > Oslo IMG_0001.JPG, IMG_E0001.JPG > Oslo IMG_E0001.JPG',
    'IMG_0001.JPG > N.JPG, IMG_0001-edited.JPG > N-edited.JPG, IMG_E0001.JPG > N-edited-2.JPG',
    'IMG_0002.MOV > N.MOV, IMG_E0002.MOV > N-edited.MOV, IMG_0002.AAE > N.AAE',
    'PXL_1.RAW-01.COVER.jpg > N.jpg, PXL_1.RAW-02.ORIGINAL.dng > N.dng',
    'PXL_1.MP.jpg > N.jpg, PXL_1.MP > N.MP, PXL_1.dng > N.dng, PXL_1.MP.jpg.json > N.jpg.json',
    'a.jpg > N.jpg, a.jpg.supplemental-metadata.json > N.jpg.supplemental-metadata.json, a-bearbeitet.jpg > N-bearbeitet.jpg',
    'a.mp4 > N.mp4, a.mp4.suppl.json > N.mp4.suppl.json, a.mp4..json > N.mp4.json',
    'a(1).jpg > N.jpg, a.jpg.supplemental-metadata(1).json > N.jpg.supplemental-metadata.json, a-edited(1).jpg > N-edited.jpg',
    'a(2).jpg > N.jpg, a.jpg(2).json > N.jpg.json, a(2)-modifie\u0301.jpg > N-modifié.jpg',
    `${LONG}.jpg > N.jpg, ${LONG.slice(0, 46)}.json > N.jpg.json`,
    `${LONG.slice(0, 43)}.jpg > N.jpg, ${LONG.slice(0, 43)}.jp.json > N.jpg.json, ${LONG.slice(0, 43)}-edi.jpg > N-edited.jpg`,
    'GX010042.MP4 > N.MP4, GL010042.LRV > N.LRV, GX010042.THM > N.THM',
    'DJI_0007.MP4 > N.MP4, DJI_0007.LRF > N.LRF, DJI_0007.SRT > N.SRT',
    'C0001.MP4 > N.MP4, C0001M01.XML > NM01.XML',
    'F.720p.mkv > N.mkv, F.720p.director.en.srt > N.director.en.srt, F.720p-thumb.jpg > N-thumb.jpg, F.720p.nfo > N.nfo, F.720p_eng.srt > N_eng.srt',
    'F.mp4 > N.mp4, F.jpg > N.jpg, F-fanart2.jpg > N-fanart2.jpg, F-trailer.mp4 > N-trailer.mp4, F.trickplay/ > N.trickplay/, F.info.json > N.info.json',
    'F.mkv > N.mkv, Subs/ > Subs/',
    'F.mkv > N.mkv, Subs/F.idx > Subs/N.idx, Subs/English.srt > Subs/English.srt',
    'E1.mkv > N.mkv, Subs/E1/ > Subs/N/',
    'a.flac > N.flac, a.mp3 > N.mp3, a.lrc > N.lrc, a.flac.cue > N.flac.cue, a.log > N.log, a.jpg > N.jpg',
    'a.html > N.html, a_files/ > N_files/',
    'a.htm > N.htm, a-Dateien/ > N-Dateien/',
  ])('%s', (row) => {
    const pairs = row.split(', ').map((pair) => pair.split(' > ') as [string, string]);
    const root = folderWith(asFiles(pairs.map(([old]) => old)));
    const [[main, newMain], ...companions] = pairs as [[string, string], ...[string, string][]];
    const sets = new Sets();
    const set = sets.setOf(`${root}/${main}`)!;
    expect(pathOf(set)).toBe(`${root}/${main}`);
    const moves = [...newCompanionPaths(set, `${root}/to/${newMain}`)];
    expect(
      Object.fromEntries(moves.map(([from, to]) => [relativePath(root, from), relativePath(`${root}/to`, to)])),
    ).toEqual(Object.fromEntries(companions.map((pair) => pair.map(bare))));
    for (const [from] of moves) expect(sets.setOf(from)).toBe(set);
    // A move alone changes no name, and the new names are a set again.
    for (const [from, to] of newCompanionPaths(set, `${root}/to/${main}`))
      expect(to).toBe(from.replace(root, `${root}/to`));
    const [after] = new Sets().setsIn(folderWith(asFiles(pairs.map(([, name]) => name))));
    expect(namesOf(after).sort()).toEqual(pairs.map(([, name]) => bare(name)).sort());
  });

  test.for([
    'report.pdf report.jpg',
    'album.zip album.mp3',
    'a.jpg A.jpg a_1.jpg a(1).jpg',
    'a.jpg a.jpg(1).json metadata.json',
    'a.pdf a_files/',
    'a.mp3 a-thumb.jpg',
    'E1.mkv E2.mkv Subs/',
    'a.xmp a.aae b.en.srt',
  ])('%s are no set', (names) => {
    expect(new Sets().setsIn(folderWith(asFiles(names.split(' '))))).toEqual([]);
  });

  test('the longest name owns a subtitle, and an edit is not taken for another photo’s', () => {
    const root = folderWith(named('F.mkv', 'F.2.mkv', 'F.2.en.srt', 'a.jpg', 'a_01.jpg', 'a_01.jpg.xmp'));
    expect(new Sets().setsIn(root).map(namesOf).sort()).toEqual([
      ['F.2.mkv', 'F.2.en.srt'],
      ['a_01.jpg', 'a_01.jpg.xmp'],
    ]);
  });

  test('namesakes join only on request', () => {
    const root = folderWith(named('a.jpg', 'a.pdf', 'a.docx', 'a.jpg.bak'));
    const found = (['none', 'same-type', 'all'] as const).map((namesakes) =>
      new Sets({ namesakes })
        .setsIn(root)
        .map((set) => namesOf(set).sort().join(' '))
        .sort(),
    );
    expect(found).toEqual([[], ['a.docx a.pdf', 'a.jpg a.jpg.bak'], ['a.docx a.jpg a.jpg.bak a.pdf']]);
  });

  test('what lies in a companion folder is found from inside', () => {
    const root = folderWith(named('p.html', 'p_files/css/a.css', 'other/a.css'));
    expect(pathOf(new Sets().companionFolderAround(`${root}/p_files/css`, root)!.set)).toBe(`${root}/p.html`);
    expect(new Sets().companionFolderAround(`${root}/other`, root)).toBeUndefined();
  });

  test('a download holds its empty placeholder, and not an earlier download', () => {
    const root = folderWith({
      'a.mp4': '',
      ...named('a.mp4.part', 'a.en.srt', 'b.zip', 'b.zip.crdownload', 'c.iso', 'c.iso.aria2'),
    });
    const sets = new Sets().setsIn(root);
    expect(sets.every(({ isDownloading }) => isDownloading)).toBe(true);
    expect(sets.map(namesOf).sort()).toEqual([
      ['a.mp4.part', 'a.mp4', 'a.en.srt'],
      ['b.zip.crdownload'],
      ['c.iso.aria2', 'c.iso'],
    ]);
  });

  test('no file is in two sets, and no set clashes with itself', () => {
    const part = (...choices: string[]) => fc.constantFrom(...choices);
    const name = fc
      .tuple(
        part('IMG_0001', 'IMG_E0001', 'IMG_O0001', 'img_0001', 'GX010001', 'GL010001'),
        part('', '', '(1)', '-edited', '-edited(1)', '_01', '.MP', '.en'),
        part('', '', '.jpg', '.jpg(1)', '.jpg.', '.mp4'),
        part('.jpg', '.dng', '.mp4', '.MP', '.xmp', '.json', '.aae', '.lrv', '.srt', '.part', ''),
      )
      .map((parts) => parts.join(''));
    const table = new PatternTable();
    const property = fc.property(
      fc.uniqueArray(name, { minLength: 20, maxLength: 60 }),
      part('none', 'all'),
      (names, namesakes) => {
        const entries = names.map((each) => new Candidate(each, 'file'));
        const sets = findSets(entries, { folder: '/nowhere', table, namesakes: namesakes as 'none' | 'all' });
        expect(new Set(sets.flatMap(namesOf)).size).toBe(sets.flatMap(namesOf).length);
        for (const set of sets) {
          const main = `/N.${set.members[0]!.ext}`;
          expect(new Set([main, ...newCompanionPaths(set, main).values()]).size).toBe(set.members.length);
        }
      },
    );
    fc.assert(property, { seed: 1, numRuns: 300 });
  });
});

describe('own dates', () => {
  async function settledNames(root: string, name: string): Promise<string[]> {
    const sets = new Sets();
    const settled = sets.settle(sets.setOf(`${root}/${name}`)!, await loadDateReader());
    return settled.map(namesOf).find((names) => names.includes(name)) ?? [];
  }

  test('split namesakes, and each sidecar stays with its file', async () => {
    const root = folderWith({
      'IMG_0001.JPG': photo('2021-08-28 10:30:00'),
      'IMG_0001.MOV': video('2017-02-03 09:00:00'),
      ...named('IMG_0001.xmp', 'IMG_0001.MOV.json', 'IMG_0001.srt'),
    });
    expect(await settledNames(root, 'IMG_0001.JPG')).toEqual(['IMG_0001.JPG', 'IMG_0001.xmp']);
    expect(await settledNames(root, 'IMG_0001.srt')).toEqual(['IMG_0001.MOV', 'IMG_0001.MOV.json', 'IMG_0001.srt']);
  });

  test.for([
    ['2021-01-11 12:30:00', ['Trip.jpg', 'Trip.mp4']],
    ['2021-01-11 12:30:01', []],
  ] as const)('may be 26 hours apart: %s', async ([recorded, expected]) => {
    const root = folderWith({ 'Trip.jpg': photo('2021-01-10 10:30:00'), 'Trip.mp4': video(recorded) });
    expect(await settledNames(root, 'Trip.mp4')).toEqual(expected);
  });

  test('do not split a film from a poster that has none', async () => {
    const root = folderWith({ 'F.mp4': video('2021-01-10 10:30:00'), ...named('F.jpg', 'Subs/English.srt') });
    expect(await settledNames(root, 'F.jpg')).toEqual(['F.mp4', 'F.jpg', 'Subs']);
  });
});

describe('kinds that a user adds', () => {
  test('come from the stored setting and from the variable', () => {
    const root = folderWith(named('a.jpg', 'a.jpg.spd', 'b.pdf', 'b notes/1.txt', 'c.mp3', 'c.mp3.spd'));
    expect(new Sets().setsIn(root)).toEqual([]);
    storeUserKinds(['Photo: {name}.{ext}.spd']);
    vi.stubEnv('TAGLINE_COMPANIONS', '{name} notes/;');
    onTestFinished(() => void vi.unstubAllEnvs());
    expect(new Sets().setsIn(root).map(namesOf).sort()).toEqual([
      ['a.jpg', 'a.jpg.spd'],
      ['b.pdf', 'b notes'],
    ]);
  });

  test.for([
    ['film: {name}.x', 'must be photo'],
    ['*.spd', 'start with {name}'],
    ['{name}.*', 'spelled out'],
    ['{name}', 'end with an extension'],
    ['{name}(a.x', 'brackets'],
    ['{name}{size}.x', '{size} cannot'],
  ])('%s is refused', ([line, cause]) => {
    folderWith({});
    expect(() => storeUserKinds([line!])).toThrow(cause);
  });
});

describe('releases', () => {
  /** Each track is `path|artist|album|track|year|disc|album artist`. */
  const releases = (...rows: string[]): string[] => {
    const tracks = rows.map((row): Track => {
      const [path, ...values] = row.split('|');
      const fields = ['artist', 'album', 'track', 'year', 'disc', 'albumartist'];
      return { path: `/m/${path}.mp3`, tags: Object.fromEntries(values.map((value, at) => [fields[at], [value]])) };
    });
    return releasesOf(tracks).map((release) => {
      const numbers = release.tracks.map((track) => `${release.discOf(track)}-${release.trackNumberOf(track)}`);
      return `${release.summary.artist} ${release.summary.year} ${release.discs}: ${numbers.join(' ')}`;
    });
  };

  test.for<[string, string[], string[]]>([
    ['guests', ['a|Mara feat. Ida|T|1|1994', 'b|Mara (with Olle)|t|2|2001'], ['Mara 2001 1: 1-01 1-02']],
    ['a duet', ['a|Mara & Ida|T|1|1994', 'b|Mara|T|2|1994'], ['Mara 1994 1: 1-01 1-02']],
    ['a band with "ft" in its name', ['a|Daft Left|T|1|1994'], ['Daft Left 1994 1: 1-01']],
    ['half is not most', ['a|Mara|T|1|1994', 'b|Ida|T|120|1990'], ['Various Artists 1994 1: 1-001 1-120']],
    ['one album artist', ['a|Mara|T|1|1994||Olle', 'b|Ida|T|2|1994'], ['Olle 1994 1: 1-01 1-02']],
    ['repeated numbers', ['a|Mara|Hits|1|1994', 'b|Ida|Hits|1|2001'], ['Mara 1994 1: 1-01', 'Ida 2001 1: 1-01']],
    ['disc folders', ['CD1/a|Mara|T|1|1994', 'T (Disc 2)/a|Ida|T|1|1994'], ['Various Artists 1994 2: 1-01 2-01']],
    ['wrong disc tags', ['CD1/a|Mara|T|1|1994|1', 'CD2/a|Mara|T|1|1994|1'], ['Mara 1994 2: 1-01 2-01']],
    ['other folders', ['x/a|Mara|T|1|1994', 'y/a|Mara|T|A2|2001'], ['Mara 1994 1: 1-01', 'Mara 2001 1: 1-A2']],
    ['no album', ['a|Mara||1|1994', 'b|Ida||2|2001'], ['Mara 1994 1: 1-01', 'Ida 2001 1: 1-02']],
  ])('%s', ([, rows, expected]) => {
    expect(releases(...rows)).toEqual(expected);
  });

  test('a release lies in its folder and its disc folders, and its tracks in no other subfolder', () => {
    const root = folderWith(
      named('CD1/1.mp3', 'CD1/cover.jpg', 'rip.log', 'Scans/a.jpg', 'Other/deep/1.flac', 'Thumbs.db'),
    );
    const reader = new FolderReader();
    expect(tracksIn(root, reader)).toEqual([`${root}/CD1/1.mp3`]);
    expect(
      entriesOfRelease(root, reader)
        .map(({ path }) => relativePath(root, path))
        .sort(),
    ).toEqual(['CD1/1.mp3', 'CD1/cover.jpg', 'Other', 'Scans', 'rip.log']);
  });
});
