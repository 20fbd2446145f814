import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ProblemError } from '../../src/files/problem';
import { RULES } from '../../src/language/catalog/index';
import { evaluate } from '../../src/language/evaluate/evaluate';
import { parsePreset } from '../../src/language/syntax/parser';
import { Workshop } from './workshop';

/** The preset with each fault marked, and its mend if there is one: `«replce→replace»`. */
async function marked(text: string): Promise<string> {
  const { diagnostics } = await new Workshop().compile(text);
  return diagnostics.reduceRight(
    (all, { span: { start, end }, replacement }) =>
      `${all.slice(0, start)}«${text.slice(start, end)}${replacement ? `→${replacement}` : ''}»${all.slice(end)}`,
    text,
  );
}

test.for([
  '«replce→replace» "a" "b"\ntrim\n«rename→name» "x"',
  'name "%«artsit→artist»% <«Inc Nmr→Inc Nr»> <«Qqqqqq»>"',
  'replace "a" "b" «matchcase→match-case» «nht→nth»=2',
  'replace «a→"a"» «\'b c\'→"b c"»',
  'replace «/(/» "x"\nreplace «/a/x» "y"',
  'replace /a/ «"$1"»',
  'replace «""» "x"',
  '«replace "a"»',
  'case «titel→title»\ncase «"upper"→upper»\ncase lower «ext→in=ext»',
  'prefix «"a→"a"»\nsuffix "b"',
  'name "«<Name→<Name>»"\nname "«[→\'[\'»%title%"',
  'name "<Inc Nr:«x»><Word:1:«2»>«<Match>»"',
  'keep first=«0»\nkeep first=1 last=«1»\n«keep»\npad-numbers «1.5»',
  'add "x" «at=» «from-end="1"→from-end»',
  'only «"<Name>*"»',
  'set «<Name>» "x"',
  'touch modified to=«2024-02-30→"2024-02-30"»',
  'name "«<Csv:1>»"',
  'script «`return (`»',
  'when ext «==→=» "a" {\n  «only» "x"\n}',
  'when «sise→size» > 1 or ext = «jpg→"jpg"» {\n}',
  'when ext = "a" or «"b"» {\n}',
  'where name matches «"a"»',
  '«when file »{\n  trim',
  '«when file→when file {»\n  trim\n}',
  'when file {\n} else «if→when» folder {\n}\n«}»',
  '«else» {\n  «trimm→trim»\n}',
  '«"a"» "b"\n«list "absent.txt"»',
])('%s', async (expected) => {
  expect(await marked(expected.replace(/«(.*?)(?:→.*?)?»/gs, '$1'))).toBe(expected);
});

test('lines and columns count from 1, with any line end', async () => {
  const { diagnostics } = await new Workshop().compile('trim\r\n# x\rscript `\n1`\n  nope');
  expect(diagnostics.map(({ line, column }) => [line, column])).toEqual([[5, 3]]);
});

describe('use', () => {
  const messages = async (text: string, beside: Record<string, string>) =>
    (await new Workshop([], beside).compile(text)).diagnostics.map(
      ({ path, line, message }) => `${path.split('/').at(-1)}:${line} ${message}`,
    );

  test('names the circle, and the file that a fault is in', async () => {
    expect(await messages('use "a.rename"', { 'a.rename': 'use "b"', 'b.rename': '\nuse "./a.rename"' })).toEqual([
      expect.stringMatching(/^b.rename:2 .*a.rename → b.rename → a.rename/),
    ]);
    expect(await messages('use "a"\nuse "a"', { 'a.rename': 'nope' })).toEqual([expect.stringMatching(/^a.rename:1 /)]);
  });

  test.for([
    [1, 20, '16 deep'],
    [10, 8, '1,000 times'],
  ] as const)('%i uses on each of %i levels are refused', async ([width, depth, limit]) => {
    const level = (at: number) => [`${at}.rename`, at < depth ? `use "${at + 1}"\n`.repeat(width) : ''];
    const beside = Object.fromEntries(Array.from({ length: depth + 1 }, (_, at) => level(at)));
    expect((await messages('use "0"', beside))[0]).toContain(limit);
  });
});

test.for(
  [
    'when file {\n'.repeat(50_000),
    `where ${'('.repeat(200_000)}`,
    `where ${'not '.repeat(100_000)}file`,
    `name "${'['.repeat(100_000)}<Name>${']'.repeat(100_000)}"`,
    '#'.repeat(1_000_001),
  ].map((text) => ({ text })),
)('deep or long text %# meets a limit', ({ text }) => {
  expect(parsePreset(text).diagnostics.map(({ code }) => code)).toContain('limit');
});

test('no mutation of a valid preset breaks the parser, the compiler or the run', async () => {
  const workshop = new Workshop(['a b-1.txt', 'e\u0301 (2).tar.gz']);
  const entries = (await workshop.files()).map((path) => ({ path, kind: 'file' as const }));
  const seeds = [
    ...RULES.flatMap(({ examples }) => examples.map(({ rules }) => rules)).filter(
      (rules) => !rules.startsWith('script'),
    ),
    'when (size > 1KB or not name like "a*") and modified < 2024-05-01 {\n name "[<Word:2>|%title:2%]"\n} else {\n trim\n}',
    'name "<Substr:"a":2:1><Match:/(\\d)/:1><Date:yyyy"x"><Inc Alpha:b:2><Rand:1:9>"',
  ];
  const scraps = [
    ...Array.from('"`/\\<>%[]|{}()=#:\n\r \'-09*$\0\ud83d'),
    'when ',
    'else',
    '999999999999999',
    'constructor',
    '__proto__',
    '',
  ];
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(4), fc.constantFrom(...scraps)), { minLength: 1, maxLength: 3 });
  const property = fc.asyncProperty(fc.constantFrom(...seeds), edits, async (seed, changes) => {
    const text = changes.reduce((all, [at, cut, scrap]) => {
      const start = at % (all.length + 1);
      return all.slice(0, start) + scrap + all.slice(start + cut);
    }, seed);
    const { preset, diagnostics } = await workshop.compile(text);
    expect(diagnostics.filter(({ span }) => span.start < 0 || span.end < span.start || span.end > text.length)).toEqual(
      [],
    );
    expect(preset === undefined).toBe(diagnostics.length > 0);
    await (preset && evaluate(preset, { root: workshop.root, entries }))?.catch((error: unknown) => {
      if (!(error instanceof ProblemError)) throw error;
    });
  });
  await fc.assert(property, { seed: 11, numRuns: 4000 });
});
