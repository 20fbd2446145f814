import type { Action } from '../../../duplicates/acting/actions';
import type { Choices } from '../../../duplicates/acting/propose';
import { KeepChooser } from '../../../duplicates/choosing/chooser';
import { NotDuplicates } from '../../../duplicates/choosing/not-duplicates';
import { bySaving, findDuplicates } from '../../../duplicates/find';
import { KnownFolders } from '../../../duplicates/finding/known-folders';
import { folderFindings } from '../../../duplicates/folders/findings';
import {
  csvLines,
  reportFolders,
  reportGroup,
  type ReportedFolders,
  type ReportedGroup,
} from '../../../duplicates/report';
import { rootOf } from '../../../duplicates/root';
import { missingPath } from '../../../files/path-set';
import { absolutePath } from '../../../files/paths';
import { isError, type Problem } from '../../../files/problem';
import { stampOf, statTarget } from '../../../files/stamp';
import { withLibraryPlaylists } from '../../../library/lists/repair-scope';
import { UsageError, type Command, type ExitStatus, type Invocation } from '../../command';
import { audioSettings } from '../../input/audio-options';
import { printJson, printLines, printProblems, problemsAsJson } from '../../output/print';
import { actionOf, DUPES_OPTIONS, parsed, preferencesOf, searchOf } from './options';
import { summaryOf, textLines } from './text';

const FORMATS = ['text', 'json', 'csv'];

export default {
  usage: 'PATH… [--by METHOD] [--remove | --move-to DIR | --link | --replace]',
  details:
    'Searches all subfolders, and lists the groups with the largest saving first. Files change only with an action\n' +
    'such as --remove, and then as one batch, which "tagline undo" takes back.',
  options: {
    ...DUPES_OPTIONS,
    'skip-errors': { description: 'Leaves out the files that have an error, and goes on with the others' },
    'dry-run': { description: 'Prints what would change, and changes nothing' },
    verbose: { description: 'Prints each change that was made', short: 'v' },
  },
  async run(invocation) {
    const asked = parsed(invocation, 'as', 'text, json or csv', (text) => FORMATS.find((name) => name === text));
    const format = invocation.flag('json') ? 'json' : asked;
    const [action, preferences, settings] = [
      actionOf(invocation),
      preferencesOf(invocation),
      audioSettings(invocation),
    ];
    const { paths, warnings } = await pathsOf(invocation);
    if (invocation.flag('not-duplicates')) return saveNotDuplicates(paths, invocation, action);
    const search = await searchOf(invocation, paths, action);
    const known = new KnownFolders();
    const {
      groups,
      folders: copies,
      searched,
      problems: met,
    } = await findDuplicates(search, {
      ...invocation.control,
      ...settings,
      known,
      cache: !invocation.flag('no-cache'),
      notDuplicates: invocation.flag('all-pairs') ? new NotDuplicates() : undefined,
    });

    const [root, findings, problems] = [rootOf(search), folderFindings(groups, copies), [...warnings, ...met]];
    // An action asks the drive anew which folders are protected, since the search may have taken hours.
    const chooser = new KeepChooser(search, preferences, { groups, findings }, action ? undefined : known);
    const marked = new Set(groups.flatMap((group) => chooser.spare(group).map(({ path }) => path)));
    const reported = bySaving(groups, (group) => chooser.spareBytes(group)).map((group) =>
      reportGroup(group, marked, chooser, root),
    );
    const folders = reportFolders(findings, groups, marked, root);
    const shownAsOne = invocation.flag('each-file') ? [] : folders;
    if (format !== 'json')
      printLines(format === 'csv' ? csvLines(reported) : textLines(reported, shownAsOne, search.by !== 'content'));
    if (action)
      return act({ search, groups, marked, chooser }, action, { reported, folders, problems, format }, invocation);

    if (format === 'json') printJson({ groups: reported, folders, problems: problemsAsJson(problems, root) });
    printProblems(problems, root);
    printLines([summaryOf(reported, searched)], process.stderr);
    return problems.some(isError) ? 1 : 0;
  },
} satisfies Command;

async function pathsOf(invocation: Invocation): Promise<{ paths: string[]; warnings: Problem[] }> {
  const { operands } = invocation;
  if (operands.includes('')) throw new UsageError('A path is empty. Write "." for this folder.');
  const named = operands.map((operand) => absolutePath(operand));
  if (invocation.flag('files-from')) {
    const { paths, warnings } = await (await import('../../input/files-from')).readFileLists(invocation);
    return { paths: named.concat(paths), warnings };
  }
  if (named.length === 0) throw new UsageError('Name the folders to search, such as "." for this folder.');
  return { paths: named, warnings: [] };
}

function saveNotDuplicates(paths: readonly string[], invocation: Invocation, action: Action | undefined): ExitStatus {
  const files = [...new Set(paths)].map((path) => {
    const stats = statTarget(path);
    if (!stats) throw missingPath(path);
    return stats.isFile() ? { path, ...stampOf(stats) } : undefined;
  });
  if (files.length < 2 || action || !files.every((file) => file !== undefined)) {
    throw new UsageError('--not-duplicates takes two or more files, and no folder or action.');
  }
  if (!invocation.flag('dry-run')) NotDuplicates.update((verdicts) => [...verdicts, files.map((file) => [file])]);
  if (invocation.flag('json')) printJson({ notDuplicates: files.map(({ path }) => path) });
  else
    printLines([
      `${invocation.flag('dry-run') ? 'Would remember' : 'Remembered'}: these ${files.length} files are not duplicates.`,
    ]);
  return 0;
}

/** Applies the action and prints the result. The batch engine is loaded only here, as most searches only list. */
async function act(
  choices: Choices,
  action: Action,
  found: {
    reported: readonly ReportedGroup[];
    folders: readonly ReportedFolders[];
    problems: readonly Problem[];
    format: string | undefined;
  },
  invocation: Invocation,
): Promise<ExitStatus> {
  const [
    { proposeAction },
    { applyBatch },
    { planProposal, withCompanionOption },
    { planAsJson, reportOutcome, reportPlan },
  ] = await Promise.all([
    import('../../../duplicates/acting/propose'),
    import('../../../batch/apply'),
    import('../../batch-run'),
    import('../../output/report'),
  ]);
  const proposed = await proposeAction(choices, action, invocation.control);
  const proposal = {
    request: withCompanionOption(proposed.request, invocation),
    problems: [...found.problems, ...proposed.problems],
  };
  const skipErrors = invocation.flag('skip-errors');
  const isDry = invocation.flag('dry-run');
  const runs = !isDry && (skipErrors || !proposal.problems.some(isError));
  const outcome = runs
    ? await applyBatch(await withLibraryPlaylists(proposal.request), { ...invocation.control, skipErrors })
    : { ...(await planProposal({ ...proposal, problems: [] }, invocation)), status: 'refused' as const };
  const result = { ...outcome, problems: [...proposal.problems, ...outcome.problems] };

  if (found.format === 'json' || found.format === 'csv') {
    const happened =
      isDry || result.status === 'done' ? result : { ...result, effects: [], madeFolders: [], removedFolders: [] };
    if (found.format === 'json')
      printJson({
        groups: found.reported,
        folders: found.folders,
        ...planAsJson(happened, isDry ? 'planned' : result.status),
      });
    printProblems(result.problems, result.root);
    return result.problems.some(isError) || !(isDry || result.status === 'done' || result.status === 'nothing') ? 1 : 0;
  }
  if (found.reported.length > 0) printLines(['']);
  if (isDry) return reportPlan(result, invocation);
  return reportOutcome(result, invocation, (counts) => `Batch ${result.id}: ${counts}. "tagline undo" takes it back.`);
}
