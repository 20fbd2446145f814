import fs from 'node:fs';
import path from 'node:path';

export interface BegunReading {
  /** Absolute, as the platform spells it. */
  readonly folder: string;
  readonly reading: Promise<fs.Dirent[]>;
}

export function beginReading(typed: string): BegunReading | undefined {
  try {
    const folder = path.resolve(typed);
    const reading = fs.promises.readdir(folder, { withFileTypes: true });
    // The command meets such a failure itself, and reports it.
    reading.catch(() => undefined);
    return { folder, reading };
  } catch {
    return undefined;
  }
}
