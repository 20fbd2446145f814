/** The files' own values that the wanted texts may hold: tags, dates, folders and so on. */
import { safeValue } from '../files/file-names';
import { typeOfExtension, type FileType } from '../files/file-types';
import { nameOf, parentOf } from '../files/paths';
import { composed, withoutMarks } from '../text/characters';
import { compileDateFormat, parseDate } from '../text/dates';
import { withoutZeros } from '../text/numerals';
import { escapePattern } from '../text/search';
import { formatsIn, localesFor } from './date-formats';
import type { FileSet } from './file-set';
import type { RuleRunner } from './rule-runner';
import { isField, type FileValue, type TextTask } from './text-task';
import { small, tokensOf, unique } from './tokens';

type Costs = Readonly<Record<string, number>>;
type Question = Pick<TextTask, 'target' | 'names' | 'wanted'> & { readonly rows: readonly number[] };

const OF_ANY_FILE: Costs = {
  '<FolderName>': 0.8,
  '<FolderName:2>': 1,
  '<FolderName:3>': 1.1,
  '<Ext>': 1.15,
  '<Type>': 1.9,
};
/** These come from a video's name and folder. */
const OF_EPISODES: Costs = { '<Show>': 0.9, '<Season>': 0.8, '<Episode>': 0.8, '<Episode Title>': 1 };
const BY_TYPE: Readonly<Partial<Record<FileType, Costs>>> = {
  audio: {
    '%title%': 0.6,
    '%artist%': 0.6,
    '%album%': 0.65,
    '%track%': 0.6,
    '%year%': 0.7,
    '%albumartist%': 0.7,
    '%genre%': 0.8,
    '%disc%': 0.9,
    '%date%': 0.9,
    '%composer%': 0.9,
    '%comment%': 1.1,
    '%publisher%': 1.1,
    '%conductor%': 1.1,
    '%subtitle%': 1.1,
    '%isrc%': 1.1,
    '%bpm%': 0.95,
    '%totaltracks%': 0.95,
    '%totaldiscs%': 1.3,
  },
  image: {
    '<Img Model>': 0.45,
    '<Img Make>': 0.48,
    '<Img Title>': 0.45,
    '<Img Author>': 0.48,
    '<Img Lens>': 0.9,
    '<Img ISO>': 0.95,
    '<Img Width>': 0.9,
    '<Img Height>': 0.92,
    '<Img Description>': 0.9,
    '<GPS City>': 0.45,
    '<GPS Country>': 0.45,
  },
  video: { '<Video Title>': 0.7, '<Video Width>': 0.9, '<Video Height>': 0.9, '<Video Duration>': 1.2 },
  document: { '<Doc Title>': 0.45, '<Doc Author>': 0.48, '<Doc Subject>': 0.9, '<Doc Pages>': 1.3 },
};

/** Each placeholder of a date, with those for its time and its year if it has them. */
const DATES: readonly { type?: FileType; date: string; time?: string; year?: string; cost: number }[] = [
  { type: 'image', date: 'Img Date', time: 'Img Time', year: 'Img Year', cost: 0.9 },
  { type: 'video', date: 'Video Date', time: 'Video Time', year: 'Video Date Year', cost: 0.9 },
  { type: 'document', date: 'Doc Date', cost: 1.1 },
  { date: 'Date Modified', time: 'Time Modified', year: 'Year Modified', cost: 1.05 },
  { date: 'Date Created', time: 'Time Created', year: 'Year Created', cost: 1.3 },
  { date: 'Date', time: 'Time', year: 'Year', cost: 1.2 },
];

/** Rules that people run over values, and over the rest of the name with them. */
const STYLINGS = [
  'replace " " "_"',
  'replace " " "-"',
  'replace " " "."',
  'replace " " ""',
  'strip-accents',
  'transliterate',
  'case kebab',
  'case snake',
  'web-safe',
];

/** The numbers in a folder's name, and what stands before and after its separators. */
function folderParts(folder: string): Costs {
  const tokens = tokensOf(folder);
  if (tokens.length < 2) return {};
  const numbers = tokens.filter(({ kind }) => kind === 'number').length;
  const patterns = [...(numbers > 0 ? ['\\d+'] : []), ...(numbers > 1 ? ['\\d{4}', '(\\d+)\\D*$'] : [])];
  for (const signs of unique(tokens.flatMap(({ kind, text }) => (kind === 'signs' ? escapePattern(text) : []))).slice(
    0,
    3,
  )) {
    patterns.push(`${signs}(.+)`, `(.+)${signs}`, `(.+?)${signs}`, `.*${signs}(.+)`);
  }
  return Object.fromEntries(patterns.map((pattern, at) => [`<Folder Match:/${pattern}/>`, 1.25 + at * 0.02]));
}

export class FileValues {
  private readonly known = new Map<string, Map<number, string>>();

  constructor(
    private readonly files: FileSet,
    private readonly runner: RuleRunner,
  ) {}

  /** For each template, its text for each of these files. */
  async read(templates: readonly string[], indexes: readonly number[]): Promise<string[][]> {
    const lacks = (template: string, index: number): boolean => !this.known.get(template)?.has(index);
    const unread = templates.filter((template) => indexes.some((index) => lacks(template, index)));
    const rows = unread.length > 0 ? await this.files.fill(unread, indexes) : [];
    for (const [column, template] of unread.entries()) {
      const texts = this.known.get(template) ?? new Map<number, string>();
      for (const [row, index] of indexes.entries()) texts.set(index, composed(rows[row]?.[column] ?? ''));
      this.known.set(template, texts);
    }
    return templates.map((template) => indexes.map((index) => this.known.get(template)!.get(index)!));
  }

  /** The values that have something in common with the wanted texts. Only those are read from the other files. */
  async relevantTo(question: Question): Promise<FileValue[]> {
    const { rows, names, wanted, target } = question;
    const examples = rows.slice(0, wanted.length);
    const isNew = (word: string, row: number): boolean => !small(names[row]!).includes(small(withoutZeros(word)));
    const addsText = wanted.some((goal, row) =>
      tokensOf(goal).some(({ kind, text }) => kind !== 'signs' && isNew(text, row)),
    );
    const types = unique(examples.map((index) => typeOfExtension(this.files.partsOf(index).ext)));
    // Opening pictures and documents takes long, and is pointless if the name has everything.
    const opened = types.filter((type) => addsText || type === 'audio');
    const folder = nameOf(parentOf(this.files.absolutePathOf(examples[0]!)));
    const costs = Object.entries(
      opened.reduce((all, type) => ({ ...all, ...BY_TYPE[type] }), {
        ...OF_ANY_FILE,
        ...(addsText || target === 'folder' ? folderParts(composed(folder)) : {}),
        ...(types.includes('video') && OF_EPISODES),
      }),
    );
    const texts = await this.read(
      costs.map(([placeholder]) => placeholder),
      examples,
    );
    const squeezed = wanted.map((goal) => withoutMarks(small(goal)));
    const isShared = (value: string, row: number): boolean =>
      tokensOf(withoutMarks(small(value))).some(
        ({ kind, text }) => kind !== 'signs' && squeezed[row]!.includes(withoutZeros(text)),
      );
    const relevant = costs.filter(([placeholder], at) => placeholder !== target && texts[at]!.some(isShared));
    const columns = await this.read(
      relevant.map(([placeholder]) => placeholder),
      rows,
    );
    const values: FileValue[] = [];
    for (const [at, [placeholder, cost]] of relevant.entries()) {
      values.push(...(await this.formsOf({ placeholder, cost, texts: columns[at]! }, question)));
    }
    return addsText ? [...values, ...(await this.dates(question, opened))] : values;
  }

  /** The value as it goes into the target, and the other forms of it that a wanted text holds. */
  private async formsOf(stored: FileValue, { target, wanted }: Question): Promise<FileValue[]> {
    const withSubstitute = (substitute: string): string[] =>
      stored.texts.map((text) => (isField(target) ? text : safeValue(text, substitute)));
    const value = { ...stored, texts: withSubstitute('_') };
    const holds = (texts: readonly string[], row: number): boolean => small(wanted[row]!).includes(small(texts[row]!));
    const missing = wanted.flatMap((_, row) => (holds(value.texts, row) ? [] : row));
    const forms: FileValue[] = [];
    if (
      /^(?:%\w+%|<Season>|<Episode>)$/.test(value.placeholder) &&
      value.texts.some((text) => /^\d{1,3}$/.test(text))
    ) {
      for (const digits of [1, 2, 3]) {
        const texts = value.texts.map((text) => (/^\d+$/.test(text) ? withoutZeros(text).padStart(digits, '0') : text));
        const placeholder = `${value.placeholder.slice(0, -1)}:${digits}${value.placeholder.at(-1)}`;
        if (texts.some((text, row) => text !== value.texts[row]))
          forms.push({ placeholder, texts, cost: value.cost + 0.15 });
      }
    }
    if (value.placeholder.startsWith('<Folder Match') && /^\d+$/.test(value.texts[0]!)) {
      for (const styling of ['pad-numbers 2', 'pad-numbers 3', 'unpad-numbers']) {
        const texts = (await this.runner.run(styling, value.texts, false))!;
        if (texts.some((text, row) => text !== value.texts[row])) forms.push({ ...value, texts, styling });
      }
    }
    if (missing.length === 0 || forms.length > 0) return [value, ...forms];
    for (const substitute of ['-', '', ' ']) {
      forms.push({
        ...value,
        texts: withSubstitute(substitute),
        setting: `illegal "${substitute}"`,
        cost: value.cost + 0.5,
      });
    }
    for (const [at, styling] of STYLINGS.entries()) {
      const texts = (await this.runner.run(styling, value.texts, isField(target)))!;
      forms.push({ ...value, texts, styling, cost: value.cost + (styling.startsWith('case') ? 0.8 : 0.3) + at * 0.02 });
    }
    return [value, ...forms.filter(({ texts }) => missing.some((row) => holds(texts, row)))];
  }

  private async dates({ rows, wanted }: Question, types: readonly FileType[]): Promise<FileValue[]> {
    const values: FileValue[] = [];
    const sources = DATES.filter(({ type }) => !type || types.includes(type));
    const templateOf = (date: string): string => `<${date}:yyyy-mm-dd hh-nn-ss>`;
    await this.read(
      sources.map(({ date }) => templateOf(date)),
      rows.slice(0, 1),
    );
    for (const { type, date, time, year, cost: base } of sources) {
      const clocksOf = async (indexes: readonly number[]): Promise<(number | undefined)[]> =>
        (await this.read([templateOf(date)], indexes))[0]!.map((text) => parseDate(text)?.clock);
      const [first] = await clocksOf(rows.slice(0, 1));
      if (first === undefined) continue;
      for (const locale of localesFor(wanted[0]!)) {
        for (const { format, units, cost } of formatsIn(wanted[0]!, first, locale)) {
          // One or two digits alone match by chance too often, and so does the time at which the user is typing.
          const isSingle = units === 1 && !/yyyy|mmm|ddd/.test(format);
          if ((locale && !/mmm|ddd/.test(format)) || (!type && isSingle && /[hns]/.test(format))) continue;
          if (date === 'Date' && /[hns]/.test(format)) continue;
          const spell = compileDateFormat(format);
          const texts = (await clocksOf(rows)).map((clock) => (clock === undefined ? '' : spell(clock, locale)));
          const short = { 'yyyy-mm-dd': date, 'hh-nn-ss': time, yyyy: year }[format];
          const placeholder = short ? `<${short}>` : `<${/[ymd]/.test(format) ? date : (time ?? date)}:${format}>`;
          const chance = isSingle ? 1.6 : units === 1 && !type ? (date === 'Date Modified' ? -0.1 : 0.3) : 0;
          values.push({
            placeholder,
            texts,
            cost: base + cost + chance + (locale ? 0.5 : 0),
            setting: locale && `locale ${locale}`,
          });
        }
      }
    }
    return values;
  }
}
