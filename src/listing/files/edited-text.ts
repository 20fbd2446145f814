/** A listing that was edited elsewhere: there are no edit events, so the whole text is one replacement. */
import type { Change } from '../../batch/change';
import type { Problem } from '../../files/problem';
import type { Doubt } from '../identity/line';
import { pairLines } from '../identity/pairing';
import { problemOfFault, readLine } from '../read-line';
import type { FoundFile, Snapshot } from '../snapshot';

const WARNINGS: Readonly<Partial<Record<Doubt['kind'], string>>> = {
  exchanged:
    'Files exchange names, as line N is taken for file N. If you sorted the lines instead, keep their order or their names.',
  shifted:
    'Files take the names that others had, as line N is taken for file N. If you sorted the lines instead, keep their order or their names.',
};

/** `source` is the file that the texts came from. */
export function readEditedText(
  snapshot: Snapshot<FoundFile>,
  texts: readonly string[],
  source: string,
): { changes: Change[]; problems: Problem[] } {
  const original = snapshot.files.map(({ row }, file) => ({ text: row, file }));
  const lines = pairLines(original, texts, 0);
  const changes: Change[] = [];
  const problems: Problem[] = [];
  lines.forEach(({ text, file: id }, at) => {
    const file = snapshot.files[id];
    const { change, faults } = readLine({ text, file: id }, file, snapshot);
    if (change) changes.push(change);
    for (const fault of faults) problems.push(problemOfFault(fault, file, { source, at, text }));
  });
  const doubted = lines.findIndex((line) => line.doubt);
  const message = WARNINGS[lines[doubted]?.doubt?.kind ?? 'reordered'];
  if (message) problems.push({ severity: 'warning', code: 'exchange', path: source, line: doubted + 1, message });
  return { changes, problems };
}
