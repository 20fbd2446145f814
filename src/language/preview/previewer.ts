import type { Change } from '../../batch/change';
import type { Control } from '../../files/control';
import { FolderReader } from '../../files/folder-reader';
import { joinPath, relativePath } from '../../files/paths';
import { ProblemError, type Problem } from '../../files/problem';
import type { Entry } from '../../files/scan';
import { isEmptyTagEdit, type TagEdit, type TagValues } from '../../metadata/tag-edit';
import { compilePreset, type Compilation, type Preset } from '../compile/preset';
import type { DraftFile } from '../evaluate/draft-file';
import { changesOf, groupOf } from '../evaluate/results';
import { evaluate, type Evaluation, type EvaluationOptions } from '../evaluate/evaluate';
import { FactCache } from '../evaluate/facts';
import type { Trace, TracedStep } from '../evaluate/trace';
import { EDITOR_TIME_LIMIT_MS } from '../limits';
import {
  unpackFiles,
  type FileDetails,
  type Files,
  type Outlook,
  type Preview,
  type PreviewFailure,
  type PreviewRequest,
} from './messages';

/** Runs rules over one reading of a listing again and again, and reads each file once. */
export class Previewer {
  readonly cache = new FactCache();
  private readonly reader = new FolderReader();
  private unpacked: { readonly paths: string; readonly entries: readonly Entry[] } | undefined;
  private hadClashes = false;
  private traced: { readonly stamp: string; readonly trace: Trace } | undefined;

  entriesOf(files: Files): readonly Entry[] {
    if (this.unpacked?.paths !== files.paths) this.unpacked = { paths: files.paths, entries: unpackFiles(files) };
    return this.unpacked.entries;
  }

  async preview(request: PreviewRequest, control: Control = {}): Promise<Preview | PreviewFailure> {
    const compilation = await compilePreset([request.source], request);
    const { preset } = compilation;
    if (!preset) {
      const { path, line, code, message } = compilation.diagnostics[0]!;
      return { kind: 'invalid', problem: { severity: 'error', path, line, code, message } };
    }
    try {
      this.traced = undefined;
      const evaluation = await this.evaluate(preset, request, { ...control, trace: 'counts' });
      this.hadClashes = evaluation.hasClashes;
      return describe(evaluation, compilation, request);
    } catch (error) {
      if (error instanceof ProblemError) return { kind: 'stopped', problem: error.problem, scan: preset.settings.scan };
      throw error;
    }
  }

  /**
   * What `preview` would say of these files, far sooner; `undefined` where only that can tell. Clashes show only among
   * all files, so once a preview has settled some, there are no glances: the names would flicker.
   */
  async glance(
    request: PreviewRequest,
    indexes: readonly number[],
    control: Control = {},
  ): Promise<Outlook | undefined> {
    const compilation = await compilePreset([request.source], request);
    const { preset } = compilation;
    if (!preset || preset.settings.placesTogether || this.hadClashes) return undefined;
    try {
      const focus = new Set(indexes);
      const evaluation = await this.evaluate(preset, request, { ...control, focus });
      const { targets, details } = describe(evaluation, compilation, request);
      return {
        targets: Object.fromEntries(indexes.map((index) => [index, targets[index]!])),
        details: details.filter(([index]) => focus.has(index)),
      };
    } catch (error) {
      if (error instanceof ProblemError) return undefined;
      throw error;
    }
  }

  /** What each rule makes of the file with this absolute path. */
  async steps(request: PreviewRequest, path: string, control: Control = {}): Promise<TracedStep[]> {
    const stamp = stampOf(request);
    if (this.traced?.stamp === stamp) return this.traced.trace.stepsOf(path);
    const { preset } = await compilePreset([request.source], request);
    if (!preset) return [];
    try {
      const { trace } = await this.evaluate(preset, request, { ...control, trace: 'steps' });
      this.traced = { stamp, trace: trace! };
      return trace!.stepsOf(path);
    } catch (error) {
      if (error instanceof ProblemError) return [];
      throw error;
    }
  }

  private evaluate(preset: Preset, request: PreviewRequest, options: Partial<EvaluationOptions>): Promise<Evaluation> {
    const { files, edits, within, keepOrder, now, seed } = request;
    const entries = this.entriesOf(files);
    const pathAt = (index: number): string => entries[index]!.path;
    return evaluate(preset, {
      ...options,
      root: files.root,
      entries,
      keepOrder,
      now,
      seed,
      cache: this.cache,
      reader: this.reader,
      timeLimitMs: EDITOR_TIME_LIMIT_MS,
      within: within && new Set(within.map(pathAt)),
      untouchable: new Set(request.untouchable),
      startFrom: new Map(
        edits.map(({ index, to, pinned, fields }) => [pathAt(index), { to: pinned ? undefined : to, fields }]),
      ),
      handEdits: new Map(edits.flatMap(({ index, to, pinned }) => (pinned && to ? [[pathAt(index), to]] : []))),
    });
  }
}

function stampOf({ files, ...rest }: PreviewRequest): string {
  return JSON.stringify(rest) + files.paths;
}

function describe(evaluation: Evaluation, { preset, paths }: Compilation, request: PreviewRequest): Preview {
  const { root, kinds } = request.files;
  const edits = new Map(request.edits.map((edit) => [edit.index, edit]));
  const targets = new Array<string>(kinds.length).fill('');
  const details = new Map<number, FileDetails>();
  const add = (index: number, more: FileDetails): void => void details.set(index, { ...details.get(index), ...more });
  const accompany = (file: DraftFile, changes: readonly Change[]): void =>
    add(file.id, { companions: [...(details.get(file.id)?.companions ?? []), ...changes] });
  const unowned: DraftFile[] = [];
  let changed = 0;
  let last = { folder: root, shown: '' };

  for (const file of evaluation.active) {
    const { id, leader, times, attributes } = file;
    if (id >= kinds.length) {
      if (leader.id < kinds.length) accompany(leader, changesOf([file]));
      else unowned.push(file);
      continue;
    }
    const edit = edits.get(id);
    if (edit?.to === undefined ? file.moves : file.newPath !== edit.to) {
      if (file.newFolder !== last.folder) last = { folder: file.newFolder, shown: relativePath(root, file.newFolder) };
      targets[id] = joinPath(last.shown, file.fullName) || '.';
    }
    const tags = file.edit && ownTags(file.edit, edit?.fields);
    const copy = file.destination?.copy;
    const replace = file.replaces;
    const group = file.moves ? groupOf(file) : undefined;
    if (tags || times || attributes || copy || replace || group) {
      add(id, {
        ...(tags && { tags }),
        ...(times && { times }),
        ...(attributes && { attributes }),
        ...(copy && { copy }),
        ...(replace && { replace }),
        ...(group && { group }),
      });
    }
    if (file.extras) accompany(file, file.extras);
    if (targets[id] !== '' || details.has(id)) changed++;
  }

  const indexes = new Map(
    evaluation.problems.length === 0 ? [] : evaluation.selected.map((file) => [file.path, file.id]),
  );
  const problems: Problem[] = [];
  for (const problem of evaluation.problems) {
    const { severity, code, message, path } = problem;
    const index = indexes.get(path);
    if (index === undefined) problems.push(problem);
    else add(index, { problems: [...(details.get(index)?.problems ?? []), { severity, code, message }] });
  }

  const { scan, sort } = preset!.settings;
  return {
    kind: 'ready',
    targets,
    details: [...details],
    order: sort.length > 0 && !request.keepOrder ? evaluation.selected.map(({ id }) => id) : undefined,
    options: evaluation.options,
    changes: changesOf(unowned),
    problems,
    scan,
    selected: evaluation.selected.length,
    changed,
    counts: evaluation.trace?.counts() ?? [],
    presets: paths,
    log: evaluation.log,
  };
}

/** Without the fields that the rules were given, and left as they were. */
function ownTags({ fields = {}, ...rest }: TagEdit, given: TagValues = {}): TagEdit | undefined {
  const own = Object.entries(fields).filter(([name, values]) => values !== given[name]);
  const tags = { ...rest, ...(own.length > 0 && { fields: Object.fromEntries(own) }) };
  return isEmptyTagEdit(tags) ? undefined : tags;
}
