/** Reads a listing's columns behind the names of `names-first.ts`. */
import { cellsOf } from './text/row';

/** A reading that ends sooner shows no names, which would only flash. */
const PATIENCE_MS = 200;

/** The read-only tab with the names. */
export interface NamesTab {
  close(): Promise<void>;
}

/**
 * Runs `read`, and shows the names once it has taken a moment. Closing them cancels it, and a failure closes them.
 * Otherwise the caller closes the tab, once the listing stands in its place.
 */
export async function readBehindNames<Found, Tab extends NamesTab>(
  read: (signal: AbortSignal) => Promise<Found>,
  show: (onClosed: () => void) => Promise<Tab>,
): Promise<{ found: Found; tab: Tab | undefined }> {
  const closed = new AbortController();
  let shown: Promise<Tab> | undefined;
  const timer = setTimeout(() => (shown = show(() => closed.abort())), PATIENCE_MS);
  try {
    const found = await read(closed.signal).finally(() => clearTimeout(timer));
    const tab = await shown;
    closed.signal.throwIfAborted();
    return { found, tab };
  } catch (error) {
    await (await shown)?.close();
    throw error;
  }
}

/** The index among a listing's `rows` of the file on this line of names, or -1. Sorting may have moved it. */
export function lineOfName(line: string, rows: string): number {
  const start = `${cellsOf(line)[0]}\t`;
  return rows.split('\n').findIndex((row) => row.startsWith(start));
}
