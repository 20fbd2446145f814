import type { ByteSource } from '../../files/byte-source';
import type { Problem } from '../../files/problem';
import type { Mover } from '../results';
import type { Unflushed } from './flush';
import type { Guard } from './guard';

/** What the steps of one run share. */
export interface RunContext {
  readonly mover: Mover | undefined;
  readonly unflushed: Unflushed;
  readonly guard: Guard;
  readonly warnings: Problem[];
  /** The batch's deltas. */
  content(): ByteSource;
  /** Lets progress out and a Cancel in, during a step that takes long. */
  breathe(): Promise<void>;
}

/** How much is known about a step that is to be taken back. */
export type Knowledge =
  /** This process took it. */
  | 'taken'
  /** This process tried it, and it failed. */
  | 'failed'
  /** The journal says that its phase was complete. */
  | 'recorded'
  /** Its phase was interrupted. */
  | 'unknown';

/** A step found the disk other than it must be, and did nothing. */
export class Obstacle extends Error {
  constructor(
    readonly code: 'clash' | 'changed' | 'missing',
    message: string,
  ) {
    super(message);
  }
}
