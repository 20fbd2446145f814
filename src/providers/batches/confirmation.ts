import * as vscode from 'vscode';
import { describePlan, makesFiles } from '../../batch/counts';
import type { Plan } from '../../batch/results';
import { groupBy } from '../../files/groups';
import { nameOf } from '../../files/paths';
import { isError, type Problem } from '../../files/problem';
import { TRASH_FOLDER } from '../../files/scan';
import { describeEffect, describeProblem } from '../../listing/review-text';
import { countErrors, formatCount } from '../host/text';
import { shownFolder } from '../pickers/settings-picker';
import type { ImportChoice } from './import-updates';

export interface Decision {
  readonly action: 'apply' | 'skip-errors' | 'review' | 'take-companions';
  readonly updatesImports?: boolean;
}

type Button = Decision & { readonly title: string };

export interface ConfirmationTexts {
  /** The label of the button that confirms. */
  readonly action: string;
  /** Builds the question from the counts, such as "3 renamed", and the folder's name. */
  readonly question: (counts: string, folder: string) => string;
}

const LONGEST_LINE = 240;

function firstOf<Item>(items: readonly Item[], most: number, describe: (item: Item) => string): string[] {
  const shown = items.slice(0, items.length > most ? most - 1 : most).map(describe);
  const lines = shown.map((line) => (line.length > LONGEST_LINE ? `${line.slice(0, LONGEST_LINE)}…` : line));
  const rest = items.length - shown.length;
  return rest > 0 ? [...lines, vscode.l10n.t('… and {0} more', formatCount(rest))] : lines;
}

/** One sentence for each distinct message, ordered so that every problem code appears before any is repeated. */
function sentencesOf(problems: readonly Problem[], root: string): string[] {
  const kinds = groupBy(groupBy(problems, ({ message }) => message).values(), ([first]) => first!.code);
  const ranked = [...kinds.values()].flatMap((kind) => kind.map((alike, rank) => ({ alike, rank })));
  return ranked
    .sort((one, other) => one.rank - other.rank)
    .map(({ alike: [first, ...others] }) => {
      const sentence = describeProblem(first!, root);
      return others.length > 0 ? vscode.l10n.t('{0} ({1} more alike)', sentence, formatCount(others.length)) : sentence;
    });
}

/** Returns the main button, and if imports or links can follow, a second one that treats them the other way. */
function withImportChoice(main: Button, imports: ImportChoice | undefined): Button[] {
  if (!imports) return [main];
  const { l10n } = vscode;
  const [without, withUpdates] =
    imports.paths.size > 0
      ? [l10n.t('{0} Without Updating Imports', main.title), l10n.t('{0} and Update Imports', main.title)]
      : [l10n.t('{0} Without Updating Links', main.title), l10n.t('{0} and Update Links', main.title)];
  return [
    { ...main, updatesImports: imports.isDefault },
    { ...main, title: imports.isDefault ? without : withUpdates, updatesImports: !imports.isDefault },
  ];
}

function importNotes(imports: ImportChoice | undefined, root: string): string[] {
  if (!imports) return [];
  const { l10n } = vscode;
  const { paths, links, swapped, isDefault } = imports;
  const names = (files: readonly string[]): string => firstOf(files, 5, nameOf).join(', ');
  const notes = [''];
  if (paths.size > 0) {
    notes.push(
      isDefault
        ? l10n.t('The imports of these files will be updated.')
        : l10n.t('The imports of these files stay as they are, unless you choose to update them.'),
    );
  }
  if (links?.files.length) {
    notes.push(
      isDefault
        ? l10n.t('The links in {0} will be updated.', names(links.files))
        : l10n.t('The links in {0} will break, unless you choose to update them.', names(links.files)),
    );
  }
  const warnings = sentencesOf(links?.problems ?? [], root);
  if (swapped.length > 0)
    warnings.unshift(l10n.t('Imports cannot follow files that swap names. Check those of {0}.', names(swapped)));
  return [...notes, ...firstOf(warnings, 3, (sentence) => `⚠ ${sentence}`)];
}

/** Asks for confirmation before files change. If the plan has errors, going on means skipping those files. */
export async function confirm(
  plan: Plan,
  wording: ConfirmationTexts,
  imports?: ImportChoice,
): Promise<Decision | undefined> {
  const { root, effects, problems } = plan;
  const errors = problems.filter(isError);
  const counts = describePlan(plan);
  const describe = (problem: Problem): string => describeProblem(problem, root);
  const sentences = sentencesOf(
    problems.filter((problem) => !isError(problem)),
    root,
  );
  const warnings = sentences.length > 0 ? ['', ...firstOf(sentences, 6, (sentence) => `⚠ ${sentence}`)] : [];
  const review: Button = { title: vscode.l10n.t('Review'), action: 'review' };
  const take: Button = { title: vscode.l10n.t('Take Companions Along'), action: 'take-companions' };
  const offers = plan.sets?.split ? [take] : [];

  if (errors.length > 0) {
    const skip = withImportChoice({ title: vscode.l10n.t('Skip These Files'), action: 'skip-errors' }, imports);
    const rest = effects.length > 0 ? ['', vscode.l10n.t('If these files are skipped: {0}.', counts)] : [];
    return vscode.window.showErrorMessage<Button>(
      vscode.l10n.t('Nothing was changed, because of {0}.', countErrors(errors.length)),
      {
        modal: true,
        detail: [...firstOf(errors, 5, describe), ...rest, ...warnings, ...importNotes(imports, root)].join('\n'),
      },
      // Review comes first, so that Enter does not skip files.
      ...(effects.length > 0 ? [review, ...offers, ...skip] : [review]),
    );
  }

  const apply = withImportChoice({ title: wording.action, action: 'apply' }, imports);
  const place = makesFiles(plan) ? [vscode.l10n.t('In {0}:', shownFolder(root))] : [];
  const lines = [...place, ...firstOf(effects, 10, (effect) => describeEffect(effect, root))];
  if (effects.some(({ action }) => action === 'trash')) {
    const note = vscode.l10n.t(
      'The trash is the folder {0}. Its files take up space until you run Tagline: Tools… > Empty Trash.',
      TRASH_FOLDER,
    );
    lines.push('', note);
  }
  return vscode.window.showInformationMessage<Button>(
    wording.question(counts, nameOf(root) || root),
    { modal: true, detail: [...lines, ...warnings, ...importNotes(imports, root)].join('\n') },
    ...apply,
    ...offers,
    review,
  );
}
