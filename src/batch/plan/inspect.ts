/** Checks each change against its own file, before the changes are checked against each other. */
import fs from 'node:fs';
import type { Pace } from '../../files/control';
import type { BriefStats } from '../../files/many-stats';
import { isWithin, nameOf, parentOf } from '../../files/paths';
import type { Problem } from '../../files/problem';
import { matchesStamp, statEntry, statTarget } from '../../files/stamp';
import { stateFolder } from '../../files/state-folder';
import { causeOf, errorCode } from '../../files/system-error';
import { systemPath } from '../../files/system-path';
import { changesContent, type ContentPlanner } from './content';
import type { DiskCache, DiskFolder } from './disk';
import { CHANGED_SINCE_BATCH, makesEntry, ChangeRefusal, type InspectedChange, type EngineChange } from './item';
import { propertiesOf } from './properties';

const MISSING = new ChangeRefusal('missing', 'It is no longer there. Refresh the list of files and try again.');
const CHANGED = new ChangeRefusal('changed', 'It has changed since it was listed. Refresh, check it and try again.');

export async function inspect(
  orders: readonly EngineChange[],
  disk: DiskCache,
  contents: ContentPlanner,
  pace: Pace,
  problems: Problem[],
): Promise<InspectedChange[]> {
  const items: InspectedChange[] = [];
  const state = stateFolder();
  if (orders.some((order) => order.tags)) await contents.loadTagWriters(orders);
  for (let at = 0; at < orders.length; at++) {
    const order = orders[at]!;
    if ((at % 64 === 0 || order.tags) && pace.due()) await pace.breathe('Checking', at, orders.length);
    let result;
    try {
      result = inspectOne(order, disk, contents, state);
    } catch (error) {
      const gone = errorCode(error) === 'ENOENT' || errorCode(error) === 'ENOTDIR';
      result = gone ? missing(order) : new ChangeRefusal('unreadable', `Cannot read it: ${causeOf(error)}.`);
    }
    if (result instanceof ChangeRefusal) {
      problems.push({ severity: 'error', code: result.code, path: order.path, message: result.message });
    } else items.push(result);
  }
  return items;
}

function missing({ entry }: EngineChange): ChangeRefusal {
  return entry === undefined
    ? MISSING
    : new ChangeRefusal('missing', 'It is no longer where the batch left it. Put it back, or skip it.');
}

function setsProperties({ times, attributes, properties }: EngineChange): boolean {
  return (times ?? attributes ?? properties) !== undefined;
}

/** Whether the change's steps depend on the file's size, times or mode. */
function startsFromStats(order: EngineChange): boolean {
  return setsProperties(order) || order.copy === true || changesContent(order);
}

/** Whether the plan looks at the file only to compare it with `expected`. */
export function needsOnlyStamp(order: EngineChange): boolean {
  return order.expected !== undefined && !makesEntry(order) && !startsFromStats(order);
}

function whyStale(order: EngineChange, stats: BriefStats | undefined, holder: DiskFolder): ChangeRefusal | undefined {
  if (!stats) return missing(order);
  if (!order.expected || matchesStamp(stats, order.expected, holder.volume.stableInodes)) return undefined;
  return order.entry === undefined ? CHANGED : CHANGED_SINCE_BATCH;
}

function inspectOne(
  order: EngineChange,
  disk: DiskCache,
  contents: ContentPlanner,
  state: string,
): InspectedChange | ChangeRefusal {
  if (makesEntry(order)) return inspectNew(order, disk, contents);
  const { path, expected } = order;
  const folder = parentOf(path);
  if (folder === path) return new ChangeRefusal('unsupported', 'The top of a volume cannot be changed.');
  const holder = disk.folder(folder);
  let name = nameOf(path);
  const kind = holder.kindOf(name) ?? holder.kindOf((name = holder.find(name) ?? name));
  if (!kind) return missing(order);
  if (kind === 'folder' && !order.copy && isWithin(state, path) && (order.remove || (order.to ?? path) !== path)) {
    return new ChangeRefusal('unsupported', "It holds Tagline's own history, so Tagline cannot move it.");
  }

  const item: InspectedChange = { order, kind, name };
  const hasProperties = setsProperties(order);
  if (order.link && order.copy && (kind !== 'file' || hasProperties || changesContent(order))) {
    return new ChangeRefusal('unsupported', 'Only a file can be hard-linked, and the link cannot differ from it.');
  }
  const unmet = order.requires && unmetRequirement(order, disk);
  if (unmet) return new ChangeRefusal('changed', `It stays, as ${unmet}. Check both again.`);
  // A roll-back recreates the file from its source, so the source's drive counts as one of the batch's.
  if (order.discard?.source !== undefined) disk.holderOf(order.discard.source);
  if (order.discard?.folder) {
    if (kind !== 'folder' || disk.folder(path).entries?.size !== 0)
      return new ChangeRefusal('changed', 'It is no longer an empty folder, so it stays. Empty it, or skip it.');
    item.mode = fs.lstatSync(systemPath(path)).mode & 0o7777;
  }
  if (!startsFromStats(order)) return (expected && whyStale(order, disk.statsOf(path), holder)) ?? item;
  const stats = fs.lstatSync(systemPath(path));
  const stale = whyStale(order, stats, holder);
  if (stale) return stale;
  if (order.copy) item.modified = stats.mtimeMs;
  if (changesContent(order)) {
    const content = contents.of(order, stats, holder);
    if (content instanceof ChangeRefusal) return content;
    item.content = content;
  }
  if (hasProperties) {
    const properties = propertiesOf(item, stats);
    if (properties instanceof ChangeRefusal) return properties;
    item.properties = properties;
  }
  return item;
}

function inspectNew(order: EngineChange, disk: DiskCache, contents: ContentPlanner): InspectedChange | ChangeRefusal {
  const { path, expected, folder, make } = order;
  const unmet = order.requires && unmetRequirement(order, disk);
  if (unmet) return new ChangeRefusal('changed', `It is not made, as ${unmet}. Check that and try again.`);
  const replaced = expected && statEntry(path);
  if (replaced && !matchesStamp(replaced, expected, disk.holderOf(path).volume.stableInodes)) return CHANGED;
  const content = folder || make ? undefined : contents.ofNewFile(order);
  if (content instanceof ChangeRefusal) return content;
  return { order, kind: folder ? 'folder' : 'file', name: nameOf(path), content };
}

function unmetRequirement({ requires = [], make }: EngineChange, disk: DiskCache): string | undefined {
  for (const { path, expected } of requires) {
    // A maker reads through a link.
    const found = make ? statTarget(path) : statEntry(path);
    if (found && matchesStamp(found, expected, disk.holderOf(path).volume.stableInodes)) continue;
    return `"${path}" ${found ? 'has changed' : 'is gone'}`;
  }
  return undefined;
}
