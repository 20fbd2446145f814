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
    await listing.inParts(async () => {
      if (listing.lines.length > AT_ONCE && !writing.urgent && !writing.order) {
        await this.writeOnScreen(writing);
        writing.onShown?.();
        await pause(REST_AFTER_MS);
      }
      await this.rewrite(writing, () => true);
    });
    return writing.isCurrent();
  }

  writeOnScreen(writing: Writing): Promise<void> {
    const files = this.filesOnScreen();
    return this.rewrite(writing, (id) => files.has(id));
  }

  /** Their ids, with a margin. */
  filesOnScreen(): Set<number> {
    const { editors, lines } = this.listing;
    const ranges = editors.flatMap(({ visibleRanges }) => visibleRanges);
    const shown = ranges.flatMap(({ start, end }) =>
      lines.slice(Math.max(0, start.line - MARGIN_LINES), end.line + MARGIN_LINES + 1),
    );
    return new Set(shown.map(({ file }) => file));
  }

  private async rewrite(writing: Writing, includes: (id: number) => boolean): Promise<void> {
    const { listing, origin } = this;
    const { document } = listing.text;
    const compute = (): { lines: Line[] } | undefined => {
      if (!writing.isCurrent()) return undefined;
      const ordered = writing.order ? reorderLines(listing.lines, writing.order) : listing.lines;
      const lines = ordered.map((line) => {
        const text = includes(line.file) && !isBlank(line.text) ? writing.textOf(line.file, line.text) : line.text;
        return text === line.text ? line : withText(line, text);
      });
      return lines.some((line, at) => line !== listing.lines[at]) ? { lines } : undefined;
    };
    const before = document?.version;
    await listing.text.rewrite(compute, { origin, joinUndo: this.version === before });
    if (document?.version !== before) this.version = document?.version;
  }
}
