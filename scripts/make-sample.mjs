// Makes media/sample again: tunes and pictures computed from formulas, so that no one else's work is in it.
import fs from 'node:fs';
import path from 'node:path';
import { run } from './programs.mjs';

const SAMPLE = 'media/sample';

const WAVES = { artist: 'The Sine Waves', album: 'First Harmonics', date: '2021', genre: 'Electronic' };
const OVERTONES = { artist: 'Überton Trio', album: 'Café Études', date: '2023', genre: 'Jazz' };
const TRACKS = [
  { file: 'track01.mp3', tags: { ...WAVES, track: '1/3', title: 'Morning Scale' } },
  { file: 'track02.mp3', tags: { ...WAVES, track: '2/3', title: 'Rising Thirds' } },
  { file: 'track03.mp3', tags: { ...WAVES, track: '3/3', title: 'a minor detour' } },
  { file: 'uberton_trio_-_prelude.flac', tags: { ...OVERTONES, track: '1', title: 'Prélude' } },
  { file: 'uberton_trio_-_five_notes [demo].ogg', tags: { ...OVERTONES, track: '2', title: 'Five Notes' } },
  { file: '03 LAST%20ORDERS.m4a', tags: { ...OVERTONES, track: '3', title: 'Last Orders' } },
  { file: 'Square Roots - No Tags Yet.opus', tags: {} },
];
const PHOTOS = [
  { file: 'IMG_0412.JPG', taken: '2024:05:18 06:41:07', latitude: 38.7223, longitude: -9.1393, sky: [250, 170, 120] },
  { file: 'IMG_0413.JPG', taken: '2024:05:18 13:02:55', latitude: 38.7223, longitude: -9.1393, sky: [130, 190, 245] },
  { file: 'IMG_0587.JPG', taken: '2024:08:02 21:15:30', latitude: 60.3913, longitude: 5.3221, sky: [170, 110, 190] },
  { file: 'DSC00019.jpg', taken: '2025:01:11 09:30:12', latitude: 35.0116, longitude: 135.7681, sky: [205, 220, 235] },
];

function ffmpeg(file, ...args) {
  const target = path.join(SAMPLE, file);
  fs.mkdirSync(path.dirname(target), { recursive: true });
  run('ffmpeg', ['-v', 'error', '-f', 'lavfi', ...args, '-fflags', '+bitexact', '-flags', '+bitexact', target]);
  return target;
}

function landscape(file, size, sky, seed) {
  const hill = (height, wave) => `gt(Y/H,${height}+0.06*sin(X/W*${wave}+${seed}))`;
  const sun = `lt(hypot(X-W*${0.2 + 0.15 * seed},Y-H*0.3),H/12)`;
  const channel = (value) =>
    `'if(${hill(0.78, 5)},${value * 0.2},if(${hill(0.6, 8)},${value * 0.45},if(${sun},250,min(255,${value}*(0.7+0.5*Y/H)))))'`;
  const [r, g, b] = sky.map(channel);
  return ffmpeg(file, '-i', `nullsrc=s=${size},format=gbrp,geq=r=${r}:g=${g}:b=${b}`, '-frames:v', '1', '-q:v', '5');
}

fs.rmSync(SAMPLE, { recursive: true, force: true });
const cover = landscape('cover.jpg', '240x240', [240, 130, 110], 2);

for (const [index, { file, tags }] of TRACKS.entries()) {
  const pitch = `${196 + index * 22}*pow(2,floor(mod(floor(t*3)*${index + 1}+1,8)*12/7)/12)`;
  const tune = `aevalsrc='0.4*sin(2*PI*t*${pitch})*exp(-12*mod(t,1/3))*min(1,200*mod(t,1/3))':s=16000:d=3`;
  const pictured = file.endsWith('.mp3') ? ['-i', cover, '-map', '0', '-map', '1', '-c:v', 'copy'] : [];
  const front = pictured.length > 0 ? ['-id3v2_version', '3', '-metadata:s:v', 'comment=Cover (front)'] : [];
  const quality = file.endsWith('.flac') ? ['-sample_fmt', 's16'] : ['-b:a', '32k'];
  const metadata = Object.entries(tags).flatMap(([key, value]) => ['-metadata', `${key}=${value}`]);
  ffmpeg(file, '-i', tune, ...pictured, ...front, ...quality, ...metadata);
}

for (const [index, { file, taken, latitude, longitude, sky }] of PHOTOS.entries()) {
  const place = [`-GPSLatitude*=${latitude}`, `-GPSLongitude*=${longitude}`];
  const camera = ['-Make=Tagline', '-Model=Sample Camera', '-ISO=200', '-FNumber=2.8', `-DateTimeOriginal=${taken}`];
  run('exiftool', [
    '-q',
    '-overwrite_original',
    ...camera,
    ...place,
    landscape(`Photos/${file}`, '480x320', sky, index),
  ]);
}

fs.rmSync(cover);
const favourites = [TRACKS[1], TRACKS[3]].map(
  ({ file, tags: { artist, title } }) => `#EXTINF:3,${artist} - ${title}\n${file}\n`,
);
fs.writeFileSync(path.join(SAMPLE, 'Favourites.m3u8'), `#EXTM3U\n${favourites.join('')}`);
