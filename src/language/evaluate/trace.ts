import { relativePath } from '../../files/paths';
import type { DraftFile } from './draft-file';
import type { Origin } from './settings';

export interface RuleCount extends Origin {
  /** `changed` for a rule; `matched` for a branch of `when`. */
  readonly kind: 'changed' | 'matched';
  readonly files: number;
}

export interface TracedStep extends Origin {
  readonly rule: string;
  /** The file's path from the listed folder, after this rule. */
  readonly name: string;
  /** Whether the rule changed tags, times or attributes, or left the file alone, rather than change its name. */
  readonly effect: 'renamed' | 'edited' | 'left-alone' | 'none';
}

interface Entry {
  readonly origin: Origin;
  readonly rule: string | undefined;
  readonly files: readonly DraftFile[];
  readonly effects: Map<DraftFile, Pick<TracedStep, 'name' | 'effect'>>;
}

/** What each rule did to each file, for the editor. */
export class Trace {
  private readonly records: Entry[] = [];

  noteBranch(origin: Origin, files: readonly DraftFile[]): void {
    this.records.push({ origin, rule: undefined, files, effects: new Map() });
  }

  async watch(origin: Origin, rule: string, all: readonly DraftFile[], run: () => Promise<void>): Promise<void> {
    const files = all.filter((file) => !file.leftAlone);
    const before = files.map(({ name, ext, subfolder, destination, revision }) => ({
      name,
      ext,
      subfolder,
      destination,
      revision,
    }));
    await run();
    const effects: Entry['effects'] = new Map();
    for (const [at, file] of files.entries()) {
      const old = before[at]!;
      const moved = (file.destination?.folder ?? file.folder) !== (old.destination?.folder ?? file.folder);
      const renamed = moved || file.name !== old.name || file.ext !== old.ext || file.subfolder !== old.subfolder;
      const effect = file.leftAlone ? 'left-alone' : renamed ? 'renamed' : file.revision !== old.revision && 'edited';
      if (effect) effects.set(file, { name: renamed ? relativePath(file.batch.root, file.newPath) : '', effect });
    }
    this.records.push({ origin, rule, files, effects });
  }

  /** A file that a later rule left alone is not counted as changed. */
  counts(): RuleCount[] {
    return this.records.map(({ origin, rule, files, effects }) =>
      rule === undefined
        ? { ...origin, kind: 'matched', files: files.length }
        : { ...origin, kind: 'changed', files: [...effects.keys()].filter((file) => !file.leftAlone).length },
    );
  }

  /** The rules that reached the file with this absolute path. */
  stepsOf(path: string): TracedStep[] {
    let name: string | undefined;
    return this.records.flatMap(({ origin, rule, files, effects }) => {
      const file = rule === undefined ? undefined : files.find((reached) => reached.path === path);
      if (!file) return [];
      const { effect = 'none', name: changed = '' } = effects.get(file) ?? {};
      name = changed || (name ?? file.relativePath);
      return [{ ...origin, rule: rule!, name, effect }];
    });
  }
}
