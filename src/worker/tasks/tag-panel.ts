import type { Picture } from '../../metadata/tags';
import { findPicture } from '../../tagging/pictures';
import type { Tally } from '../../tagging/sheet';
import type { Subject } from '../../tagging/subject';
import { suggestValues } from '../../tagging/summary/fields';
import type { TaskContext } from '../messages';

export { summarizeFields } from '../../tagging/summary/fields';

export function suggestTags(
  input: { files: readonly Subject[]; field: string },
  context: TaskContext,
): Promise<Tally[]> {
  return suggestValues(input.files, input.field, context);
}

export function findCover(
  input: { files: readonly Subject[]; id: string },
  context: TaskContext,
): Promise<Picture | undefined> {
  return findPicture(input.files, input.id, context);
}
