import { causeOf } from '../../files/system-error';
import { contentsOf, type Contents } from '../../metadata/preview/contents';
import { displayOf, type DisplayAnswer, type DisplayRequest } from '../../metadata/preview/display';

/** A file that cannot be shown is no failure of the task: the cause is shown in its place. */
export interface Unreadable {
  readonly kind: 'unreadable';
  readonly cause: string;
}

const unreadable = (error: unknown): Unreadable => ({ kind: 'unreadable', cause: causeOf(error) });

export function readContents(path: string): Promise<Contents | Unreadable> {
  return contentsOf(path).catch(unreadable);
}

export function readDisplay(request: DisplayRequest): Promise<DisplayAnswer & { readonly cause?: string }> {
  return displayOf(request).catch((error: unknown) => ({ cause: causeOf(error) }));
}
