import { expect, test } from 'vitest';
import type { Sample } from '../../src/language/catalog/declarations';
import { Previewer } from '../../src/language/preview/previewer';
import { lessonOf, takeReading, type Choices } from '../../src/listing/by-example/lesson';
import { OfferFinder } from '../../src/listing/by-example/offers';
import { isOneOff } from '../../src/listing/by-example/one-off';
import type { ListingOptions } from '../../src/listing/snapshot';
import { resetLines } from '../../src/listing/steps/step-changes';
import { Workshop } from '../language/workshop';
import { SimulatedListing } from './simulated-listing';

async function open(files: readonly (Sample | string)[], options?: Partial<ListingOptions>) {
  const listing = await SimulatedListing.open(new Workshop(files).root, options);
  const offer = async (choices: Choices = {}) => {
    const lesson = lessonOf(listing.draft, { trusted: true, revision: 0, ...choices }, 20);
    if (typeof lesson !== 'object') throw new Error(`No lesson: ${lesson}`);
    const finder = new OfferFinder(new Previewer(), lesson.request, {});
    const { readings, problems } = await finder.learn();
    const typed = [...lesson.typed.keys()].map((id) => lesson.run.indexes[id]!);
    const rest = [...lesson.run.files.keys()].filter((index) => !typed.includes(index));
    const summaries = readings.length > 0 ? await finder.summarize(readings, typed) : [];
    const offers = readings.length > 0 ? await finder.offers(summaries, rest) : [];
    const take = (at = 0) => listing.change((draft) => takeReading(draft, lesson, summaries[at]!));
    return { summaries, problems, offers, take };
  };
  return { listing, offer, take: async (choices?: Choices) => (await offer(choices)).take() };
}

const FILES = ['blue_sky.txt', 'green_old_tree.txt', 'red_door.txt', 'white_wall.txt'];

test('the offer changes nothing, taking it adds one step, and one Undo brings back the example alone', async () => {
  const { listing, offer } = await open(FILES);
  await listing.type(1, 0, 'green old tree.txt');
  const { offers, summaries, take } = await offer();
  expect(offers.map(({ values }) => values?.path)).toEqual(['blue sky.txt', 'red door.txt', 'white wall.txt']);
  expect(summaries[0]!.changed).toBe(3);
  expect(listing.proposal.request.changes).toHaveLength(1);

  await take();
  expect(listing.names).toEqual(['blue sky.txt', 'green old tree.txt', 'red door.txt', 'white wall.txt']);
  expect(listing.steps).toEqual(['replace "_" " "']);
  expect(lessonOf(listing.draft, { trusted: true, revision: 0 }, 20)).toBeUndefined();
  await listing.travel('undo');
  expect([listing.names, listing.steps]).toEqual([FILES.with(1, 'green old tree.txt'), []]);
});

test('it builds on earlier steps and on the order of the lines, and spares a removed line', async () => {
  const { listing, take } = await open(FILES);
  await listing.applyRule('case upper');
  await listing.removeLine(3);
  await listing.moveDown(0);
  await listing.type(0, 0, '01 GREEN_OLD_TREE.txt');
  await listing.type(1, 0, '02 BLUE_SKY.txt');
  await take();
  expect(listing.names).toEqual(['01 GREEN_OLD_TREE.txt', '02 BLUE_SKY.txt', '03 RED_DOOR.txt']);
  expect(listing.steps).toHaveLength(2);
});

test('a corrected line revises the step, also after a reload', async () => {
  const { listing, take } = await open(['a1_x.txt', 'b2_y_z.txt', 'c3_p_q.txt', 'd4_r.txt']);
  await listing.type(0, 0, 'a1 x.txt');
  await take();
  await listing.reload();
  await listing.type(1, 0, 'b2 y_z.txt');
  await take();
  expect(listing.names).toEqual(['a1 x.txt', 'b2 y_z.txt', 'c3 p_q.txt', 'd4 r.txt']);
  expect(listing.steps).toHaveLength(1);
});

test('an edit that starts a further change is offered for all lines', async () => {
  const { listing, take } = await open(FILES);
  await listing.type(1, 0, 'green old tree.txt');
  await take();
  await listing.type(2, 0, 'Trip - red door.txt');
  await take();
  expect(listing.names).toEqual(FILES.map((name) => `Trip - ${name.replaceAll('_', ' ')}`));
});

test('a line that is to stay is an example, before and after the offer is taken', async () => {
  const files = ['a_1.jpg', 'b_2.jpg', 'c_3.txt', 'd_4.txt'];
  const expected = ['a 1.jpg', 'b 2.jpg', 'c_3.txt', 'd_4.txt'];
  const before = await open(files);
  await before.listing.type(0, 0, 'a 1.jpg');
  await before.take({ leftAlone: new Set([before.listing.idAt(2)]) });
  expect(before.listing.names).toEqual(expected);

  const { listing, take } = await open(files);
  await listing.type(0, 0, 'a 1.jpg');
  await take();
  await listing.change((draft) => resetLines(draft, new Set([listing.idAt(2)])));
  await take();
  expect([listing.names, listing.steps.length]).toEqual([expected, 1]);
});

test('a selection limits the step, and an edit outside it stays as it was typed', async () => {
  const { listing, take } = await open(FILES);
  await listing.type(0, 0, 'my_own_name.txt');
  await listing.type(1, 0, 'green old tree.txt');
  await take({ selected: [1, 2].map((line) => listing.idAt(line)) });
  expect(listing.names).toEqual(['my_own_name.txt', 'green old tree.txt', 'red door.txt', 'white_wall.txt']);
});

test('one typed title fills the column, and a hidden tag edit stays', async () => {
  const songs = ['01 - Ebb.mp3', '02 - Low Tide.mp3', '03 - Flow.mp3'].map((path) => ({ path, tags: {} }));
  const { listing, take } = await open(songs, { columns: ['title'] });
  await listing.editTags(2, { tags: { fields: { genre: ['Folk'] } } });
  await listing.type(1, 1, 'Low Tide');
  await take();
  expect(listing.proposal.request.changes.map(({ to, tags }) => [to, tags?.fields])).toEqual([
    [undefined, { title: ['Ebb'] }],
    [undefined, { title: ['Low Tide'] }],
    [undefined, { title: ['Flow'], genre: ['Folk'] }],
  ]);
});

test('companions that follow their main files get no offer of their own, and follow the result', async () => {
  const { listing, offer } = await open(['a_x.director.en.srt', 'a_x.mkv', 'b_y.en.srt', 'b_y.mkv']);
  await listing.type(1, 0, 'A X.mkv');
  await listing.takeCompanions();
  const { offers, take } = await offer();
  expect(offers.map(({ values, mark }) => values?.path ?? mark)).toEqual(['follows', 'follows', 'B Y.mkv']);
  expect(offers.filter(({ values }) => values).map(({ index }) => listing.names[index])).toEqual(['b_y.mkv']);
  await take();
  expect(listing.names).toEqual(['A X.director.en.srt', 'A X.mkv', 'B Y.en.srt', 'B Y.mkv']);
});

test('a line with a fault is no example, and too many edits are refused', async () => {
  const { listing } = await open(FILES);
  const given = { trusted: true, revision: 0 };
  await listing.type(0, 0, 'folder/');
  expect(lessonOf(listing.draft, given, 20)).toBeUndefined();
  await listing.type(1, 0, 'b.txt');
  expect(lessonOf(listing.draft, given, 1)).toBe('too-many');
});

test('sidecars follow a renamed photo unasked, and a name that fits no example is told so', async () => {
  const files = ['IMG_01 beach.jpg', 'IMG_01 beach.xmp', 'IMG_03 pier.jpg', 'IMG_03 pier.jpg.xmp', 'map.png'];
  const { listing, take } = await open(files);
  await listing.type(0, 0, 'Beach 1.jpg');
  await take();
  expect(listing.names).toEqual(['Beach 1.jpg', 'Beach 1.xmp', 'Pier 3.jpg', 'Pier 3.jpg.xmp', 'map.png']);
  expect(listing.proposal.problems.map(({ message }) => message)).toEqual([expect.stringContaining('fits no example')]);
});

test('an example among the companions is for the other companions too', async () => {
  const { listing, take } = await open(['a.eng.srt', 'a.mkv', 'b.eng.srt', 'b.mkv']);
  await listing.type(0, 0, 'a.en.srt');
  await take();
  expect(listing.names).toEqual(['a.en.srt', 'a.mkv', 'b.en.srt', 'b.mkv']);
});

test.for([
  ['Rent 2023-04.pdf', 'Rent 2023-05.pdf', true],
  ['Rent 30.04.2023.pdf', 'Rent 30.04.2024.pdf', true],
  ['scan.pdf', 'Tax (2).pdf', true],
  ['scan.pdf', 'scan (2).pdf', false],
  ['Rent 2023-4.pdf', 'Rent 2023-04.pdf', false],
  ['Rent 2023-04-05.pdf', 'Rent 2023-05-04.pdf', false],
  ['Slide 02.pdf', 'Slide 01.pdf', false],
] as const)('%s to %s is about that file alone: %s', async ([old, name, expected]) => {
  const { listing } = await open([old, 'Tax.pdf']);
  await listing.type(0, 0, name);
  const lesson = lessonOf(listing.draft, { trusted: true, revision: 0 }, 20);
  expect(typeof lesson === 'object' && isOneOff(listing.draft, lesson)).toBe(expected);
});
