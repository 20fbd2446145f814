import { sharesValues } from '../../sets/file-set';
import { padNumber, withoutZeros } from '../../text/numerals';
import type { Field, Parameter, PlaceholderDeclaration, Value, ValueReader } from '../catalog/declarations';
import { findPlaceholder, nearestPlaceholder, placeholderSynopsis } from '../catalog/lookup';
import { whyAbsent } from '../catalog/placeholders/other-programs';
import { MissingValue } from '../evaluate/interruptions';
import { WIDEST } from '../limits';
import type { PlaceholderArgument, PlaceholderNode, TemplatePart } from '../syntax/tree';
import { Arguments, type Argument } from './arguments';
import { CallCompiler } from './call';
import { warnOfPastedSyntax } from './pasted-syntax';
import { Template, textOf, type CompiledPart } from './template';
import type { CompilationUnit } from './unit';
import { checkRange, expectation, readWord } from './values';

/** The usual placeholders in the name of a track, which other kinds of file never have. */
const OF_TRACKS = /^(?:%(?:track|disc|album|artist|albumartist)[%:]|<Release )/i;

const DIGITS: Parameter = { name: 'digits', description: '', kinds: ['number'], min: 1, max: WIDEST };

export interface CompiledPlaceholder {
  /** Gives `undefined` in place of an empty value. */
  readonly read: ValueReader;
  readonly field: Field | undefined;
}

/** Parts with a fault are reported and left out. `readerOf` gives the placeholders another meaning. */
export function compileTemplateParts(
  unit: CompilationUnit,
  parts: readonly TemplatePart[],
  readerOf = (node: PlaceholderNode): ValueReader | undefined => compilePlaceholder(unit, node)?.read,
): Template {
  warnOfPastedSyntax(unit, parts);
  const calls = new CallCompiler(unit, parts, readerOf);
  const compile = (part: TemplatePart): CompiledPart[] => {
    if (part.kind === 'literal') return [{ kind: 'literal', piece: { text: part.text, typed: true } }];
    if (part.kind === 'section') {
      return [{ kind: 'section', alternatives: part.alternatives.map((inside) => inside.flatMap(compile)) }];
    }
    if (part.kind === 'call' || calls.isVariable(part)) return [calls.compile(part)];
    const read = readerOf(part);
    const typed = unit.textAt(part.span);
    return read ? [{ kind: 'placeholder', read, missing: new MissingValue(typed, OF_TRACKS.test(typed)) }] : [];
  };
  return new Template(parts.flatMap(compile));
}

export function compilePlaceholder(unit: CompilationUnit, node: PlaceholderNode): CompiledPlaceholder | undefined {
  const declared = findPlaceholder(node.name.text, node.style);
  if (!declared) return reportUnknown(unit, node);
  if (!node.closed) return undefined;
  unit.used.set(declared.name, node.span);
  unit.settings.goesByNameAlone = false;
  const given = bind(unit, node, declared);
  if (!given) return undefined;
  try {
    const read = sharedInPair(declared.compile(given, unit.settings));
    const hint = declared.hint?.(given);
    if (hint) unit.warn(node.span, hint.code, hint.message);
    const digits = declared.parameters?.some(({ name }) => name === DIGITS.name)
      ? undefined
      : given.number(DIGITS.name);
    const shown = digits === undefined ? read : padded(read, digits, digits === 2 && /year/i.test(declared.name));
    return { read: shown, field: declared.field?.(given, unit.settings) };
  } catch (error) {
    return unit.reportFault(error);
  }
}

function reportUnknown(unit: CompilationUnit, node: PlaceholderNode): undefined {
  const typed = node.style === 'angle' ? `<${node.name.text}>` : `%${node.name.text}%`;
  const absence = node.style === 'percent' ? whyAbsent(node.name.text) : undefined;
  if (absence)
    return unit.report(node.name.span, 'unknown-placeholder', `There is no placeholder ${typed}. ${absence}`);
  const meant = nearestPlaceholder(node.name.text);
  const advice = meant
    ? `Did you mean ${meant}?`
    : `For the character itself, write ${node.style === 'angle' ? "'<'" : '%%'}.`;
  return unit.report(
    node.name.span,
    'unknown-placeholder',
    `There is no placeholder ${typed}. ${advice}`,
    meant?.slice(1, -1),
  );
}

function bind(unit: CompilationUnit, node: PlaceholderNode, declared: PlaceholderDeclaration): Arguments | undefined {
  const { parameters = [], required = 0 } = declared;
  const takesDigits = parameters.length === 0 || (node.style === 'percent' && !parameters.at(-1)?.rest);
  const all = takesDigits ? [...parameters, DIGITS] : parameters;
  const faults = unit.diagnostics.length;
  const given = new Map<string, Argument[]>();
  for (const [index, typed] of node.arguments.entries()) {
    const parameter = all[index];
    if (!parameter) {
      unit.report(typed.span, 'bad-argument', `This is one argument too many for ${placeholderSynopsis(declared)}.`);
    } else if (parameter.rest) {
      const span = { start: typed.span.start, end: node.arguments.at(-1)!.span.end };
      const raw = unit.textAt(span).trim();
      if (raw !== '') given.set(parameter.name, [{ kind: 'text', value: raw, span, raw }]);
      break;
    } else if (typed.raw.trim() !== '') {
      const argument = readArgument(unit, typed, parameter);
      if (argument) given.set(parameter.name, [argument]);
    }
  }
  const lacking = parameters.slice(0, required).find(({ name }) => !given.has(name));
  if (lacking && unit.diagnostics.length === faults) {
    unit.report(node.span, 'missing-argument', `"${lacking.name}" is missing. Write ${placeholderSynopsis(declared)}.`);
  }
  return unit.diagnostics.length === faults ? new Arguments(given, new Map(), node.span) : undefined;
}

function readArgument(unit: CompilationUnit, typed: PlaceholderArgument, parameter: Parameter): Argument | undefined {
  const { span, text: raw } = typed;
  if (typed.pattern && parameter.kinds.includes('pattern')) {
    const value = unit.pattern(typed.pattern);
    return value && { kind: 'pattern', value, span, raw };
  }
  // `000` and `xxx` ask for three digits, as in other renamers.
  if (parameter.name === DIGITS.name && /^(?:0\d*|x+)$/i.test(raw))
    return { kind: 'number', value: raw.length, span, raw };
  const takesText = parameter.kinds.includes('text');
  const word = typed.quoted && takesText ? undefined : readWord(raw, span, parameter);
  if (word) return checkRange(unit, word, parameter);
  if (takesText) return { kind: 'text', value: raw, span, raw };
  return unit.report(span, 'bad-argument', `"${parameter.name}" takes ${expectation(parameter)}.`);
}

function filled(value: Value | undefined): Value | undefined {
  if (value === undefined || typeof value === 'number') return Number.isNaN(value) ? undefined : value;
  return textOf(value).trim() === '' ? undefined : value;
}

function sharedInPair(read: ValueReader): ValueReader {
  return (file) => {
    let value = filled(read(file));
    if (value === undefined && file.pair)
      for (const other of file.pair) if (sharesValues(other.member!)) value ??= filled(read(other));
    return value;
  };
}

/** Pads a number with zeros. With `cuts`, it also loses its first digits, as a year of two digits does. */
function padded(read: ValueReader, digits: number, cuts: boolean): ValueReader {
  return (file) => {
    const value = read(file);
    const text = value === undefined ? '' : textOf(value);
    return /^-?\d+$/.test(text) ? padNumber(withoutZeros(cuts ? text.slice(-digits) : text), digits) : value;
  };
}
