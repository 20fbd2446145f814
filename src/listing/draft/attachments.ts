/** What features add to a draft beyond its text. Each does so under a name of its own: the owner. */
import type { BatchRequest, Change } from '../../batch/change';
import type { Problem } from '../../files/problem';
import { mergeTagEdits } from '../../metadata/tag-edit';
import type { LineFault } from '../read-line';

/** For one file. It counts only while the file has a line, and where they disagree the line's text wins. */
export interface Attachment extends Pick<Change, 'tags' | 'copy' | 'replace' | 'remove' | 'content' | 'group'> {
  readonly times?: Change['times'];
  readonly attributes?: Change['attributes'];
  /** Shown on the file's line. An error keeps the file out of the batch. */
  readonly problems?: readonly LineFault[];
  /** Changes to other files that go with this one, such as its sidecar or an exported cover. */
  readonly companions?: readonly Change[];
}

/** For the batch as a whole. */
export interface BatchAttachment {
  readonly options?: Omit<BatchRequest, 'root' | 'changes'>;
  /** Changes to files that have no line. */
  readonly changes?: readonly Change[];
  readonly problems?: readonly Problem[];
}

export interface OwnedParts {
  /** By `ListedFile.id`. */
  readonly files: Map<number, Attachment>;
  batch?: BatchAttachment;
  /** Whatever the owner needs back after a window reload. It must survive JSON. */
  state?: unknown;
}

/** The later attachment wins where they disagree. */
export function mergeAttachments(earlier: Attachment, later: Attachment): Attachment {
  return {
    ...earlier,
    ...later,
    ...(earlier.tags && later.tags && { tags: mergeTagEdits(earlier.tags, later.tags) }),
    ...(earlier.times && { times: { ...earlier.times, ...later.times } }),
    ...(earlier.attributes && { attributes: { ...earlier.attributes, ...later.attributes } }),
    ...(earlier.problems && { problems: [...earlier.problems, ...(later.problems ?? [])] }),
    ...(earlier.companions && { companions: [...earlier.companions, ...(later.companions ?? [])] }),
  };
}
