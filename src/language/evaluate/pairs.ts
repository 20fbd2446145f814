/** `pairs on`: links the selected files with the other members of their sets, so that each set moves as one. */
import { extensionOf } from '../../files/file-names';
import { typeOfExtension } from '../../files/file-types';
import { nameOf, prefixOf, relativePath } from '../../files/paths';
import { isArtworkName } from '../../sets/artwork';
import { pathOf, type FileSet, type Member } from '../../sets/file-set';
import type { Namesakes } from '../../sets/matching';
import { Sets } from '../../sets/sets';
import { datedIn, isDated, isDoubtful } from '../../sets/settling';
import { withSubtitlesByLanguage } from '../../sets/subtitle-names';
import type { RuleBatch } from './batch';
import type { DraftFile } from './draft-file';
import { defineFact } from './facts';
import { readFacts, runStep } from './runner';
import type { BatchSettings } from './settings';

export const OWN_DATE = defineFact('its date', async () => (await import('../../sets/own-dates')).readOwnDate, {
  address: { name: 'ownDate' },
});

/** A set with the file of each member, in the same order. */
interface Found {
  readonly set: FileSet;
  readonly files: readonly DraftFile[];
}

const sortsByType = ({ readsType, hasDestination, takesOthers }: BatchSettings): boolean =>
  readsType && hasDestination && !takesOthers;

function namesakesFor(settings: BatchSettings): Namesakes {
  return settings.pairsOnlyCompanions ? 'none' : sortsByType(settings) ? 'same-type' : 'all';
}

/**
 * Links the selected files with their partners, listed or not, except those that `barred` returns. Returns the selected
 * files that the rules may still work on: not a download under way, nor what lies in a companion folder.
 */
export async function formPairs(
  batch: RuleBatch,
  selected: readonly DraftFile[],
  barred: (files: readonly DraftFile[]) => Promise<ReadonlySet<DraftFile>>,
): Promise<readonly DraftFile[]> {
  const pairing = new Pairing(batch, selected);
  const found = await pairing.settled(pairing.find());
  const leftOut = await barred(found.flatMap(({ files }) => files.filter((file) => !pairing.isSelected(file))));
  for (const each of found) pairing.link(each, leftOut);
  return pairing.remaining();
}

class Pairing {
  private readonly sets: Sets;
  /** By file id. */
  private readonly chosen: Uint8Array;
  /** The files of each folder, by name. */
  private readonly listed = new Map<string, Map<string, DraftFile>>();
  private readonly folders = new Set<string>();
  private readonly dropped = new Set<DraftFile>();

  constructor(
    private readonly batch: RuleBatch,
    private readonly selected: readonly DraftFile[],
  ) {
    this.sets = new Sets({ reader: batch.reader, namesakes: namesakesFor(batch.settings) });
    this.chosen = new Uint8Array(batch.files.length);
    for (const file of selected) {
      this.chosen[file.id] = 1;
      this.folders.add(file.folder);
    }
  }

  isSelected(file: DraftFile | undefined): boolean {
    return file !== undefined && this.chosen[file.id] === 1;
  }

  /** The sets that have a selected member, by names alone. */
  find(): Found[] {
    const sets = [...this.folders].flatMap((folder) => this.sets.setsIn(folder));
    if (sets.length === 0) return [];
    for (const file of this.batch.files) this.note(file);
    const found: Found[] = [];
    for (const named of sets) {
      const set = this.batch.settings.forMediaServer
        ? withSubtitlesByLanguage(named, (folder) => this.batch.entriesOf(folder))
        : named;
      const known = set.members.map((member) => this.known(set, member));
      if (!known.some((file) => this.isSelected(file))) continue;
      found.push({ set, files: known.map((file, at) => file ?? this.adopt(set, set.members[at]!)) });
    }
    return found;
  }

  async settled(found: readonly Found[]): Promise<Found[]> {
    const doubtful = new Map(found.filter((each) => this.needsDates(each)).map((each) => [each.files[0]!, each]));
    if (doubtful.size === 0) return [...found];
    const parts = new Map<Found, readonly FileSet[]>();
    const settle = (main: DraftFile): void => {
      const each = doubtful.get(main)!;
      const dateOf = (path: string): number | undefined =>
        each.files.find((file) => file.path === path)!.fact(OWN_DATE);
      parts.set(each, this.sets.settle(each.set, dateOf));
    };
    // Each set needs its first date. Reading these beforehand spares every set an interrupted attempt.
    const firsts = [...doubtful.values()].map(({ set, files }) => files[set.members.indexOf(datedIn(set)[0]!)]!);
    await readFacts(this.batch, firsts, OWN_DATE);
    await runStep(this.batch, [...doubtful.keys()], settle, { path: this.batch.root });
    const withFiles = (set: FileSet): Found => ({ set, files: set.members.map((member) => this.known(set, member)!) });
    return found.flatMap((each) => parts.get(each)?.map((set) => (set === each.set ? each : withFiles(set))) ?? each);
  }

  /** Dates decide nothing if every file gets the same new name either way. In a listing, a later edit may yet differ. */
  private needsDates({ set, files }: Found): boolean {
    // Two formats of one film were rarely made on the same day.
    if (!isDoubtful(set) || (this.batch.settings.forMediaServer && set.members[0]!.type === 'video')) return false;
    if (!this.batch.settings.goesByNameAlone || this.batch.keepsFacts) return true;
    const { stem } = set.members[0]!;
    return !files.every((file, at) => this.isSelected(file) && (!isDated(set.members[at]!) || file.name === stem));
  }

  link({ set, files }: Found, leftOut: ReadonlySet<DraftFile>): void {
    const { untouchable, pairable, settings } = this.batch;
    const mayPair = (file: DraftFile): boolean =>
      !leftOut.has(file) && !untouchable.has(file.relativePath) && (pairable?.has(file.relativePath) ?? true);
    const { members } = set;
    if (set.isDownloading) {
      const why = (at: number): string => (at === 0 ? 'it is' : `it belongs to "${nameOf(files[0]!.path)}", which is`);
      files.forEach((file, at) => this.leave(file, 'downloading', `${why(at)} a download under way`));
      return;
    }
    if (this.isSelected(files[0]) && mayPair(files[0]!)) return join(members[0]!, members, files, mayPair);
    const tops: Member[] = [];
    for (const [at, member] of members.entries()) {
      const file = files[at]!;
      if (!this.isSelected(file) || !mayPair(file)) continue;
      // A cover is no photo, and must not take its track to the pictures.
      if (member.role === 'artwork' && sortsByType(settings) && mayPair(files[0]!))
        this.leave(file, 'companion', `it belongs to "${nameOf(files[0]!.path)}"`);
      else tops.push(topmostLedBy(member));
    }
    for (const top of new Set(tops)) {
      if (top.subfolder !== '' || tops.some((other) => other !== top && isBelow(top, other))) continue;
      const takesPart = (file: DraftFile, at: number): boolean => mayPair(file) && isBelow(members[at]!, top);
      const mayLead = (file: DraftFile, at: number): boolean =>
        this.isSelected(file) && topmostLedBy(members[at]!) === top;
      join(top, members, files, takesPart, mayLead);
    }
  }

  /** What lies in a companion folder moves only with that folder. A saved page also needs the names in it to stay. */
  remaining(): readonly DraftFile[] {
    const { root, settings, pairable, problems } = this.batch;
    // Subtitles are renamed by rules that make all names fit another system, or that pick them and not their film.
    const isForEveryName = settings.targets.length > 0;
    const picksFiles = settings.filters.some(({ rule }) => rule === 'only');
    const closed = new Set<string>();
    const warned = new Set<string>();
    for (const folder of pairable ? [] : this.folders) {
      const found = this.sets.companionFolderAround(folder, root);
      if (!found) continue;
      const { set, member } = found;
      const path = pathOf(set, member);
      if (set.isDownloading) {
        closed.add(folder);
        const message = 'Its files are left unchanged: it is a download under way.';
        if (!warned.has(path)) problems.push({ severity: 'warning', code: 'downloading', path, message });
        warned.add(path);
        continue;
      }
      const follows = this.known(set, member)?.pair !== undefined;
      const keepsNames = member.owner!.type !== 'video' || !(isForEveryName || (picksFiles && !follows));
      if (!keepsNames && !settings.hasDestination) continue;
      closed.add(folder);
      if (follows || warned.has(path)) continue;
      warned.add(path);
      const message = `Its files are left unchanged: they belong to "${member.owner!.name}".`;
      problems.push({ severity: 'warning', code: 'companion', path, message });
    }
    for (const file of settings.hasDestination && !pairable ? this.inSubfoldersOfSets() : []) {
      const main = this.sets.setOf(file.path)!.members[0]!;
      this.leave(file, 'companion', `it belongs to "${main.name}"`);
    }
    for (const file of sortsByType(settings) ? this.albumCovers() : [])
      this.leave(file, 'companion', "it is taken for an album's cover");
    if (closed.size + this.dropped.size === 0) return this.selected;
    for (const { pair } of this.selected.filter((file) => closed.has(file.folder))) {
      for (const file of pair ?? []) file.leavePair();
    }
    return this.selected.filter((file) => !closed.has(file.folder) && !this.dropped.has(file));
  }

  /** The selected pictures such as `cover.jpg` in subfolders that hold music, or no photo once the music has left. */
  private albumCovers(): DraftFile[] {
    const typeOf = (name: string): string => typeOfExtension(extensionOf(name));
    const isPhoto = (name: string): boolean => typeOf(name) === 'image' && !isArtworkName(name);
    return this.selected.filter(({ path, folder, pair }) => {
      if (folder === this.batch.root || pair || !isArtworkName(path) || typeOf(nameOf(path)) !== 'image') return false;
      const { names } = this.batch.entriesOf(folder);
      return !names.some(isPhoto) || names.some((name) => typeOf(name) === 'audio');
    });
  }

  /** The selected companions such as `Subs/a.srt` whose main file is not selected. */
  private inSubfoldersOfSets(): DraftFile[] {
    const folders = new Set(
      [...this.folders].filter((folder) => folder !== this.batch.root && this.sets.homesOf(folder).length > 0),
    );
    if (folders.size === 0) return [];
    return this.selected.filter(
      (file) => folders.has(file.folder) && !file.pair && this.sets.membershipOf(file.path)?.member.subfolder,
    );
  }

  private leave(file: DraftFile, code: string, cause: string): void {
    // With `pairable`, the rules have not asked for pairs. They only keep those of an earlier step.
    if (!this.isSelected(file) || this.batch.pairable) return;
    file.leftAlone = { severity: 'warning', code, path: file.path, message: `Left unchanged: ${cause}.` };
    this.dropped.add(file);
  }

  private note(file: DraftFile): DraftFile {
    let files = this.listed.get(file.folder);
    if (!files) this.listed.set(file.folder, (files = new Map<string, DraftFile>()));
    files.set(nameOf(file.relativePath), file);
    return file;
  }

  private known({ folder }: FileSet, member: Member): DraftFile | undefined {
    return this.listed.get(member.subfolder === '' ? folder : prefixOf(folder) + member.subfolder)?.get(member.name);
  }

  private adopt(set: FileSet, member: Member): DraftFile {
    return this.note(this.batch.adopt({ path: relativePath(this.batch.root, pathOf(set, member)), kind: member.kind }));
  }
}

function isBelow(member: Member | undefined, top: Member): boolean {
  return member !== undefined && (member === top || isBelow(member.owner, top));
}

/**
 * Selecting a RAW file or a sidecar moves the whole shot. Selecting only an edit, a trailer or `a-poster.jpg` moves that
 * file with its own sidecars, and leaves the main file alone.
 */
function topmostLedBy(member: Member): Member {
  const { owner, spelling, type, stem, subfolder, kind, role } = member;
  const isOwnWork =
    spelling.mark !== '' && role !== 'motion' && (type === 'image' || type === 'video' || type === 'audio');
  const leads = owner && !isOwnWork && subfolder === '' && kind !== 'folder' && stem.startsWith(owner.stem);
  return leads ? topmostLedBy(owner) : member;
}

/** Makes a pair of those that take part. The rules then see each under the name of `root`, without what tells it apart. */
function join(
  root: Member,
  members: readonly Member[],
  files: readonly DraftFile[],
  takesPart: (file: DraftFile, at: number) => boolean,
  mayLead?: (file: DraftFile, at: number) => boolean,
): void {
  const pair = files.filter(takesPart);
  if (pair.length < 2) return;
  const leader = mayLead && files.find((file, at) => takesPart(file, at) && mayLead(file, at));
  if (leader) pair.unshift(...pair.splice(pair.indexOf(leader), 1));
  pair[0]!.pairRoot = root;
  for (let at = 0; at < files.length; at++) {
    const [file, member] = [files[at]!, members[at]!];
    if (!takesPart(file, at)) continue;
    file.pair = pair;
    file.member = member;
    if (member.stem.length <= root.stem.length || !member.stem.startsWith(root.stem)) continue;
    const infix = member.stem.slice(root.stem.length);
    if (!file.name.endsWith(infix) || !file.oldName.endsWith(infix)) continue;
    file.infix = file.oldInfix = infix;
    file.name = file.name.slice(0, -infix.length);
    file.oldName = file.oldName.slice(0, -infix.length);
  }
}
