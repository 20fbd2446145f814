import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { RULES } from '../../../src/language/catalog/index';
import { complete } from '../../../src/language/service/completion';
import { diagnose } from '../../../src/language/service/diagnostics';
import { folds } from '../../../src/language/service/folding';
import { format } from '../../../src/language/service/formatting';
import { hover } from '../../../src/language/service/hover';
import { fileLinks } from '../../../src/language/service/links';
import { signatureHelp } from '../../../src/language/service/signature-help';
import { atCursor, folderWith, SAMPLE, samplerOf } from './cursor';

describe('hover', () => {
  test.each([
    ['rep|lace "a" "b"', 'match-case'],
    ['case title i|n=ext', 'a part of the name'],
    ['case title in=e|xt', 'without its dot'],
    ['include sub|folders', 'subfolders too'],
    ['name "[x<Inc| Nr>]"', '<Inc Nr:start:step>'],
    ['where si|ze > 1', 'in bytes'],
    ['where name li|ke "a"', 'mask'],
    ['when file {\n} else wh|en link {\n}', 'condition holds'],
  ])('%j', async (marked, words) => {
    expect((await hover(...atCursor(marked)))?.markdown).toContain(words);
  });

  test.each(['# tr|im', 'name "%art|sit%"', 'const|ructor', 'trim |  in=ext'])('nothing at %j', async (marked) => {
    expect(await hover(...atCursor(marked))).toBeUndefined();
  });

  test('a placeholder and a whole text show their values', async () => {
    const sampler = samplerOf(SAMPLE, 'Favourites.m3u8', 'track01.mp3');
    const shown = async (marked: string) => (await hover(...atCursor(marked), { sampler }))?.markdown;
    expect(await shown('name "%tra|ck:3%"')).toContain('**`001`** for `track01.mp3`');
    expect(await shown('name "%track% |- %title%"')).toBe('**`01 - Morning Scale`** for `track01.mp3`');
    expect(await shown('name "%comp|oser%"')).toContain('No value for `track01.mp3`');
  });

  test('a name stays text', async () => {
    const name = '`[a](command:b)``\n# c';
    const found = await hover(...atCursor('name "<Na|me>"'), { sampler: samplerOf(folderWith({ [name]: '' }), name) });
    expect(found?.markdown).toContain('**``` `[a](command:b)`` # c ```**');
  });
});

test.each([
  ['replace |', 'FIND'],
  ['replace "a b|"', 'FIND'],
  ['replace "a" nth=2 "|"', 'WITH'],
  ['replace "a" "b" nth=|', '[nth=last|N]'],
  ['replace "a" "b" word|', '[word]'],
  ['name "<Inc Nr:|>"', 'start'],
  ['name "<Inc Nr:1:|>"', 'step'],
  ['name "<Match:/a:b/:|>"', 'group'],
  ['name "<Time:hh:n|n>"', 'format'],
  ['replace "a" "b" |', undefined],
  ['repl|', undefined],
  ['replace # |', undefined],
])('signature help at %j points at %s', (marked, part) => {
  const signature = signatureHelp(...atCursor(marked));
  const span = signature?.parameters[signature.active]?.span;
  expect(span && signature.label.slice(span.start, span.end)).toBe(part);
});

describe('diagnostics', () => {
  const check = (text: string, folder = '/') => diagnose({ path: `${folder}/p.rename`, text }, { trusted: true });

  test.each([
    ['replce "a" "b"', 'Change to replace', 'replace "a" "b"'],
    ['name "%artsit%"', 'Change to artist', 'name "%artist%"'],
    ['case titel', 'Change to title', 'case title'],
    ['name "a', 'Add the missing "', 'name "a"'],
  ])('%j is mended', async (text, title, mended) => {
    const [{ fix } = { fix: undefined }, ...others] = await check(text);
    expect([fix?.title, others]).toEqual([title, []]);
    expect(text.slice(0, fix!.span.start) + fix!.text + text.slice(fix!.span.end)).toBe(mended);
    expect(await check(mended)).toEqual([]);
  });

  test.each([
    ['trim\nuse "base"', 'base', 'error', /^base\.rename:2: .*replace/],
    ['list "gone.txt"', 'gone.txt', 'error', /^gone\.txt: .*does not exist/],
    ['list "old.txt"', 'old.txt', 'warning', /^old\.txt:1: .*windows-1252/],
  ])('the fault of the file in %j stands on its name', async (text, marked, severity, message) => {
    const folder = folderWith({ 'base.rename': 'trim\nreplce "a" "b"', 'old.txt': Buffer.from('Café', 'latin1') });
    const found = (await check(text, folder)).map((one) => [
      text.slice(one.span.start, one.span.end),
      one.severity,
      one.message,
    ]);
    expect(found).toEqual([[marked, severity, expect.stringMatching(message)]]);
  });
});

describe('formatting', () => {
  test.each([
    ['\n\n  CASE   title  in = ext  \n\n\n\ntrim', 'case title in=ext\n\ntrim\n'],
    [
      'when(size>1MB)and ext="a"{\ntrim   # why \n    }else{\r\n# c\nname  "a  b"\n}\n\n',
      'when (size > 1MB) and ext = "a" {\n  trim   # why\n} else {\n  # c\n  name "a  b"\n}\n',
    ],
    ['when file {\r\nscript `\r\n\r\n\r\n a  `\r\n}', 'when file {\r\n  script `\r\n\r\n\r\n a  `\r\n}\r\n'],
    ['name   "open', 'name   "open'],
    ['remove  from= count=2', 'remove  from= count=2'],
  ])('%j', (text, formatted) => {
    expect(format(text)).toBe(formatted);
    expect(format(formatted)).toBe(formatted);
  });

  test("the catalog's examples are in form already", () => {
    const examples = RULES.flatMap((rule) => rule.examples.map(({ rules }) => `${rules}\n`));
    expect(examples.map((text) => format(` ${text}`))).toEqual(examples);
  });
});

test('blocks, scripts and runs of comments fold', () => {
  const text = '# a\n# b\nwhen file { # c\n  script `\n{\n`\n} else {\n  trim\n}\n# d';
  expect(folds(text).map(({ first, last, kind }) => `${first}-${last} ${kind}`)).toEqual([
    '0-1 comment',
    '2-5 block',
    '3-4 block',
    '6-7 block',
  ]);
});

test('the files that rules name are links', () => {
  const folder = folderWith({ 'base.rename': '' });
  const text = 'use "base"\nlist names.txt\nclean release words="sub\\w.txt"\nname "no.txt"\n# list "no.txt"';
  expect(fileLinks(text, folder).map(({ span, path }) => [text.slice(span.start, span.end), path])).toEqual([
    ['base', `${folder}/base.rename`],
    ['names.txt', `${folder}/names.txt`],
    ['sub\\w.txt', `${folder}/sub/w.txt`],
  ]);
});

test('in any text, at any place, every feature answers within the text', async () => {
  const pieces = 'name|case|when|else|where|list|in|Inc Nr|title| | |\n|"|<|>|%|:|=|{|}|(|[|]|#|/|`|é'.split('|');
  const property = fc.asyncProperty(
    fc.string({ unit: fc.constantFrom(...pieces), maxLength: 14 }),
    fc.nat(),
    async (text, at) => {
      const offset = at % (text.length + 1);
      const spans = [...complete(text, offset), (await hover(text, offset)) ?? []].flat().map(({ span }) => span);
      expect(
        spans.filter(({ start, end }) => start < 0 || start > offset || end < offset || end > text.length),
      ).toEqual([]);
      const signature = signatureHelp(text, offset);
      expect(signature?.active ?? -1).toBeLessThan(signature?.parameters.length ?? 0);
      expect(format(format(text))).toBe(format(text));
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 1500 });
});
