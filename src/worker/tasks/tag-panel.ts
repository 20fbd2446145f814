import { readFolder } from '../../files/folder-reader';
import { joinPath, parentOf } from '../../files/paths';
import type { Picture } from '../../metadata/tags';
import { findPicture } from '../../tagging/pictures';
import { MOST_NEIGHBOURS, type Tally } from '../../tagging/sheet';
import type { TagPanelFile } from '../../tagging/subject';
import { suggestValues } from '../../tagging/summary/fields';
import type { TaskContext } from '../messages';

export { summarizeFields, summarizeFirstFields } from '../../tagging/summary/fields';

/** With `beside`, the other files in the first one's folder count too. */
export function suggestTags(
  { files, field, beside }: { files: readonly TagPanelFile[]; field: string; beside: boolean },
  context: TaskContext,
): Promise<Tally[]> {
  if (!beside || !files[0]) return suggestValues(files, field, context);
  const folder = parentOf(files[0].path);
  const names = [...readFolder(folder)].filter(([, kind]) => kind === 'file').slice(0, MOST_NEIGHBOURS);
  return suggestValues(
    names.map(([name], id) => ({ id, path: joinPath(folder, name) })),
    field,
    context,
  );
}

export function findCover(
  input: { files: readonly TagPanelFile[]; id: string },
  context: TaskContext,
): Promise<Picture | undefined> {
  return findPicture(input.files, input.id, context);
}
