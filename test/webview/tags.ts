import { expect, test } from 'vitest';
import type { Entry, TimedSheet } from '../../src/tagging/sheet';
import { typedTextOf, type UnenteredText } from '../../src/tagging/typed-text';
import { FROM_PAGE, type FromPage, type ToPage } from '../../src/webview/tags/messages';
import { MARKUP, POLL, stagesOf } from './stage';

const stageOf = stagesOf<FromPage, ToPage>('tags', FROM_PAGE);

/** The form of three tracks, with the cursor in the first one's title. Its host answers each message with a sheet. */
async function form() {
  const tracks: Record<string, string>[] = ['One', 'Two', 'Three'].map((title) => ({ title, rating: '3' }));
  const places = new Map([['start', 0]]);
  const host = {
    selection: 'start',
    typing: undefined as string | undefined,
    unentered: [] as UnenteredText[],
    isSilent: false,
  };
  const showSheet = (): void => {
    if (host.isSilent) return;
    const selection = host.typing ?? host.selection;
    const at = places.get(selection)!;
    const fields = Object.fromEntries(Object.entries(tracks[at]!).map(([name, text]) => [name, { text }]));
    stage.channel.post({
      kind: 'sheet',
      selection,
      steps: { up: at, down: tracks.length - 1 - at },
      unentered: host.unentered,
      name: `track ${at + 1}`,
      files: 1,
      sheet: { audio: 1, photos: 0, videos: 0, fields },
      columns: [],
      edited: { pictures: false, frames: false, listing: false },
      inListing: true,
    });
  };
  const stage = stageOf({
    resend: showSheet,
    receive(message) {
      if (host.isSilent || message.kind === 'suggest' || message.kind === 'assist') return;
      if (message.kind === 'focused') return stage.channel.post({ kind: 'selected', selection: host.selection });
      if (message.kind === 'step')
        places.set((host.selection = message.next), places.get(message.selection)! + message.by);
      const isTyping = message.kind === 'text' && (message.state === 'begun' || message.state === 'continued');
      if (message.kind === 'text') host.typing = isTyping ? message.selection : undefined;
      const isEdit = message.kind === 'act' || (message.kind === 'text' && message.state === 'entered');
      if (isEdit && message.action.kind === 'set') {
        const track = tracks[places.get(message.selection)!]!;
        track[message.action.field] = typedTextOf(message.action, track[message.action.field]);
      }
      showSheet();
    },
  });
  const { page } = stage;
  const title = page.getByRole('combobox', { name: 'Title', exact: true });
  const shows = (name: string) => page.locator('main[aria-busy=false] h1', { hasText: name }).waitFor();
  await stage.load();
  await shows('track 1');
  await title.selectText();
  return {
    stage,
    host,
    tracks,
    title,
    shows,
    /** A key in angle brackets is pressed, and all else is typed. */
    type: async (keys: string): Promise<void> => {
      for (const part of keys.split(/(<\w+>)/))
        await (part.startsWith('<') ? page.keyboard.press(part.slice(1, -1)) : page.keyboard.type(part));
    },
    /** As a click on a line does: first the news that it is being read. */
    select: (at: number): void => {
      places.set((host.selection = `line ${at}`), at);
      stage.channel.post({ kind: 'reading', selection: host.selection });
    },
    showSheet,
    titles: () => tracks.map((track) => track.title),
  };
}

// The host's answers arrive at the bar.
test.each([
  ['Alpha song<PageDown>Bravo song<PageDown>Charlie<Enter>|', ['Alpha song', 'Bravo song', 'Charlie']],
  ['Alpha song<PageDown>Brav|o song<Enter>', ['Alpha song', 'Bravo song', 'Three']],
  ['Alpha<PageDown>|Bravo<Enter>', ['Alpha', 'Bravo', 'Three']],
  ['<PageDown><PageDown>Charlie<PageUp>Brr<Backspace>av|o<Enter>', ['One', 'Bravo', 'Charlie']],
  ['<PageDown><End> (live)<PageDown><Home>The <Enter>|', ['One', 'Two (live)', 'The Three']],
  ['<PageDown><End> (li|ve)<Enter>', ['One', 'Two (live)', 'Three']],
  ['<PageDown><Home>Th|e <Enter>', ['One', 'The Two', 'Three']],
  ['<PageDown><End>|!<Enter>', ['One', 'Two!', 'Three']],
  ['<PageDown><Delete><PageDown>|', ['One', '', 'Three']],
  ['<PageDown>One<Enter>|', ['One', 'One', 'Three']],
  ['<PageDown>Slip<Escape><PageDown>|', ['One', 'Two', 'Three']],
  ['<PageDown><PageDown><PageDown>Last<Enter>|', ['One', 'Two', 'Last']],
])('%s gives %j, however late the host answers', async (keys, expected) => {
  const { stage, type, titles } = await form();
  const [before, after] = keys.split('|') as [string, string];
  stage.hold();
  await type(before);
  await stage.release();
  await stage.page.locator('main[aria-busy=false]').waitFor();
  await type(after);
  await stage.release();
  expect(titles()).toEqual(expected);
});

test('what is typed while a clicked line is being read is for that line', async () => {
  const { stage, type, titles, select, showSheet, shows } = await form();
  select(2);
  await stage.release();
  await type('Char');
  showSheet();
  await shows('track 3');
  await type('lie<Enter>');
  await expect.poll(titles, POLL).toEqual(['One', 'Two', 'Charlie']);
});

test('a change of selection that crosses the first letter does not split the text', async () => {
  const { stage, type, titles, select, shows } = await form();
  stage.hold();
  select(2);
  await type('Al');
  await stage.release();
  await type('pha<Enter>');
  await shows('track 3');
  expect(titles()).toEqual(['Alpha', 'Two', 'Three']);
});

test.each([
  ['Char|lie', ['One', 'Two', 'Charlie']],
  ['<End> mo|re', ['One more', 'Two', 'Three']],
])('%s, typed after a click on a line that the form has not heard of, gives %j', async (keys, expected) => {
  const { stage, type, titles, select } = await form();
  const [before, after] = keys.split('|') as [string, string];
  stage.hold();
  select(2);
  await stage.page.evaluate(() => dispatchEvent(new Event('focus')));
  await type(before);
  await stage.release();
  await type(`${after}<Enter>`);
  await stage.release();
  expect(titles()).toEqual(expected);
});

test('a rating that is typed ahead counts, also where the file before has the same', async () => {
  const { stage, type, tracks } = await form();
  await stage.page.getByRole('slider', { name: 'Rating' }).focus();
  stage.hold();
  await type('5<PageDown>5');
  await stage.release();
  expect(tracks.map(({ rating }) => rating)).toEqual(['5', '5', '3']);
});

test('the host knows each letter before it is entered, and a new page shows a refused text', async () => {
  const { stage, type, host, title } = await form();
  await type('Ha');
  await stage.release();
  expect(stage.received.findLast(({ kind }) => kind === 'text')).toMatchObject({ action: { text: 'Ha' } });

  host.unentered = [{ action: { kind: 'set', field: 'title', text: '<Ha>' }, fault: 'No such placeholder.' }];
  await stage.load();
  await stage.page.getByText('No such placeholder.').waitFor();
  expect([await title.inputValue(), await title.getAttribute('aria-invalid')]).toEqual(['<Ha>', 'true']);
});

test('a field that differs between the files offers their values, and to clear them all', async () => {
  const { stage, title, shows } = await form();
  const mixed = { tallies: [MARKUP, 'Noon'].map((text) => ({ text, files: 1 })) };
  stage.channel.post({
    kind: 'sheet',
    selection: 'both',
    steps: { up: 0, down: 0 },
    unentered: [],
    files: 2,
    sheet: { audio: 2, photos: 0, fields: { title: mixed, comment: mixed } },
    columns: [],
    edited: { pictures: false, frames: false, listing: false },
    inListing: true,
  });
  await shows('2 files');
  const { page } = stage;
  expect(await title.getAttribute('placeholder')).toBe('(mixed)');
  await title.press('ArrowDown');
  await page.getByRole('option', { name: `${MARKUP} 1 file`, selected: true }).waitFor();
  await stage.press('Escape');
  expect(await page.getByRole('listbox').count()).toBe(0);
  await page.getByRole('textbox', { name: 'Comment', exact: true }).press('ArrowDown');
  await page.getByRole('option', { name: 'Clear in all files' }).waitFor();
});

test('while files are unread, their first values are only hints, and no edit starts from them', async () => {
  const { stage, title, type, host, shows } = await form();
  const { page } = stage;
  const many = {
    kind: 'sheet',
    selection: (host.selection = 'many'),
    steps: { up: 0, down: 0 },
    unentered: [],
    files: 900,
    columns: [],
    edited: { pictures: false, frames: false, listing: false },
    inListing: true,
  } as const;
  const sheetOf = (title: Entry) => ({ audio: 30, photos: 0, videos: 0, fields: { title } });
  host.isSilent = true;
  stage.channel.post({ ...many, sheet: sheetOf({ soFar: 'Ebb' }), unread: 870 });
  await page.getByText('the first 30 files').waitFor();
  const artist = page.getByRole('combobox', { name: 'Artist', exact: true });
  expect([await title.inputValue(), await title.getAttribute('placeholder')]).toEqual(['', 'So far: Ebb']);
  expect(await artist.getAttribute('placeholder')).toBe('…');

  await type('<End> (li');
  await stage.release();
  stage.channel.post({ ...many, sheet: sheetOf({ soFar: 'Ebb' }), unread: 600 });
  await page.getByText('the first 300 files').waitFor();
  await type('ve)<Enter>');
  await stage.release();
  expect(stage.received.findLast(({ kind }) => kind === 'text')).toMatchObject({
    selection: 'many',
    state: 'entered',
    action: { text: ' (live)', joins: 'end' },
  });

  stage.channel.post({ ...many, sheet: sheetOf({ tallies: [] }) });
  await shows('900 files');
  expect([await title.getAttribute('placeholder'), await artist.getAttribute('placeholder')]).toEqual([
    '(mixed)',
    null,
  ]);
  expect(await page.getByText('the first').count()).toBe(0);
});

test('a rare field is shown if a file has it, or once it is chosen from the menu', async () => {
  const { stage, tracks, showSheet, type } = await form();
  const { page } = stage;
  const box = (name: string) => page.getByRole('combobox', { name, exact: true });
  tracks[0]!.work = 'Suite';
  showSheet();
  await page.locator('section.more h2 button').click();
  await box('Work').waitFor();
  expect(await box('Mood').count()).toBe(0);
  // Each typed letter moves the menu's choice, and only Enter takes it.
  await box('Add a field…').focus();
  await type('Moo<Enter>Calm<Enter>');
  await expect.poll(() => tracks[0]!.mood, POLL).toBe('Calm');
  expect(await box('Media').count()).toBe(0);
});

/** The form of three photos and a video, whose host answers with the same sheet. */
async function shotForm() {
  const values = [
    { text: MARKUP, files: 3 },
    { text: 'sea', files: 1 },
  ];
  const sheet = {
    audio: 0,
    photos: 3,
    videos: 1,
    fields: { imgkeywords: { list: { values, files: 3, notShown: 0 } }, imgrating: { text: '2' } },
  };
  const about = { selection: 'all', steps: { up: 0, down: 0 }, unentered: [], files: 4, columns: [], inListing: true };
  const showSheet = (): void =>
    stage.channel.post({ kind: 'sheet', ...about, sheet, edited: { pictures: false, frames: false, listing: false } });
  const stage = stageOf({
    resend: showSheet,
    receive(message) {
      if (message.kind !== 'suggest') return showSheet();
      stage.channel.post({ kind: 'suggestions', box: message.box, values: [{ text: 'harbour', files: 9 }] });
    },
  });
  await stage.load();
  return { stage, page: stage.page, sheet, showSheet };
}

test('the fields of a cover among its tracks are collapsed, until the user opens them', async () => {
  const { page, sheet, showSheet } = await shotForm();
  const [toggle, keywords] = [page.getByRole('button', { name: /^Photo/ }).first(), page.locator('.chip').first()];
  await keywords.waitFor();
  Object.assign(sheet, { audio: 3, photos: 1, videos: 0 });
  showSheet();
  await keywords.waitFor({ state: 'hidden' });

  await toggle.click();
  Object.assign(sheet, { audio: 2 });
  showSheet();
  await page.getByRole('button', { name: /^Main\s*2 files/ }).waitFor();
  expect(await keywords.isVisible()).toBe(true);
});

test('keywords are added one after another and removed singly, and a video shows only its fields', async () => {
  const { stage, page, sheet, showSheet } = await shotForm();
  await page.getByRole('combobox', { name: 'Photo Keywords' }).click();
  await stage.release();
  stage.hold();
  await page.keyboard.type('boat\nhar');
  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('Enter');
  const added = (text: string) => ({ kind: 'set', field: 'imgkeywords', text, adds: true });
  const entered = (await stage.sent('text')).filter(({ state }) => state === 'entered');
  expect(entered.map(({ action }) => action)).toMatchObject([added('boat'), added('harbour')]);

  expect(await page.locator('.chip').allTextContents()).toEqual([MARKUP, 'sea1/3']);
  await page.getByRole('button', { name: 'Add sea to all' }).click();
  await page.keyboard.press('ArrowRight');
  await page.keyboard.press('Enter');
  await page.getByRole('slider', { name: 'Photo Rating' }).press('0');
  expect((await stage.sent('act')).map(({ action }) => action)).toMatchObject([
    added('sea'),
    { kind: 'remove-value', value: 'sea' },
    { field: 'imgrating', text: '0' },
  ]);

  Object.assign(sheet, { audio: 1, photos: 0 });
  showSheet();
  await stage.release();
  expect(await page.locator('section:visible .title').first().textContent()).toBe('Video');
  expect((await page.locator('.photo label').allTextContents()).join()).toBe(
    'Title,Caption,Date Taken,Time Zone,Latitude,Longitude,Altitude',
  );
});

test('chapters are listed as text, and the buttons follow what the file can hold', async () => {
  const { stage } = await form();
  const section = stage.page.locator('section.timed');
  const show = (sheet: TimedSheet) => stage.channel.post({ kind: 'detail', detail: { name: 'timed', sheet } });
  const buttons = async () =>
    (await section.locator('.buttons:visible > *').allTextContents()).map((text) => text.trim());
  await section.locator('h2 button').click();
  show({ chapters: { shown: [{ time: '0:00', title: MARKUP }], count: 3 }, lyricLines: 2 });
  await section.getByText('And 2 more.').waitFor();
  expect(await section.locator('dd').allTextContents()).toEqual([MARKUP]);
  await section.getByRole('button', { name: 'Edit Chapters' }).click();
  await section.getByRole('button', { name: 'Import LRC…' }).press('Enter');
  await expect
    .poll(() => stage.sent('edit-timed'), POLL)
    .toMatchObject([
      { selection: 'start', part: 'chapters', imports: false },
      { selection: 'start', part: 'lyrics', imports: true },
    ]);
  show({ lyricLines: 0 });
  await section.getByText('Tagline writes no chapters to this format.').waitFor();
  expect(await buttons()).toEqual(['Edit Timed Lyrics', 'Import LRC…']);
  show({});
  await section.getByText('Select one file.').waitFor();
  expect(await buttons()).toEqual([]);
});

test('Select All in a box does not reach VS Code, which would select again while the user types', async () => {
  const { stage, title } = await form();
  await title.press('End');
  // VS Code listens on the window.
  await stage.page.locator('body').evaluate((body) => {
    body.dataset.keys = '';
    window.addEventListener('keydown', ({ key }) => key.length === 1 && (body.dataset.keys += key));
  });
  await stage.press('ControlOrMeta+a', 'x', 'y');
  expect(await title.inputValue()).toBe('xy');
  expect(await stage.page.locator('body').getAttribute('data-keys')).toBe('xy');
});

test('the arrow keys go on through the kinds of a picture, although each change gives it a new card', async () => {
  const { stage } = await form();
  const show = async (kind: 'front' | 'back'): Promise<void> => {
    const pictures = [{ id: kind, kind, description: kind, format: 'PNG', size: 1, files: 1 }];
    stage.channel.post({
      kind: 'detail',
      detail: { name: 'pictures', sheet: { pictures, notShown: 0, filesWithout: 0 } },
    });
    await stage.page.getByRole('group', { name: `${kind} cover` }).waitFor();
  };
  await show('front');
  await stage.page.getByLabel('Kind of picture').press('ArrowDown');
  await show('back');
  await stage.press('ArrowUp');
  await expect
    .poll(() => stage.sent('act'), POLL)
    .toMatchObject([{ action: { id: 'front', as: 'back' } }, { action: { id: 'back', as: 'front' } }]);
});
