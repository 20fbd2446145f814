import { nameOf } from '../../../src/files/paths';
import type { Sample } from '../../../src/language/catalog/declarations';
import type { TagValues } from '../../../src/metadata/tag-edit';
import type { Result } from '../workshop';

export const track = (path: string, tags: Sample['tags'] = {}): Sample => ({ path, tags });

/** The fields that are to be written, by the name of the file. */
export function editsOf({ request }: Result): Record<string, TagValues> {
  return Object.fromEntries(
    request.changes.flatMap(({ path, tags }) => (tags?.fields ? [[nameOf(path), tags.fields]] : [])),
  );
}
