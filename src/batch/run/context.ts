import type { ByteSource } from '../../files/byte-source';
import type { Problem } from '../../files/problem';
import type { Mover } from '../results';
import type { PendingFlushes } from './flush';
import type { PatchGuard } from './guard';

/** What the steps of one run share. */
export interface RunContext {
  readonly mover: Mover | undefined;
  readonly unflushed: PendingFlushes;
  readonly guard: PatchGuard;
  readonly warnings: Problem[];
  /** The batch's deltas. */
  content(): ByteSource;
  /** Reports progress and checks for Cancel during a long step. */
  breathe(): Promise<void>;
}

/** How much is known about a step that is to be taken back. */
export type StepProgress =
  /** This process took it. */
  | 'taken'
  /** This process tried it, and it failed. */
  | 'failed'
  /** The journal says that its phase was complete. */
  | 'recorded'
  /** Its phase was interrupted. */
  | 'unknown';

/** Thrown when a step finds the disk in an unexpected state, before it has changed anything. */
export class StepBlockedError extends Error {
  constructor(
    readonly code: 'clash' | 'changed' | 'missing',
    message: string,
  ) {
    super(message);
  }
}
