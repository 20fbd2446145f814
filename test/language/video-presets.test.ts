import fs from 'node:fs';
import { expect, test } from 'vitest';
import { builtInPresetFolder } from '../../src/language/preset-library';
import { Workshop } from './workshop';

/** Each line is a file, and after `=>` its new path. Applies the preset, and returns its warnings. */
async function arranges(preset: string, table: string): Promise<string[]> {
  const rows = table
    .trim()
    .split('\n')
    .map((line) => line.trim().split(' => '));
  const rules = fs.readFileSync(`${builtInPresetFolder()}/${preset}.rename`, 'utf8');
  const workshop = new Workshop(rows.map(([path]) => path!));
  const { said } = await workshop.apply(rules);
  const contents = (await workshop.files()).map((path) => [path, fs.readFileSync(`${workshop.root}/${path}`, 'utf8')]);
  expect(Object.fromEntries(contents)).toEqual(
    Object.fromEntries(rows.map(([path, to]) => [to ?? path, `content of ${path}`])),
  );
  expect((await workshop.run(rules)).moves).toEqual({});
  return said;
}

test('films-into-folders takes along what belongs to a film, and nothing else', async () => {
  const said = await arranges(
    'films-into-folders',
    `Ebb.1979.1080p-GRP/Ebb.1979.1080p-GRP.mkv => Ebb (1979)/Ebb (1979) - 1080p.mkv
    Ebb.1979.1080p-GRP/Subs/2_English.srt => Ebb (1979)/Ebb (1979) - 1080p.en.srt
    Ebb.1979.1080p-GRP/Subs/3_English.srt => Ebb (1979)/Ebb (1979) - 1080p.2.en.srt
    Ebb.1979.1080p-GRP/Subs/grp-ebb.ger.idx => Ebb (1979)/Ebb (1979) - 1080p.de.idx
    Ebb.1979.1080p-GRP/Subs/grp-ebb.ger.sub => Ebb (1979)/Ebb (1979) - 1080p.de.sub
    Ebb.1979.1080p-GRP/Sample/grp-ebb.mkv => Ebb (1979)/Sample/grp-ebb.mkv
    Ebb.1979.1080p-GRP/trailer.mp4 => Ebb (1979)/trailer.mp4
    ebb.1979.2160p.mkv => Ebb (1979)/Ebb (1979) - 2160p.mkv
    Ebb.1979.DC.720p.mkv => Ebb (1979)/Ebb (1979) - Director's Cut.mkv
    Fog.1999.DVDRip/CD1/grp-fog-a.avi => Fog (1999)/Fog (1999) - part1.avi
    Fog.1999.DVDRip/CD2/grp-fog-b.avi => Fog (1999)/Fog (1999) - part2.avi
    Pier (2005) {tmdb-1}/Pier (2005).mkv => Pier (2005) {tmdb-1}/Pier (2005) {tmdb-1}.mkv
    Quay (2001)/Quay (2001) - Open Air.mkv
    Quay (2001)/Quay (2001) - Open Air.English.srt => Quay (2001)/Quay (2001) - Open Air.en.srt
    Twin.2011.720p-A.mkv => Twin (2011)/Twin (2011) - 720p.mkv
    Twin.2011.720p-B.mkv => Twin (2011)/Twin (2011) - 720p version 2.mkv
    New 720p/Tide.2010.720p.mkv => Tide (2010)/Tide (2010).mkv
    New 720p/tax.pdf
    Harbour.S01E02.mkv
    Holiday 2019 beach.mp4`,
  );
  expect(said).toEqual([
    'Harbour.S01E02.mkv: warning: missing-value',
    'Holiday 2019 beach.mp4: warning: missing-value',
  ]);
});

test('episodes-into-folders gathers a show under one spelling, and says what it guesses', async () => {
  const said = await arranges(
    'episodes-into-folders',
    `Harbour.S01.720p/Harbour.S01E01.720p.mkv => Harbour/Season 01/Harbour - S01E01 (720p).mkv
    Harbour.S01.720p/Subs/Harbour.S01E01.720p/2_French.srt => Harbour/Season 01/Harbour - S01E01 (720p).fr.srt
    Harbour.S01.720p/Harbour.S01E02E03.Fog.mkv => Harbour/Season 01/Harbour - S01E02-E03 - Fog.mkv
    Harbour.S01.720p/tvshow.nfo => Harbour/tvshow.nfo
    harbour.s01e01.1080p.mkv => Harbour/Season 01/Harbour - S01E01 (1080p).mkv
    harbour.104.hdtv-grp.avi => Harbour/Season 01/Harbour - S01E04.avi
    Quay Complete/Staffel 2/03 Ebbe.mkv => Quay/Season 02/Quay - S02E03 - Ebbe.mkv
    Quay Complete/Staffel 2/folder.jpg => Quay/Season 02/folder.jpg
    Quay Complete/tvshow.nfo => Quay/tvshow.nfo
    Pier.US.2019.S00E05E09.mkv => Pier (US) (2019)/Season 00/Pier (US) (2019) - S00E05E09.mkv
    Talk.2023.07.14.720p.mkv => Talk/Season 2023/Talk - 2023-07-14.mkv
    [Grp] Tide - 679.mkv => Tide/Tide - E679.mkv
    Files.S01E01.mkv => Season 01/Files - S01E01.mkv
    Talk.03.04.2023.mkv`,
  );
  expect(said).toEqual([
    'harbour.104.hdtv-grp.avi: warning: guessed-episode',
    'Talk.03.04.2023.mkv: warning: missing-value',
  ]);
});

test('the presets that rename in place keep what is no release word', async () => {
  const tidied = await arranges(
    'tidy-video-names',
    `1917.2019.2160p.DV.TrueHD.7.1.Atmos-GRP.mkv => 1917 (2019).mkv
    Night Ferry 2077.HDRip.XviD.AC3-GRP.mkv => Night Ferry 2077.mkv
    Ebb (1979) with Mara.mkv => Ebb (1979) - with Mara.mkv
    Harbour.S01E02.Fog.720p.DV.Atmos-GRP.mkv => Harbour S01E02 Fog.mkv
    Holiday_2019_beach.mp4 => Holiday 2019 beach.mp4`,
  );
  expect(tidied).toEqual([]);
  const named = await arranges(
    'episodes',
    `Harbour.S01E11.5.720p.mkv => Harbour - S01E11.5.mkv
    Harbour.S01E12.720p.CD2.mkv => Harbour - S01E12 - part2.mkv
    Talk.2023.07.14.Mara.720p.mkv => Talk - 2023-07-14 - Mara.mkv
    2019-05-03 party.mp4`,
  );
  expect(named).toEqual(['2019-05-03 party.mp4: warning: missing-value']);
});

test('a number after the year makes no film, and episodes with a gap keep their first and last', async () => {
  expect(await arranges('films-into-folders', 'Pier.2019.416.hdtv.mkv')).toHaveLength(1);
  const { moves, said } = await new Workshop(['Pier.S01E05E09.mkv']).run('name "<Episode> <Episode Code>"');
  expect(Object.values(moves)).toEqual(['05-09 S01E05E09.mkv']);
  expect(said).toEqual(['Pier.S01E05E09.mkv: warning: episode-gaps']);
});

test('among episodes, a film is told from a name that cannot be read', async () => {
  const { problems } = await new Workshop(['Ebb (1979).mkv', 'vid_0042.mkv']).run('name "<Show Name> <Episode Code>"');
  expect(problems.map(({ message }) => message)).toEqual([
    expect.stringContaining('reads as a film'),
    expect.stringContaining('Neither its name nor its folder'),
  ]);
});
