/** The `others` of `move-to` and `copy-to`: an album's or a film's extras follow it. */
import { extensionOf, withoutExtension } from '../../files/file-names';
import { typeOfPath } from '../../files/file-types';
import { freeName, inBrackets } from '../../files/free-names';
import { groupBy } from '../../files/groups';
import { isWithin, joinPath, nameOf, parentOf, relativePath } from '../../files/paths';
import { counted } from '../../files/text-files/counted';
import { seasonFolder } from '../../metadata/video-names/shows';
import { labelOfName, markOf } from '../../metadata/video-names/subtitles';
import { pathOf } from '../../sets/file-set';
import { isSubtitleExtension } from '../../sets/kinds';
import {
  commonReleaseFolder,
  entriesOfRelease,
  holdsAny,
  isExtrasFolder,
  releaseFolderOf,
  type Extra,
} from '../../sets/release-folders';
import { Sets } from '../../sets/sets';
import { folded } from '../../text/characters';
import { setFullName } from '../catalog/text-rule';
import type { RuleBatch } from './batch';
import type { DraftFile } from './draft-file';
import { aboveSeason, holdsMainVideo, isFileOfShow, isNamedAfter, isUsualExtra } from './video-extras';

const MOST_NAMED = 5;

const isAudio = (path: string): boolean => typeOfPath(path) === 'audio';
const isVideo = (path: string): boolean => typeOfPath(path) === 'video';

/** If a folder's files all go to one place and no music or video stays behind, the rest follow. Returns the files added. */
export function bringOthers(batch: RuleBatch, active: readonly DraftFile[]): DraftFile[] {
  if (!active.some((file) => file.destination?.others)) return [];
  const homeOf = ({ folder }: DraftFile): string => (folder === batch.root ? folder : releaseFolderOf(folder));
  const placed = active.filter((file) => file.destination && file.kind !== 'folder' && !file.member?.subfolder);
  const others = new Others(batch, active);
  if (batch.settings.forMediaServer) {
    const videos = placed.filter((file) => file.leader === file && file.destination!.others);
    const seasons = groupBy(videos, homeOf);
    for (const [folder, files] of seasons)
      if (folder !== batch.root && aboveSeason(folder) !== folder) others.followVideos(folder, files);
    const showOf = (file: DraftFile): string => (homeOf(file) === batch.root ? batch.root : aboveSeason(homeOf(file)));
    for (const [folder, files] of groupBy(videos, showOf)) others.followVideos(folder, files);
    return others.added;
  }
  for (const [folder, files] of groupBy(placed, homeOf)) {
    if (files.some((file) => file.destination!.others)) others.followFrom(folder, files);
  }
  return others.added;
}

class Others {
  readonly added: DraftFile[] = [];
  private readonly listed: Map<string, DraftFile>;
  private readonly active: Set<DraftFile>;
  /** The folders that hold a file with a destination of its own, or that a file goes to, and those above them. */
  private readonly busy = new Set<string>();
  private readonly newPaths: Set<string>;
  private readonly sets: Sets;

  constructor(
    private readonly batch: RuleBatch,
    active: readonly DraftFile[],
  ) {
    this.listed = new Map(batch.files.map((file) => [file.path, file]));
    this.active = new Set(active);
    this.sets = new Sets({ reader: batch.reader });
    const placed = active.filter((file) => file.destination);
    this.newPaths = new Set(placed.map((file) => folded(file.newPath)));
    for (const start of placed.flatMap((file) => [file.folder, file.newFolder])) {
      for (let folder = start; !this.busy.has(folder); folder = parentOf(folder)) this.busy.add(folder);
    }
  }

  /** `leaving` are the files with a destination in `home` and its disc folders. */
  followFrom(home: string, leaving: readonly DraftFile[]): void {
    const rest = entriesOfRelease(home, this.batch.reader).filter(({ path }) => {
      const file = this.listed.get(path);
      return !(file?.destination && this.active.has(file));
    });
    const restIn = groupBy(rest, ({ path }) => parentOf(path));
    const leavingFrom = groupBy(leaving, (file) => file.folder);
    const holdsMusic = ({ path, kind }: Extra): boolean =>
      kind === 'folder' && holdsAny(path, this.batch.reader, isAudio);
    // The folder above the discs is the album's, unless it is an artist's that holds other albums too.
    if (leavingFrom.has(home) || !restIn.get(home)?.some(holdsMusic)) {
      const unclaimed = [...restIn].filter(([folder]) => folder === home || !leavingFrom.has(folder));
      this.follow(
        home,
        unclaimed.flatMap(([, entries]) => entries),
        leaving,
        rest,
      );
    }
    for (const [folder, files] of leavingFrom) {
      if (folder !== home) this.follow(folder, restIn.get(folder) ?? [], files, restIn.get(folder) ?? []);
    }
  }

  /** Sends the rest of a film's, a season's or a show's folder after its videos. From any other folder, only usual extras go. */
  followVideos(home: string, leaving: readonly DraftFile[]): void {
    const { reader, root } = this.batch;
    const isLeaving = (path: string): boolean =>
      this.listed.get(path)?.destination !== undefined && this.active.has(this.listed.get(path)!);
    const rest = entriesOfRelease(home, reader).filter(({ path }) => !isLeaving(path) && !this.busy.has(path));
    const targets = new Set(leaving.map((file) => file.newFolder));
    const shows = new Set([...targets].map(aboveSeason));
    const isOfSeason = targets.size === 1 && seasonFolder(nameOf(home)) !== undefined;
    const [target = home] = isOfSeason ? targets : shows;
    if (target === home) return;
    const isOwn = isNamedAfter(home, target);
    const extras = rest.filter(
      (entry) =>
        (isOwn || isUsualExtra(entry)) &&
        !holdsMainVideo(entry, reader) &&
        !this.belongsToVideo(entry.path) &&
        this.mayMove(entry),
    );
    const isShared = shows.size > 1 || rest.some((entry) => holdsMainVideo(entry, reader));
    if (isShared)
      return home === root ? undefined : this.warn(home, extras, 'the folder has other films or episodes too');
    if (home === root && !isOwn) return this.warn(home, extras, 'the listed folder may hold anything');
    for (const entry of extras) {
      const folder = isFileOfShow(entry.path) ? aboveSeason(target) : target;
      this.send(entry, leaving[0]!, folder, leaving.length === 1 ? leaving[0] : undefined);
    }
  }

  private belongsToVideo(path: string): boolean {
    const set = this.sets.setOf(path);
    return set !== undefined && holdsMainVideo({ path: pathOf(set), kind: 'file' }, this.batch.reader);
  }

  /** Sends `entries` after `leaving`, unless music or video among `rest` stays. */
  private follow(
    folder: string,
    entries: readonly Extra[],
    leaving: readonly DraftFile[],
    rest: readonly Extra[],
  ): void {
    const first = leaving.find((file) => file.destination!.others);
    if (!first || leaving.every((file) => file.newFolder === file.folder)) return;
    const isTop = folder === this.batch.root;
    const tracks = leaving.filter(({ path }) => isAudio(path)).length;
    const files = rest.filter(({ kind }) => kind !== 'folder').map(({ path }) => path);
    const videos = files.filter(isVideo).filter((path) => !/\bsample\b/i.test(nameOf(path))).length;
    // A few videos in an album's own folder are a bonus. In the listed folder they may be anything.
    const mediaStays = files.some(isAudio) || (videos > 0 && (isTop || videos >= tracks));
    if (mediaStays && isTop) return;

    const takesFolders = tracks > 0 || leaving.some(({ path }) => isVideo(path));
    const movable = entries.filter((entry) => this.mayMove(entry) && (entry.kind !== 'folder' || takesFolders));
    const target = commonReleaseFolder(leaving.map((file) => file.leader.newFolder));
    if (target === folder) return;
    if (mediaStays) {
      // What belongs to a track or video that stays is in the right place. A file that is left alone has its own warning.
      const isExtra = ({ path }: Extra): boolean =>
        !isAudio(path) &&
        !isVideo(path) &&
        !this.listed.get(path)?.leftAlone &&
        !this.sets.setOf(path)?.members.some(({ name }) => isAudio(name) || isVideo(name));
      return this.warn(folder, movable.filter(isExtra), 'not all of its music and videos move');
    }
    if (target === undefined) return this.warn(folder, movable, 'its files go to several folders');
    const isUnsure = ({ path, kind }: Extra): boolean =>
      kind === 'folder' && !isExtrasFolder(nameOf(path)) && (isTop || holdsAny(path, this.batch.reader, isVideo));
    this.warn(folder, movable.filter(isUnsure), 'a folder like this may have nothing to do with the files that move');
    for (const entry of movable.filter((each) => !isUnsure(each))) this.send(entry, first, target);
  }

  private mayMove({ path, kind }: Extra): boolean {
    const { batch } = this;
    const file = this.listed.get(path);
    if (file?.leftAlone?.severity === 'error' || file?.handEdited || batch.isOwnFile(path)) return false;
    if (batch.untouchable.has(relativePath(batch.root, path)) || this.sets.setOf(path)?.isDownloading) return false;
    return (
      kind !== 'folder' ||
      !(this.busy.has(path) || holdsAny(path, batch.reader, isAudio) || this.holdsUntouchable(path))
    );
  }

  private holdsUntouchable(folder: string): boolean {
    const { root, untouchable, settings } = this.batch;
    return (
      [...untouchable].some((path) => isWithin(joinPath(root, path), folder)) ||
      [...settings.ownFiles].some((path) => isWithin(path, folder))
    );
  }

  /** Subtitles that name a language take the name of `video`. */
  private send({ path, kind }: Extra, after: DraftFile, folder: string, video?: DraftFile): void {
    const { batch } = this;
    const known = this.listed.get(path);
    // A listed file that the rules have not touched is used as it is, so that its line shows the move.
    const isUsable = known !== undefined && (this.active.has(known) || !(known.leftAlone || known.pair));
    // The rules left this file alone, so their partial result and their warning no longer apply.
    if (known?.leftAlone) known.leftAlone = undefined;
    const file = isUsable ? known : batch.adopt({ path: relativePath(batch.root, path), kind });
    if (!this.active.has(file)) this.added.push(file);
    file.destination = { ...after.destination!, folder };
    const label = video?.newFolder === folder && isSubtitleExtension(file.ext) ? labelOfName(file.name) : undefined;
    if (label?.language) file.name = video!.name + markOf(label);
    setFullName(file, nameOf(this.freePathFor(file, folder)));
  }

  /** The second disc's `cover.jpg` becomes `cover (CD2).jpg`. A `collision` rule decides about files that are there already. */
  private freePathFor(file: DraftFile, folder: string): string {
    const { fullName, takesExtension } = file;
    const there = this.batch.settings.collision.kind === 'fail' ? this.batch.entriesOf(folder).names.map(folded) : [];
    const isTaken = (path: string): boolean => this.newPaths.has(folded(path)) || there.includes(folded(nameOf(path)));
    const ext = takesExtension ? extensionOf(fullName) : '';
    const [stem, ending] = [joinPath(folder, withoutExtension(fullName, ext)), ext && `.${ext}`];
    const isOfDisc = releaseFolderOf(file.folder) !== file.folder;
    const start = isOfDisc && isTaken(stem + ending) ? `${stem} (${nameOf(file.folder)})` : stem;
    const path = freeName(start + ending, isTaken, inBrackets(start, ending));
    this.newPaths.add(folded(path));
    return path;
  }

  private warn(folder: string, staying: readonly Extra[], cause: string): void {
    if (staying.length === 0) return;
    const names = staying.slice(0, MOST_NAMED).map(({ path }) => `"${relativePath(folder, path)}"`);
    const more = staying.length > MOST_NAMED ? ` and ${counted(staying.length - MOST_NAMED, 'other')}` : '';
    const message = `${names.join(', ')}${more} ${staying.length === 1 ? 'stays' : 'stay'} here, because ${cause}.`;
    this.batch.problems.push({ severity: 'warning', code: 'extras-stay', path: folder, message });
  }
}
