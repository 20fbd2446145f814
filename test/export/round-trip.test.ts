import fc from 'fast-check';
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { nameOf } from '../../src/files/paths';
import { Workshop } from '../language/workshop';
import { tagline } from '../support/in-process';

async function changesAfter(workshop: Workshop, edit: (text: string) => string, ...flags: string[]) {
  const table = `${workshop.home}/tags.csv`;
  await tagline(['export', workshop.root, '--output', table, ...flags]);
  fs.writeFileSync(table, edit(fs.readFileSync(table, 'utf8')));
  const { request, said } = await workshop.run('import "tags.csv"');
  expect(said).toEqual([]);
  return Object.fromEntries(request.changes.map(({ path, tags }) => [nameOf(path), tags?.fields]));
}

test('a table that comes back untouched changes nothing, whatever the values', async () => {
  const awkward = fc.constantFrom(
    ...`= + - @ ' " , ; | \\ 0 1 . a é 海 % < sep= TRUE`.split(' '),
    '; ',
    ' ',
    '\n',
    '\r\n',
    '\t',
  );
  const text = fc.array(awkward, { minLength: 1, maxLength: 6 }).map((parts) => parts.join(''));
  const tags = fc.record({
    title: text,
    artist: fc.array(text, { maxLength: 3 }),
    comment: text,
    date: text,
    'tag:MOOD': text,
  });
  const files = fc.sample(tags, { seed: 4, numRuns: 120 }).map((each, at) => ({ path: `-${at}.flac`, tags: each }));
  const workshop = new Workshop(files);
  for (const delimiter of ['comma', 'semicolon', 'tab']) {
    const columns = 'title,artist,comment,date,year,tag:Mood,hascover,%_length%,<Name> x,No. %track%';
    expect(await changesAfter(workshop, String, '--columns', columns, '--delimiter', delimiter)).toEqual({});
  }
});

test('of a table that a spreadsheet has saved, only the edited cells count', async () => {
  const workshop = new Workshop([
    { path: 'a.flac', tags: { title: '007', track: '01', date: '2001-05-03', artist: ['Ida', 'Ola'], album: '=Tide' } },
    { path: 'b.flac', tags: { title: '1/2', track: '02', date: '1999-12-24', artist: 'Ida', album: 'Slow; Fast' } },
  ]);
  const saved = [
    'path;title;track;date;artist;album',
    `a.flac;7;1;03.05.2001;"Ida; Ola; Per";'=Tide`,
    'b.flac;01. Feb;3;25.12.1999;;"Slow; Faster"',
  ];
  expect(await changesAfter(workshop, () => saved.join('\r\n'))).toEqual({
    'a.flac': { artist: ['Ida', 'Ola', 'Per'] },
    'b.flac': { track: ['3'], date: ['1999-12-25'], artist: [], album: ['Slow; Faster'] },
  });
});

test.runIf(process.platform === 'linux')('a name that is not UTF-8 finds its row again', async () => {
  const workshop = new Workshop([{ path: 'caf\udce9.flac', tags: { title: 'Ebb' } }]);
  expect(await changesAfter(workshop, (text) => text.replace('Ebb', 'Flow'))).toEqual({
    'caf\udce9.flac': { title: ['Flow'] },
  });
});

test.runIf(process.platform !== 'win32')('every name finds its own row, also beside its near twin', async () => {
  const twins = [' lead.flac', 'lead.flac', "'=q.flac", '=q.flac', "''=q.flac", ' =q.flac'];
  const names = [...twins, ' alone.flac', 'a\rb.flac', 'c\r\nd.flac', '＝wide.flac', '\ttab.flac', '="7".flac'];
  const workshop = new Workshop(names.map((path, at) => ({ path, tags: { title: `Ebb ${at}` } })));
  for (const delimiter of ['comma', 'tab']) {
    expect(await changesAfter(workshop, (text) => text.replaceAll('Ebb', 'Flow'), '--delimiter', delimiter)).toEqual(
      Object.fromEntries(names.map((name, at) => [name, { title: [`Flow ${at}`] }])),
    );
  }
});

test('a name is found after a spreadsheet has dropped its first space', async () => {
  const workshop = new Workshop([{ path: ' lead.flac', tags: { title: 'Ebb' } }]);
  expect(await changesAfter(workshop, () => 'path,title\nlead.flac,Flow')).toEqual({
    ' lead.flac': { title: ['Flow'] },
  });
});

test('a table that was saved with decomposed accents changes nothing', async () => {
  const workshop = new Workshop([{ path: 'Caf\u00e9.flac', tags: { title: 'Pr\u00e9lude' } }]);
  expect(await changesAfter(workshop, (text) => text.normalize('NFD'))).toEqual({});
});
