import { findField } from '../../metadata/fields';

/** The name by which a search knows a field that was typed, or `undefined` if it cannot be compared. */
export function comparedField(typed: string): string | undefined {
  if (/^(?:file ?)?name$/i.test(typed)) return 'name';
  const field = findField(typed);
  return field?.media === 'audio' ? field.name : undefined;
}
