// Runs on a Node with node:sqlite. Fills a library through the scanner's own writer, as half a million real files would
// take too long to make, and prints the seconds of each question as JSON.
import '../../src/features';
import { Pace } from '../../src/files/control';
import { browseLibrary, libraryHealth, libraryStatistics, listAlbums, searchLibrary } from '../../src/library/api';
import { insertDevice, listDevices } from '../../src/library/devices/device-list';
import { identityOf } from '../../src/library/devices/presence';
import { songOf } from '../../src/library/find/words';
import { writeTracks } from '../../src/library/indexing/writing';
import { packColumns } from '../../src/library/store/packed-columns';
import { closeStore, openStore } from '../../src/library/store/store';
import { madeUpTracks } from './made-up.mjs';

const [folder, count] = [process.argv[2], Number(process.argv[3])];

function fill(store) {
  const device = {
    name: 'Music',
    path: folder,
    identity: identityOf(folder),
    exclusions: [],
    landmarks: [],
    mounts: [],
  };
  const { id } = insertDevice(store, device);
  const matches = [];
  let number = 0;
  for (const { tags, ...place } of madeUpTracks(count)) {
    const values = Object.fromEntries(Object.entries(tags).map(([field, text]) => [field, [text]]));
    const reading = { kind: 'audio', tags: values, stream: { seconds: 120 + (number % 200), bitrate: 256_000 } };
    const file = { device: id, part: 0, size: 5e6 + number, modified: 1e12, stamp: '', signature: String(number++) };
    matches.push({ arrival: { ...place, ...file, song: songOf(tags.artist, tags.title), reading } });
    if (matches.length === 1000 || number === count) writeTracks(store, matches.splice(0), Date.now());
  }
}

async function seconds(work) {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

async function search(text, corrected, narrowing) {
  const found = await searchLibrary({ query: { ...narrowing, text }, limit: 100 });
  if (corrected !== undefined && (found.total === 0 || found.corrected !== corrected)) {
    throw new Error(`The search for "${text}" went wrong.`);
  }
}

if (listDevices(openStore()).length === 0) fill(openStore());
await packColumns(openStore(), new Pace());
closeStore();
await search('warm up');

const wanted = Array.from(madeUpTracks(count), ({ tags }, at) => (at % Math.ceil(count / 20) === 7 ? tags : [])).flat();
const mistyped = (text) => `${text.slice(0, 2)}x${text.slice(3)}`;
const searches = {
  typed: wanted.flatMap(({ artist, title }) => {
    const text = `${artist} ${title}`;
    return Array.from(text, (_, at) => [text.slice(0, at + 1), false]);
  }),
  common: ['the', 'love', 'the love you', 'mp3', 'rock flac the', 'a', 'e l', '19'].map((text) => [text]),
  typos: [
    ...wanted.map(({ artist, title }) => [`${title} ${mistyped(artist)}`, true]),
    ['lvoe', true],
    ['nigth teh', true],
  ],
  narrowed: ['l', 'lo', 'love', 'the night', wanted[0].artist].map((text) => [
    text,
    false,
    { kind: 'audio', onlineOnly: true },
  ]),
  nothing: ['qqqq', 'love qqqq', 'mp3 flac', 'rock jazz', 'blue river dream world heart 2020 metal'].map((text) => [
    text,
  ]),
};
const results = {};
for (const [name, texts] of Object.entries(searches)) {
  const times = [];
  for (const [text, ...how] of texts) times.push({ text, seconds: await seconds(() => search(text, ...how)) });
  results[name] = times.sort((one, other) => other.seconds - one.seconds);
}

const levels = ['%genre%', '%artist%', '%album%'];
let query = {};
results.tree = [];
for (let depth = 0; depth <= levels.length; depth++) {
  results.tree.push(await seconds(async () => (query = (await browseLibrary({ query, levels })).nodes[0]?.query)));
}
results.treeAgain = await seconds(() => browseLibrary({ query: {}, levels }));
results.filter = await seconds(() => searchLibrary({ query: { filter: '%genre% = "Jazz" and %year% < 1960' } }));
results.albums = await seconds(() => listAlbums({ query: {}, limit: 60 }));
results.statistics = await seconds(() => libraryStatistics({}));
results.health = await seconds(() => libraryHealth({}));
console.log(JSON.stringify(results));
