import { typeOfPath } from '../../files/file-types';
import type { Problem } from '../../files/problem';

/** Thrown by a step to leave its file wholly unchanged. An error stops the batch, unless errors are skipped. */
export class LeftAlone extends Error {
  constructor(
    readonly code: string,
    message: string,
    readonly severity: Problem['severity'] = 'warning',
  ) {
    super(message);
  }

  messageFor(_path: string): string {
    return this.message;
  }
}

export class MissingValue extends LeftAlone {
  constructor(
    private readonly placeholder: string,
    private readonly isOfTracks = false,
  ) {
    super(
      'missing-value',
      `Left unchanged: it has no ${placeholder}. To go on without, put that in brackets: [${placeholder}].`,
    );
  }

  /** An album's cover or log is meant to keep its name, so brackets would be bad advice there. */
  override messageFor(path: string): string {
    if (!this.isOfTracks || typeOfPath(path) === 'audio' || typeOfPath(path) === 'video') return this.message;
    return `Left unchanged: it is not an audio file, and has no ${this.placeholder}.`;
  }
}

/** Thrown to abort a step at a fact that is not read yet. There is one shared instance, as making an error is slow. */
export const FACT_NEEDED = new Error('A fact is not read yet.');
