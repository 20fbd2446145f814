// Reading the capture dates of 5,000 JPEGs, and writing keywords into 2,000, against ExifTool.
import fs from 'node:fs';
import path from 'node:path';

const COUNT = 5000;
const WRITTEN = 2000;

export default async (bench) => {
  const sample = path.join(bench.scratch, 'sample.jpg');
  const thumbnail = path.join(bench.scratch, 'thumbnail.jpg');
  const picture = (size, file) => ['-v', 'error', '-f', 'lavfi', '-i', `testsrc2=s=${size}`, '-frames:v', '1', file];
  bench.run('ffmpeg', picture('1600x1200', sample));
  bench.run('ffmpeg', picture('160x120', thumbnail));
  const fields = [
    'AllDates=2022:03:05 00:30:07',
    'Make=Maker',
    'Model=Model 7',
    'ISO=200',
    'FNumber=2.8',
    'GPSLatitude=59.9',
  ];
  bench.run('exiftool', [
    '-overwrite_original',
    `-ThumbnailImage<=${thumbnail}`,
    ...fields.map((field) => `-${field}`),
    sample,
  ]);

  const folder = path.join(bench.scratch, 'photos');
  fs.mkdirSync(folder);
  for (let index = 0; index < COUNT; index++) fs.copyFileSync(sample, path.join(folder, `IMG_${index}.jpg`));

  const { ours, peer } = await bench.race({
    ours: () => bench.tagline(['show', folder, '--format', '<Img Date> <Img Time>']),
    peer: () => bench.run('exiftool', ['-fast2', '-q', '-T', '-DateTimeOriginal', folder]),
  });
  for (const { stdout } of [ours, peer]) {
    if (stdout.match(/2022.03.05 00.30.07/g)?.length !== COUNT) throw new Error('Not every date was read.');
  }
  bench.ratio('dates of 5,000 JPEGs, to exiftool -fast2', ours, peer, 0.1);
  bench.memory('dates of 5,000 JPEGs', ours);

  const events = await bench.race({
    ours: () => bench.tagline(['plan', folder, '--rules', 'presets/photos-into-events.rename']),
    peer: () => bench.run('exiftool', ['-fast2', '-q', '-T', '-DateTimeOriginal', '-GPSLatitude', folder]),
  });
  if (events.ours.stdout.match(/-> 2022-03-05/g)?.length !== COUNT) throw new Error('Not every photo got its event.');
  bench.ratio('events of 5,000 JPEGs, to exiftool -fast2', events.ours, events.peer, 0.3);

  // A photo as it leaves a photo manager has EXIF, XMP and IPTC, and its keywords in the last two.
  const exported = path.join(bench.scratch, 'exported.jpg');
  const described = ['Keywords=holiday', 'Description=The first ferry', 'Creator=Harbour Studio', 'Rating=3'];
  bench.run('exiftool', ['-o', exported, '-XMP-exif:all<EXIF:all', '-IPTC:ObjectName=Ferry', sample]);
  bench.run('exiftool', ['-overwrite_original', ...described.map((field) => `-MWG:${field}`), exported]);

  const keywording = (original, lists, write) => () => {
    fs.rmSync(folder, { recursive: true });
    fs.mkdirSync(folder);
    for (let index = 0; index < WRITTEN; index++) fs.copyFileSync(original, path.join(folder, `IMG_${index}.jpg`));
    bench.run('sync', []);
    const result = write();
    const { stdout } = bench.run('exiftool', ['-fast2', '-q', '-T', ...lists.map((list) => `-${list}`), folder]);
    if (stdout.match(/sea, harbour/g)?.length !== WRITTEN * lists.length)
      throw new Error('Not every keyword was written.');
    return result;
  };
  // In both cases the two programs write the same lists. The first file has padding; in the second the picture moves.
  for (const { kind, original, tag, lists } of [
    { kind: 'IPTC', original: exported, tag: 'MWG:Keywords', lists: ['XMP:Subject', 'IPTC:Keywords'] },
    { kind: 'EXIF only', original: sample, tag: 'XMP:Subject', lists: ['XMP:Subject'] },
  ]) {
    const assignments = [`-${tag}=sea`, `-${tag}=harbour`];
    const written = await bench.race({
      ours: keywording(original, lists, () =>
        bench.tagline(['apply', folder, '-e', 'set <Img Keywords> "sea" "harbour"']),
      ),
      peer: keywording(original, lists, () =>
        bench.run('exiftool', ['-q', '-overwrite_original', ...assignments, folder]),
      ),
    });
    bench.ratio(`keywords into 2,000 JPEGs with ${kind}, to exiftool`, written.ours, written.peer, 0.5);
  }
};
