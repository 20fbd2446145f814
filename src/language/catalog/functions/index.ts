/** Every function, in the order of the reference page. The parser reads this, so nothing here may import much. */
import { nearest } from '../../../text/nearest';
import type { FunctionDeclaration, FunctionParameter } from './declaration';
import { FIELD_FUNCTIONS } from './fields';
import { CASE_FUNCTIONS } from './letter-case';
import { CHOICE_FUNCTIONS, TEST_FUNCTIONS } from './logic';
import { NUMBER_FUNCTIONS } from './numbers';
import { PART_FUNCTIONS } from './parts';
import { REPLACING_FUNCTIONS } from './replacing';

export const FUNCTIONS: readonly FunctionDeclaration[] = [
  ...CHOICE_FUNCTIONS,
  ...TEST_FUNCTIONS,
  ...NUMBER_FUNCTIONS,
  ...CASE_FUNCTIONS,
  ...PART_FUNCTIONS,
  ...REPLACING_FUNCTIONS,
  ...FIELD_FUNCTIONS,
];

export const namesOfFunction = ({ name, aliases = [] }: FunctionDeclaration): string[] => [name, ...aliases];

const byName = new Map(FUNCTIONS.flatMap((declared) => namesOfFunction(declared).map((name) => [name, declared])));

export function findFunction(name: string): FunctionDeclaration | undefined {
  return byName.get(name.toLowerCase());
}

export function nearestFunction(name: string): string | undefined {
  return nearest(name, byName.keys());
}

/** The index of the parameter that takes the argument at `index`; -1 if there is none. */
export function parameterIndex({ parameters, repeatsPair }: FunctionDeclaration, index: number): number {
  const { length } = parameters;
  if (index < length) return index;
  if (repeatsPair) return length - 2 + ((index - length) % 2);
  return parameters.at(-1)?.repeats ? length - 1 : -1;
}

export function parameterAt(declared: FunctionDeclaration, index: number): FunctionParameter | undefined {
  return declared.parameters[parameterIndex(declared, index)];
}

export function takesCount(declared: FunctionDeclaration, count: number): boolean {
  const { parameters, repeatsPair } = declared;
  if (count < parameters.filter(({ optional }) => !optional).length) return false;
  return repeatsPair ? (count - parameters.length) % 2 === 0 : parameterIndex(declared, count - 1) >= 0 || count === 0;
}

/** Each parameter as a synopsis shows it: `text`, `[no]`, `choice…`. */
function parameterShapes({ parameters, repeatsPair }: FunctionDeclaration): string[] {
  return parameters.map(({ name, optional, repeats }, index) => {
    const shape = repeats || (repeatsPair && index === parameters.length - 1) ? `${name}…` : name;
    return optional ? `[${shape}]` : shape;
  });
}

/** Returns a synopsis such as `$if(condition,yes,[no])`. */
export function functionSynopsis(declared: FunctionDeclaration, name = declared.name): string {
  return `$${name}(${parameterShapes(declared).join(',')})`;
}
