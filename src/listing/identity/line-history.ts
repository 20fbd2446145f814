import { spliceItems, type Line, type LineSplice } from './line';

/** One event's effect on the lines. `layout` tells how the text is to be read, before and after it. */
export interface Step<Layout> {
  readonly splices: readonly LineSplice[];
  readonly layouts?: readonly [before: Layout, after: Layout];
}

/** Older steps are forgotten once the steps hold this many lines. */
const MOST_LINES = 4_000_000;

/**
 * Mirrors the editor's undo stack. The editor joins events into undo stops without saying how, so an undo is matched
 * by going back until the text is the one that the editor now has.
 */
export class LineHistory<Layout> {
  private readonly steps: Step<Layout>[] = [];
  private done = 0;
  private size = 0;

  record(step: Step<Layout>): void {
    for (const dropped of this.steps.splice(this.done)) this.size -= sizeOf(dropped);
    this.steps.push(step);
    this.size += sizeOf(step);
    while (this.size > MOST_LINES && this.steps.length > 1) this.size -= sizeOf(this.steps.shift()!);
    this.done = this.steps.length;
  }

  /** The steps that lead from `lines` to `texts`, or `undefined` if none do. */
  travel(direction: 'undo' | 'redo', lines: readonly Line[], texts: readonly string[]): Step<Layout>[] | undefined {
    const undoing = direction === 'undo';
    const trial = lines.slice();
    const route: Step<Layout>[] = [];
    let missing = texts.reduce((sum, text) => sum + text.length, 0) - lengthOf(lines);
    for (let at = this.done - Number(undoing); this.steps[at]; at += undoing ? -1 : 1) {
      const step = undoing ? inverse(this.steps[at]!) : this.steps[at]!;
      route.push(step);
      for (const { at: start, before, after } of step.splices) {
        spliceItems(trial, start, before.length, after);
        missing -= lengthOf(after) - lengthOf(before);
      }
      if (missing !== 0 || trial.length !== texts.length || trial.some((line, n) => line.text !== texts[n])) continue;
      this.done = undoing ? at : at + 1;
      // A quick fix that changed no text is unknown to the editor, and belongs to the edit before it.
      if (!undoing) while (this.steps[this.done]?.splices.every(keepsText)) route.push(this.steps[this.done++]!);
      return route;
    }
    return undefined;
  }
}

function inverse<Layout>({ splices, layouts }: Step<Layout>): Step<Layout> {
  return {
    splices: splices.map(({ at, before, after }) => ({ at, before: after, after: before })).reverse(),
    layouts: layouts && [layouts[1], layouts[0]],
  };
}

function keepsText({ before, after }: LineSplice): boolean {
  return before.length === after.length && before.every((line, index) => line.text === after[index]!.text);
}

function lengthOf(lines: readonly Line[]): number {
  return lines.reduce((sum, line) => sum + line.text.length, 0);
}

function sizeOf({ splices }: Step<unknown>): number {
  return splices.reduce((sum, { before, after }) => sum + before.length + after.length, 0);
}
