/** On a card or a share, macOS keeps a file's attributes and resource fork in `._name`, which must move with it. */
import type { FolderReader } from '../../files/folder-reader';
import { isEntryOf, joinPath, nameOf, parentOf, prefixOf } from '../../files/paths';
import { isError, type Problem } from '../../files/problem';
import { orNothing } from '../../files/system-error';
import type { BatchRequest, Change } from '../change';
import { DiskCache, type DiskFolder } from './disk';

const MARK = '._';

export function withForks(request: BatchRequest, reader: FolderReader): BatchRequest {
  const finder = new ForkFinder(reader);
  const added: Change[] = [];
  const grouped = new Map<Change, Change>();
  for (let at = 0; at < request.changes.length; at++) {
    const change = request.changes[at]!;
    const { path, to = path, copy, remove, replace } = change;
    if (to === path && !remove) continue;
    const fork = copy && (change.link || request.bareCopies) ? undefined : finder.forkOf(path);
    const displaced = !remove && (fork || replace) ? finder.forkOf(to) : undefined;
    if (!fork && !displaced) continue;
    const group = change.group ?? `fork ${path}`;
    grouped.set(change, { ...change, group });
    if (!fork) added.push({ path: displaced!, remove: true, group });
    else if (remove) added.push({ path: fork, remove, group });
    // A fork that is in the way has lost its file, or goes where that file goes.
    else
      added.push({ path: fork, to: forkPath(to), group, ...(copy && { copy }), ...(displaced && { replace: true }) });
  }
  if (added.length === 0) return request;

  const removed = new Set(request.changes.flatMap(({ path, remove }) => (remove ? path : [])));
  const moved = new Set(added.flatMap(({ path, to, copy }) => (to !== undefined && !copy ? path : [])));
  const following = added.filter(({ path, remove }) => !removed.has(path) && !(remove && moved.has(path)));
  // Where hidden files are listed, the rules have given the forks names of their own.
  const keyOf = ({ path, copy }: Change): string => `${copy ? 'copy' : 'change'} ${path}`;
  const overruled = new Set(following.map(keyOf));
  const kept = request.changes.filter((change) => !overruled.has(keyOf(change)));
  return { ...request, changes: [...kept.map((change) => grouped.get(change) ?? change), ...following] };
}

/** Drops a fork's problems when its file has an error, so that the user sees each error once. */
export function withoutForkEchoes(problems: readonly Problem[]): Problem[] {
  const echoing = new Set(
    problems.flatMap((each) => (isError(each) && each.code !== 'group' ? forkPath(each.path) : [])),
  );
  return problems.filter(({ path }) => !echoing.has(path));
}

function forkPath(path: string): string {
  return joinPath(parentOf(path), MARK + nameOf(path));
}

class ForkFinder {
  private readonly disk: DiskCache;
  private readonly folders = new Map<string, DiskFolder | undefined>();
  private last?: { readonly prefix: string; readonly folder: DiskFolder | undefined };

  constructor(private readonly reader: FolderReader) {
    this.disk = new DiskCache(reader);
  }

  forkOf(path: string): string | undefined {
    if (!this.last || !isEntryOf(path, this.last.prefix)) {
      const parent = parentOf(path);
      if (!this.folders.has(parent))
        this.folders.set(
          parent,
          orNothing(() => this.withForks(parent)),
        );
      this.last = { prefix: prefixOf(parent), folder: this.folders.get(parent) };
    }
    const { folder } = this.last;
    const name = folder?.find(MARK + nameOf(path));
    return name !== undefined && folder?.kindOf(name) === 'file' ? joinPath(folder.path, name) : undefined;
  }

  private withForks(path: string): DiskFolder | undefined {
    if (!this.reader.read(path).names.some((name) => name[0] === '.' && name[1] === '_')) return undefined;
    const folder = this.disk.folder(path);
    // On these volumes macOS moves the forks itself.
    const { format } = folder.volume;
    return process.platform === 'darwin' && format !== undefined && format !== 'smb' ? undefined : folder;
  }
}
