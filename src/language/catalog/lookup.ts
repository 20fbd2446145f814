import { nearest } from '../../text/nearest';
import { addedPlaceholders } from './added';
import type { Parameter, PlaceholderDeclaration, RuleDeclaration } from './declarations';
import { allPlaceholders, RULES } from './index';
import { OTHER_SPELLINGS } from './placeholders/other-programs';

const keyOf = (name: string): string => name.toLowerCase().replace(/[\s<>%]/g, '');
const rulesByName = new Map(RULES.map((rule) => [rule.name, rule]));
/** Built on first use, and again if features have added placeholders since. */
let placeholdersByKey: ReadonlyMap<string, PlaceholderDeclaration> | undefined;
let addedByThen = 0;

function placeholderWithKey(key: string): PlaceholderDeclaration | undefined {
  if (addedByThen !== addedPlaceholders.length)
    [placeholdersByKey, addedByThen] = [undefined, addedPlaceholders.length];
  placeholdersByKey ??= new Map(
    allPlaceholders().flatMap((declared) =>
      spellingsOf(declared).map((spelling) => [spelling[0] + keyOf(spelling), declared] as const),
    ),
  );
  return placeholdersByKey.get(key);
}

export function findRule(verb: string): RuleDeclaration | undefined {
  return rulesByName.get(verb.toLowerCase());
}

/** Finds a placeholder, ignoring case and spaces. Marks matter only if two share a name, like `<Date>` and `%date%`. */
export function findPlaceholder(
  name: string,
  style: PlaceholderDeclaration['style'] = name.startsWith('%') ? 'percent' : 'angle',
): PlaceholderDeclaration | undefined {
  const [angle, percent] = ['<', '%'].map((mark) => placeholderWithKey(mark + keyOf(name)));
  if (style === 'angle') return angle ?? percent;
  const own = OTHER_SPELLINGS.get(keyOf(name));
  return percent ?? angle ?? (own === undefined ? undefined : placeholderWithKey(own[0] + keyOf(own)));
}

/** Returns a placeholder's name and aliases, with their marks: `%artist%`, `<Audio Artist>`. */
export function spellingsOf({ name, style, aliases = [] }: PlaceholderDeclaration): string[] {
  return [style === 'angle' ? `<${name}>` : `%${name}%`, ...aliases];
}

const VERBS_ELSEWHERE: ReadonlyMap<string, string> = new Map(
  Object.entries({ if: 'when', rename: 'name', insert: 'add', delete: 'remove', append: 'suffix', prepend: 'prefix' }),
);

export function nearestRule(verb: string): string | undefined {
  return VERBS_ELSEWHERE.get(verb.toLowerCase()) ?? nearest(verb, [...rulesByName.keys(), 'when', 'else']);
}

/** Suggests a placeholder, with its marks, for a misspelled name. */
export function nearestPlaceholder(name: string): string | undefined {
  return nearest(name, allPlaceholders().flatMap(spellingsOf), keyOf);
}

/** How a value is written in a synopsis: `TEXT`, `on|off`, `N|last`. */
export function shapeOf(parameter: Parameter, isOption: boolean): string {
  const choices = Object.keys(parameter.choices ?? {});
  const open = parameter.kinds.filter((kind) => kind !== 'word' || choices.length === 0);
  if (!isOption && (choices.length === 0 || choices.length > 6)) return parameter.name.toUpperCase();
  const names = open.map((kind) =>
    kind === 'number' ? 'N' : kind === 'template' || kind === 'shape' ? 'TEXT' : kind.toUpperCase(),
  );
  return [...choices, ...new Set(names)].join('|');
}

/** The verb, then each value, option and flag: joined by spaces, this is the rule's synopsis. */
export function synopsisParts(rule: RuleDeclaration): string[] {
  const values = (rule.values ?? []).map((value) => {
    const shape = shapeOf(value, false) + (value.repeats ? '…' : '');
    return value.optional ? `[${shape}]` : shape;
  });
  const options = (rule.options ?? []).map((option) => {
    const shape = `${option.name}=${shapeOf(option, true)}`;
    return option.optional === false ? shape : `[${shape}]`;
  });
  return [rule.name, ...values, ...options, ...Object.keys(rule.flags ?? {}).map((flag) => `[${flag}]`)];
}

/** Returns a synopsis such as `<Inc Nr:start:step>`. */
export function placeholderSynopsis({ name, style, parameters = [] }: PlaceholderDeclaration): string {
  const inside = [name, ...parameters.map((parameter) => parameter.name)].join(':');
  return style === 'angle' ? `<${inside}>` : `%${inside}%`;
}
