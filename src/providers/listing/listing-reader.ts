import * as vscode from 'vscode';
import type { Control } from '../../files/control';
import { ProblemError } from '../../files/problem';
import { readBehindNames } from '../../listing/behind-names';
import type { DiskAccess, ReadOptions } from '../../listing/draft/draft-reader';
import { SORTING, type PackedSnapshot } from '../../listing/packed-snapshot';
import type { ListingOptions } from '../../listing/snapshot';
import type { Host } from '../host/host';
import { withProgress } from '../host/progress';
import { showNames, type ShownNames } from './names-tabs';

/** VS Code tells extensions nothing about a document of more than 50 MB. */
const MOST_CHARACTERS = 40_000_000;

interface OpeningOptions {
  readonly stampsCanWait?: boolean;
  /** Called when a long list of names is about to arrive. */
  readonly onSorting?: () => void;
}

export async function readListing(
  { worker }: Host,
  options: ListingOptions,
  { keep, quiet, cancellable = true, stampsCanWait, onSorting }: ReadOptions & OpeningOptions,
): Promise<PackedSnapshot> {
  const read = (control?: Control): Promise<PackedSnapshot> =>
    worker.run(
      'readListing',
      { options, keep, stampsCanWait },
      {
        ...control,
        onProgress: (progress) => (progress.activity === SORTING ? onSorting?.() : control?.onProgress?.(progress)),
      },
    );
  const found = await (quiet ? read() : withProgress(vscode.l10n.t('Listing files'), read, { cancellable }));
  return withinLimit(found);
}

/** Reads a listing that is to be opened. On a slow drive, a `tab` shows its names until the columns are read. */
export async function readToOpen(
  host: Host,
  uri: vscode.Uri,
  options: ListingOptions,
  show: vscode.TextDocumentShowOptions | undefined,
  onSorting: OpeningOptions['onSorting'],
): Promise<{ found: PackedSnapshot; tab?: ShownNames | undefined }> {
  const { worker } = host;
  const names = options.columns?.length
    ? await withProgress(vscode.l10n.t('Listing files'), (control) => worker.run('readEarlyNames', options, control))
    : undefined;
  if (!names) return { found: await readListing(host, options, { stampsCanWait: true, onSorting }) };
  const read = (closed: AbortSignal): Promise<PackedSnapshot> =>
    withProgress(vscode.l10n.t('The listing can be edited once its columns are read'), ({ signal, onProgress }) =>
      worker.run(
        'readListing',
        { options, scanned: names.scanned },
        { signal: AbortSignal.any([signal, closed]), onProgress },
      ),
    ).then(withinLimit);
  return readBehindNames(read, (onClosed) => showNames(uri, names.text, show, onClosed));
}

function withinLimit(found: PackedSnapshot): PackedSnapshot {
  if (found.rows.length > MOST_CHARACTERS) {
    const message = vscode.l10n.t(
      'The listing would be over 40 MB, too much for the editor. Take fewer folders or columns at a time.',
    );
    throw new ProblemError('limit', found.root, message);
  }
  return found;
}

export function diskAccess(host: Host): DiskAccess {
  return {
    read: (listing, options) => readListing(host, listing, options),
    readStamps: (paths) => host.worker.run('readListingStamps', paths),
    report: host.report,
  };
}
