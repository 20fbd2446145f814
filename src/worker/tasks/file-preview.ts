/** A file that cannot be shown is no failure of these tasks: the cause is shown in its place. */
import { causeOf } from '../../files/system-error';
import { contentsOf, unreadable, type Contents } from '../../metadata/preview/contents';
import { displayOf, type DisplayAnswer, type DisplayRequest } from '../../metadata/preview/display';

export function readContents(path: string): Promise<Contents> {
  return contentsOf(path).catch(unreadable);
}

export function readDisplay(request: DisplayRequest): Promise<DisplayAnswer & { readonly cause?: string }> {
  return displayOf(request).catch((error: unknown) => ({ cause: causeOf(error) }));
}
