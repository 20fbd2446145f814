import { lineFinder } from '../syntax/lines';
import { tokenize } from './tokens';

/** Lines are counted from 0. `first` stays in view. */
export interface Fold {
  readonly first: number;
  readonly last: number;
  readonly kind: 'block' | 'comment';
}

/** Blocks, scripts and runs of comment lines. */
export function folds(text: string): Fold[] {
  const positionOf = lineFinder(text);
  const lineAt = (offset: number): number => positionOf(offset).line - 1;
  const found: Fold[] = [];
  const opened: number[] = [];
  const tokens = tokenize(text);
  for (const [index, { kind, text: written, span, node }] of tokens.entries()) {
    const line = lineAt(span.start);
    if (written === '{') opened.push(line);
    // The line of the closing brace stays in view, since it may open the next block.
    else if (written === '}') found.push({ first: opened.pop() ?? line, last: line - 1, kind: 'block' });
    else if (node?.kind === 'code') found.push({ first: line, last: lineAt(span.end) - 1, kind: 'block' });
    else if (kind === 'comment' && (tokens[index - 1]?.kind ?? 'line-end') === 'line-end') {
      const run = found.at(-1)?.kind === 'comment' && found.at(-1)?.last === line - 1 ? found.pop() : undefined;
      found.push({ first: run?.first ?? line, last: line, kind: 'comment' });
    }
  }
  return found.filter(({ first, last }) => last > first).sort((a, b) => a.first - b.first);
}
