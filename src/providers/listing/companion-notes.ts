import * as vscode from 'vscode';
import { parentOf } from '../../files/paths';
import type { ListedFile, Snapshot } from '../../listing/snapshot';
import { formatPath } from '../../listing/text/row';
import type { Relation } from '../../sets/relations';
import { escapeMarkdown } from './hover';
import type { Listing } from './listing';
import type { Services } from './services';

/** The pause before the worker is asked, so that opening and scrolling come first. */
const PAUSE_MS = 100;

interface Known {
  /** Lets the worker keep the folders that it has read for this snapshot. */
  readonly generation: number;
  /** By path. A file that stands alone has `undefined`. */
  readonly relations: Map<string, Relation | undefined>;
}

/** Knows which of the files on screen are companions. It asks only about those, so a long listing costs no more. */
export class CompanionNotes {
  private readonly learned = new vscode.EventEmitter<void>();
  readonly onDidLearn = this.learned.event;
  private readonly known = new WeakMap<Snapshot, Known>();
  private readonly timers = new WeakMap<object, NodeJS.Timeout>();
  private generations = 0;

  constructor(private readonly services: Services) {}

  /** The note for a companion's line, once `lookUpSoon` has found it. */
  noteFor({ snapshot }: Listing, { path }: ListedFile): string | undefined {
    const main = this.known.get(snapshot)?.relations.get(path)?.main ?? path;
    return main === path ? undefined : vscode.l10n.t('belongs to {0}', formatPath(parentOf(path), main));
  }

  /** Looks up the files of these lines of an editor, unless it shows others by then. */
  lookUpSoon(listing: Listing, editor: vscode.TextEditor, lines: Iterable<number>): void {
    const relations = this.known.get(listing.snapshot)?.relations;
    const paths = listing.filesAt(lines).flatMap(({ path }) => (relations?.has(path) ? [] : path));
    clearTimeout(this.timers.get(editor));
    if (paths.length === 0) return;
    const lookUp = async (): Promise<void> => {
      if (listing.reader.isBusy) {
        // The user may be typing by then, so drawing the lines again starts another pause.
        await listing.reader.settled();
      } else await this.lookUp(listing.snapshot, paths);
      this.learned.fire();
    };
    const start = (): void => void lookUp().catch((error) => this.services.log.warn(String(error)));
    this.timers.set(editor, setTimeout(start, PAUSE_MS));
  }

  async hoverFor({ snapshot }: Listing, { path }: ListedFile): Promise<vscode.MarkdownString | undefined> {
    const relation = (await this.lookUp(snapshot, [path])).get(path);
    if (!relation) return undefined;
    const shown = (other: string): string => formatPath(parentOf(path), other);
    const text =
      relation.main === path
        ? vscode.l10n.t('Its companions: {0}', relation.companions.map(shown).join(', '))
        : vscode.l10n.t('A companion of {0}', shown(relation.main));
    return new vscode.MarkdownString(escapeMarkdown(text));
  }

  private async lookUp(snapshot: Snapshot, wanted: readonly string[]): Promise<Known['relations']> {
    if (!this.known.has(snapshot)) this.known.set(snapshot, { generation: ++this.generations, relations: new Map() });
    const { generation, relations } = this.known.get(snapshot)!;
    const paths = wanted.filter((path) => !relations.has(path));
    const found = paths.length > 0 ? await this.services.worker.run('readRelations', { generation, paths }) : [];
    paths.forEach((path, at) => relations.set(path, found[at] ?? undefined));
    return relations;
  }
}
