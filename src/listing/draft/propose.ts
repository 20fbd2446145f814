import type { BatchRequest, Change } from '../../batch/change';
import type { Problem } from '../../files/problem';
import type { Line } from '../identity/line';
import { readLine, type LineFault, type LineReading } from '../read-line';
import { listedRoots } from '../roots';
import type { ListedFile, Snapshot } from '../snapshot';
import { mergeAttachments, type Attachment } from './attachments';
import type { Draft } from './draft';

export interface LineProblem extends LineFault {
  /** Counted from 0. */
  readonly at: number;
  /** It is about a file that has no line. */
  readonly elsewhere?: boolean;
}

export interface DraftProposal {
  /** Without the lines that have an error. */
  readonly request: BatchRequest;
  readonly lineProblems: readonly LineProblem[];
  /** Attached to the batch as a whole. */
  readonly problems: readonly Problem[];
}

/** A line is read once, however often the draft is checked while it stays the same. */
const readings = new WeakMap<Snapshot, WeakMap<Line, LineReading>>();

export function propose(draft: Draft): DraftProposal {
  const changes: Change[] = [];
  const lineProblems: LineProblem[] = [];
  const attaches = draft.hasAttachments();
  draft.lines.forEach((line, at) => {
    if (!attaches && !line.doubt && line.text === draft.file(line.file)?.row) return;
    const { change, faults, companions = [] } = proposeLine(draft, at);
    for (const fault of faults) lineProblems.push({ ...fault, at });
    if (change) changes.push(change);
    changes.push(...companions);
  });

  const { snapshot } = draft;
  let request: BatchRequest = { root: snapshot.root, roots: listedRoots(snapshot), title: 'Listing', changes };
  let problems: readonly Problem[] = [];
  for (const { batch } of draft.owners.values()) {
    if (!batch) continue;
    request = { ...request, ...batch.options, changes: request.changes.concat(batch.changes ?? []) };
    problems = problems.concat(batch.problems ?? []);
  }
  return { request, lineProblems, problems };
}

/** The line's text together with what is attached to its file. */
export function proposeLine(draft: Draft, at: number): LineReading & Pick<Attachment, 'companions'> {
  const line = draft.lines[at]!;
  let known = readings.get(draft.snapshot);
  if (!known) readings.set(draft.snapshot, (known = new WeakMap()));
  const file = draft.fileAt(at);
  let reading = known.get(line);
  if (!reading) known.set(line, (reading = readLine(line, file, draft.snapshot)));
  const attachment = file && draft.attached(file.id);
  return attachment ? withAttachment(reading, file, attachment) : reading;
}

function withAttachment(
  reading: LineReading,
  file: ListedFile,
  attachment: Attachment,
): ReturnType<typeof proposeLine> {
  const { problems = [], companions, ...parts } = mergeAttachments(attachment, { ...reading.change });
  const faults = [...reading.faults, ...problems];
  if (faults.some(({ severity }) => severity === 'error')) return { faults };
  const change: Change = { ...parts, path: file.path, expected: file.stamp };
  const { to, tags, remove, content, times, attributes } = change;
  const asks = [to, tags, remove, content, times, attributes].some(Boolean);
  return { change: asks ? change : undefined, faults, companions };
}
