/**
 * `running/<id>.jsonl` in the state folder exists from before a run's first step until after its last. Its first line
 * names the phase under way, and is overwritten in place: that needs no free space, and one sector is written whole.
 */
import fs from 'node:fs';
import { parentOf } from '../../files/paths';
import { stateFolder } from '../../files/state-folder';
import type { FolderPairs, DrivesAndLinks } from '../drives/drive';
import { writeAt } from '../run/write-file';
import type { Phase, Step } from '../step';
import { batchFile, namesIn, type BatchRecord } from './batch-store';
import { inLines, pathCodec, readLines, writeLines, type RenamePairs } from './lines-file';
import { flushOwnFolders, inOwnFolder } from './own-files';

/** Version 2 added drives and traits, and writes new content back into its file. */
const VERSION = 2;

export interface RunHeader {
  readonly direction: 'apply' | 'undo' | 'redo';
  /** The batch's record before the run, and after it. */
  readonly previous?: BatchRecord;
  readonly next: BatchRecord;
  /** The drives that the run needs, under the paths that its steps use. */
  readonly places?: DrivesAndLinks;
  /** Folders that are there throughout the run, unless they are out of reach. */
  readonly anchors?: readonly string[];
  /** Maps the record's paths to those in the steps, if a drive has been mounted elsewhere since the batch. */
  readonly moves?: FolderPairs;
}

type StoredStep = Step | readonly [from: string, to: string, chained?: 1];

export function journalIds(): number[] {
  const ids = namesIn(stateFolder('running')).map((name) => Number(/^(\d+)\.jsonl$/.exec(name)?.[1]));
  return ids.filter((id) => id > 0).sort((a, b) => b - a);
}

export class Journal {
  private constructor(
    readonly header: RunHeader,
    public phase: number,
    /** Whether it was read from the disk, where another process had left it. */
    readonly isResumed: boolean,
  ) {}

  /**
   * Writes a new journal. The file gets its final name only once it is complete and flushed. `pairs` are the steps, if
   * those are one phase of plain renames.
   */
  static async begin(header: RunHeader, phases: readonly Phase[], pairs?: RenamePairs): Promise<Journal> {
    const { id, root } = header.next;
    const { shorten } = pathCodec(root);
    const encode = (step: Step): StoredStep | object => {
      if (step.op !== 'move') return { ...step, subject: undefined };
      return step.chained ? [shorten(step.path), shorten(step.to), 1] : [shorten(step.path), shorten(step.to)];
    };
    function* lines(): Generator<unknown> {
      yield header;
      if (pairs) yield* pairs.lines(root, 'steps', { phase: 0 });
      else
        for (const [phase, all] of phases.entries()) for (const steps of inLines(all, encode)) yield { phase, steps };
    }
    const journal = new Journal(header, 0, false);
    const draft = batchFile(id, 'journal.draft');
    const running = parentOf(pathOf(id));
    const remove = (path: string): void => inOwnFolder(() => fs.rmSync(path, { force: true }));
    remove(journal.guardPath);
    inOwnFolder(() => fs.mkdirSync(running, { recursive: true, mode: 0o700 }));
    try {
      writeLines(draft, markLine(0), lines);
      await flushOwnFolders([parentOf(draft), stateFolder('history'), stateFolder(), parentOf(stateFolder())]);
      inOwnFolder(() => fs.renameSync(draft, pathOf(id)));
      await flushOwnFolders([running]);
    } catch (error) {
      remove(pathOf(id));
      remove(draft);
      throw error;
    }
    return journal;
  }

  static open(id: number): Journal {
    const [mark, header] = readLines(pathOf(id), VERSION);
    return new Journal(header as RunHeader, (mark as { phase: number }).phase, true);
  }

  get path(): string {
    return pathOf(this.header.next.id);
  }

  get guardPath(): string {
    return batchFile(this.header.next.id, 'guard.bin');
  }

  readPhases(): Phase[] {
    const { expand } = pathCodec(this.header.next.root);
    const decode = (stored: StoredStep): Step =>
      'op' in stored
        ? stored
        : { op: 'move', path: expand(stored[0]), to: expand(stored[1]), chained: stored[2] === 1 };
    const phases: Step[][] = [];
    for (const line of readLines(this.path, VERSION) as Iterable<{ phase: number; steps?: StoredStep[] }>) {
      if (line.steps) (phases[line.phase] ??= []).push(...line.steps.map(decode));
    }
    return phases;
  }

  mark(phase: number): void {
    inOwnFolder(() => {
      const descriptor = fs.openSync(this.path, 'r+');
      try {
        writeAt(descriptor, Buffer.from(markLine(phase)), 0);
        fs.fsyncSync(descriptor);
      } finally {
        fs.closeSync(descriptor);
      }
    });
    this.phase = phase;
  }

  /** Deletes the journal, which ends the run. The clean-up after that may fail without harm. */
  async end(): Promise<void> {
    inOwnFolder(() => fs.unlinkSync(this.path));
    try {
      await flushOwnFolders([parentOf(this.path)]);
      fs.rmSync(this.guardPath, { force: true });
    } catch {
      // At worst the journal is back after a power cut, and recovery finds nothing left to do.
    }
  }
}

function pathOf(id: number): string {
  return stateFolder('running', `${id}.jsonl`);
}

function markLine(phase: number): string {
  return JSON.stringify({ version: VERSION, phase }).padEnd(40);
}
