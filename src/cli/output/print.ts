import { absolutePath, shownPath } from '../../files/paths';
import type { Problem } from '../../files/problem';
import { encodeName, hasRawBytes } from '../../files/system-path';
import { hexEscape } from '../../text/escapes';
import type { Invocation } from '../command';
import { clearProgress } from './progress';

const LINES_A_WRITE = 4096;

/** Prints lines. Bytes of a name that are not UTF-8 are written as they are on disk. */
export function printLines(lines: Iterable<string>, stream: NodeJS.WriteStream = process.stdout): void {
  clearProgress();
  let waiting: string[] = [];
  const write = (): void => {
    const text = `${waiting.join('\n')}\n`;
    stream.write(hasRawBytes(text) ? encodeName(text) : text);
    waiting = [];
  };
  for (const line of lines) if (waiting.push(line) === LINES_A_WRITE) write();
  if (waiting.length > 0) write();
}

export function printJson(value: unknown): void {
  printLines([JSON.stringify(value, undefined, process.stdout.isTTY ? 2 : undefined)]);
}

/** Escapes control characters and raw bytes as `\xHH`, so that a name cannot break a line or control the terminal. */
export function printable(text: string): string {
  return text.replace(/[\0-\x1f\x7f-\x9f\udc80-\udcff]/gu, hexEscape);
}

/** Like `printable`, but tabs stay, as they separate the columns of a table. */
export function printableCells(text: string): string {
  return text.replace(/[\0-\x08\n-\x1f\x7f-\x9f\udc80-\udcff]/gu, hexEscape);
}

const printedEarly = new WeakSet<Problem>();

/** Prints a warning while the work is still running. `printProblems` does not repeat it. */
export function printWarningNow(problem: Problem): void {
  printProblems([problem]);
  printedEarly.add(problem);
}

export function printProblems(problems: readonly Problem[], root = absolutePath('.')): void {
  const lines = problems
    .filter((problem) => !printedEarly.has(problem))
    .map(({ severity, path, line, message }) =>
      printable(`${shownPath(path, root)}${line === undefined ? '' : `:${line}`}: ${severity}: ${message}`),
    );
  printLines(lines, process.stderr);
}

export function problemsAsJson(problems: readonly Problem[], root = ''): object[] {
  return problems.map(({ severity, code, path, line, message }) => ({
    severity,
    code,
    path: shownPath(path, root),
    line,
    message,
  }));
}

/** Prints `json` with `--json`, and `lines` otherwise. The cells of a line are escaped and joined with tabs. */
export function print(invocation: Invocation, json: unknown, lines: readonly (string | readonly string[])[]): 0 {
  if (invocation.flag('json')) printJson(json);
  else printLines(lines.map((line) => [line].flat().map(printable).join('\t')));
  return 0;
}

/** Prints a warning about a flag's value, if there is one. */
export function printFlagWarning(flag: string, message: string | undefined): void {
  if (message) printLines([printable(`--${flag}: warning: ${message}`)], process.stderr);
}
