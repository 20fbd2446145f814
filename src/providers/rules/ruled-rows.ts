import type { FileDetails, Outlook } from '../../language/preview/messages';
import type { Attachment } from '../../listing/draft/attachments';
import type { ListedFile, Snapshot } from '../../listing/snapshot';
import { attachmentOf, ruledRow } from './cells';

const knownIndexes = new WeakMap<readonly ListedFile[], Map<number, number>>();

/** A preview in the listing's terms: texts and attachments, by the ids of files. */
export class RuledRows {
  private readonly indexes: ReadonlyMap<number, number>;
  private readonly details: ReadonlyMap<number, FileDetails>;

  constructor(
    private readonly files: readonly ListedFile[],
    private readonly preview: Outlook,
    private readonly snapshot: Snapshot,
  ) {
    if (!knownIndexes.has(files)) knownIndexes.set(files, new Map(files.map(({ id }, index) => [id, index])));
    this.indexes = knownIndexes.get(files)!;
    this.details = new Map(preview.details);
  }

  /** `undefined` for a file that the rules did not see. `before` is its line before them, by default unedited. */
  textOf(id: number, before?: string): string | undefined {
    const index = this.indexes.get(id);
    const { files, preview, details, snapshot } = this;
    const target = index === undefined ? undefined : preview.targets[index];
    if (index === undefined || target === undefined) return undefined;
    return ruledRow(before ?? files[index]!.row, target, details.get(index), snapshot.columns);
  }

  /** Also takes them off the files that had one `before`, and have none now. */
  attachments(before: Iterable<number> = []): Map<number, Attachment | undefined> {
    const attachments = new Map<number, Attachment | undefined>(Array.from(before, (id) => [id, undefined]));
    for (const [index, details] of this.details) {
      attachments.set(this.files[index]!.id, attachmentOf(details, this.snapshot.columns));
    }
    return attachments;
  }
}
