import { setTimeout as pause } from 'node:timers/promises';
import { reorderLines } from '../../listing/draft/line-edits';
import { withText, type Line } from '../../listing/identity/line';
import { isBlank } from '../../listing/text/row';
import type { Listing } from '../listing/listing';

/** A longer listing gets the lines on screen first, and the rest once the typing pauses. */
const AT_ONCE = 300;
const REST_AFTER_MS = 500;
const MARGIN_LINES = 20;

export interface Writing {
  /** The new text of a file's line. It is asked again if the user types meanwhile. */
  textOf(id: number, current: string): string;
  /** The ids of all files in the order that they are to have, if that changes. */
  readonly order?: readonly number[] | undefined;
  /** Once this is false, nothing more is written. */
  isCurrent(): boolean;
  /** Do not wait for a pause. */
  readonly urgent?: boolean;
  readonly onShown?: () => void;
}

/** Writes a preview into a listing, as one step for Undo while nobody else edits it. */
export class LineWriter {
  private version: number | undefined;

  constructor(
    private readonly listing: Listing,
    private readonly origin: string,
  ) {}

  /** False if it stopped being current before all was written. */
  async write(writing: Writing): Promise<boolean> {
    const { listing } = this;
    listing.unfinishedWrites++;
    try {
      if (listing.lines.length > AT_ONCE && !writing.urgent && !writing.order) await this.showFirst(writing);
      await this.rewrite(writing, () => true);
    } finally {
      listing.unfinishedWrites--;
    }
    return writing.isCurrent();
  }

  private async showFirst(writing: Writing): Promise<void> {
    const ranges = this.listing.editors.flatMap(({ visibleRanges }) => visibleRanges);
    const onScreen = (at: number): boolean =>
      ranges.some(({ start, end }) => at >= start.line - MARGIN_LINES && at <= end.line + MARGIN_LINES);
    await this.rewrite(writing, onScreen);
    writing.onShown?.();
    await pause(REST_AFTER_MS);
  }

  private async rewrite(writing: Writing, includes: (at: number) => boolean): Promise<void> {
    const { listing, origin } = this;
    const { document } = listing.text;
    const compute = (): { lines: Line[] } | undefined => {
      if (!writing.isCurrent()) return undefined;
      const ordered = writing.order ? reorderLines(listing.lines, writing.order) : listing.lines;
      const lines = ordered.map((line, at) => {
        const text = includes(at) && !isBlank(line.text) ? writing.textOf(line.file, line.text) : line.text;
        return text === line.text ? line : withText(line, text);
      });
      return lines.some((line, at) => line !== listing.lines[at]) ? { lines } : undefined;
    };
    const before = document?.version;
    await listing.text.rewrite(compute, { origin, joinUndo: this.version === before });
    if (document?.version !== before) this.version = document?.version;
  }
}
