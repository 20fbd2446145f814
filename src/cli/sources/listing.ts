import fs from 'node:fs';
import { sortNaturally } from '../../files/natural-order';
import { absolutePath, nameOf, relativePath } from '../../files/paths';
import { ProblemError, type Problem } from '../../files/problem';
import { systemPath } from '../../files/system-path';
import { readLimited } from '../../files/text-files/text-file';
import { fieldOf } from '../../listing/columns';
import { readEditedText } from '../../listing/files/edited-text';
import { readListingFile } from '../../listing/files/listing-file';
import { plainListingChanges } from '../../listing/files/plain-listing';
import {
  changesSince,
  hasSameFiles,
  printedListings,
  startCheckingStamps,
  type PrintedListing,
} from '../../listing/files/printed-listing';
import type { FoundFile, Snapshot } from '../../listing/snapshot';
import type { Source } from '../command';
import { columnsOf, identityOf, readListing, scanListing } from '../input/listing-options';

function refuseIfChanged(printed: PrintedListing, snapshot: Snapshot<FoundFile>): void {
  const { missing, changed, added } = changesSince(printed, snapshot);
  const [path, what] = missing[0]
    ? [missing[0], 'is gone']
    : changed[0]
      ? [changed[0], 'has changed']
      : [added[0], 'is new'];
  if (path === undefined) return;
  const others = missing.length + changed.length + added.length - 1;
  const cause = `"${relativePath(snapshot.root, path)}" ${what}${others > 0 ? `, and ${others} more differ` : ''}`;
  const message = `The folder has changed since "tagline list" printed it: ${cause}. List it again, and carry your edits over.`;
  throw new ProblemError('changed', snapshot.root, message);
}

const source: Source = async (invocation, reader) => {
  const path = absolutePath(invocation.value('listing')!);
  const given = columnsOf(invocation);
  const { operands, flags } = identityOf(invocation);
  const remembered = printedListings(operands);
  const printed = remembered.find((listing) => listing.flags === flags);
  const stampsHold = printed && startCheckingStamps(printed);
  const columns = given ?? printed?.columns ?? [];
  const own = fs.statSync(systemPath(path), { throwIfNoEntry: false });
  const ownName = nameOf(path);
  const options = { encoding: invocation.value('encoding'), delimiter: invocation.value('delimiter') };
  // A pipe can be read only once, and a listing that lists itself needs a closer look.
  const isOrdinary = own?.isFile() === true && (options.encoding ?? options.delimiter) === undefined;
  const mayBePlain = isOrdinary && columns.length === 0 && printed?.paths.includes(`${ownName}\0`) === false;
  let scanned = await scanListing(invocation, reader, mayBePlain);
  if (remembered[0] && !printed) {
    const message = `It was listed with ${remembered[0].flags || 'no options'}, and now has ${flags || 'none'}. Give the same, or list it again.`;
    throw new ProblemError('changed', scanned.root, message);
  }
  if (mayBePlain) {
    const changes = plainListingChanges(printed, scanned, await readLimited(path));
    if (changes && (await stampsHold?.()))
      return { request: { root: scanned.root, title: 'Listing', changes }, problems: scanned.problems };
    scanned = { ...scanned, entries: sortNaturally(scanned.entries, (entry) => entry.path) };
  }

  const needsStamp = (relative: string): boolean => relative.endsWith(ownName);
  let snapshot = await readListing(scanned, columns, invocation, { own, needsStamp });
  const looksSame = printed && hasSameFiles(printed, snapshot);
  if (printed && !looksSame) {
    snapshot = await readListing(scanned, columns, invocation, { own });
    refuseIfChanged(printed, snapshot);
  }
  const keyOf = (column: string): string => fieldOf(column)?.name ?? column;
  const misfits = printed?.columns.some((column, index) => columns[index] && keyOf(columns[index]) !== keyOf(column));
  const message = `The folder was last listed with --columns ${printed?.columns.join(',')}. Check that the cells are in the columns given now.`;
  const notes: Problem[] = misfits ? [{ severity: 'warning', code: 'other-columns', path, message }] : [];

  const edited = await readListingFile(path, snapshot, options);
  const { changes, problems } = readEditedText(snapshot, edited, path, invocation.flag('swap'));
  if (looksSame && !(await stampsHold?.()))
    refuseIfChanged(printed, await readListing(scanned, [], invocation, { own }));
  return {
    request: { root: snapshot.root, title: 'Listing', changes },
    problems: [...snapshot.problems, ...notes, ...problems],
  };
};

export default source;
