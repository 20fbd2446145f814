import { statEntry } from '../../files/stamp';

const EXTENSION = /(?<=[^/])\.[^./]*$/;

export function withExtensionOf(path: string, other: string): string {
  return path.replace(EXTENSION, '') + (EXTENSION.exec(other)?.[0] ?? '');
}

/** Hands out paths that nothing has, numbering a name that is taken. */
export class FreePaths {
  private readonly given = new Set<string>();

  take(wanted: string): string {
    const extension = EXTENSION.exec(wanted)?.[0] ?? '';
    const stem = wanted.slice(0, wanted.length - extension.length);
    for (let number = 1; ; number++) {
      const path = number === 1 ? wanted : `${stem} (${number})${extension}`;
      // The volume may be blind to case.
      if (this.given.has(path.toLowerCase()) || exists(path)) continue;
      this.given.add(path.toLowerCase());
      return path;
    }
  }
}

/** A place that cannot be looked at is left to the plan, which will say why. */
function exists(path: string): boolean {
  try {
    return statEntry(path) !== undefined;
  } catch {
    return false;
  }
}
