/** Apply Template and Apply Rule: one line in a quick pick, with completion, while the listing shows what it does. */
import * as vscode from 'vscode';
import { quoteTemplate } from '../../language/syntax/template-parser';
import { samplesFrom } from '../../listing/steps/listed-files';
import { RuleTrial } from '../../listing/steps/trial';
import { changedPart } from '../../listing/text/changed-part';
import { cellIndexAt } from '../../listing/text/row';
import { countFiles, plainText } from '../host/text';
import type { Listing } from '../listing/listing';
import { STEPS } from '../listing/listing-steps';
import type { Services } from '../listing/services';
import { completionItems, pickerItems, type Item, type Kind, type Outcome } from './picker-items';
import { Recents } from './recents';

const { l10n, window } = vscode;

const MOST_SAMPLES = 200;

class RulePicker {
  private readonly pick = window.createQuickPick<Item>();
  private readonly trial: RuleTrial;
  private readonly recents: Recents;
  private readonly wasDirty: boolean;
  /** The ids of the selected files. */
  private readonly selected: readonly number[];
  /** The tag column that a template fills, if the cursor is in one. */
  private readonly column: { readonly title: string; readonly field?: string } | undefined;
  private onlySelected: boolean;
  private typed = '';
  private completions: readonly Item[] = [];
  private state: 'open' | 'taking' | 'closed' = 'open';

  constructor(
    private readonly services: Services,
    private readonly listing: Listing,
    private readonly kind: Kind,
    /** Whether the picker applies to the names of all lines, wherever the cursor is. */
    allNames: boolean,
  ) {
    this.trial = new RuleTrial(listing.draft, listing.text, STEPS);
    this.wasDirty = listing.text.isDirty;
    this.recents = new Recents(services.context.globalState, `tagline.recent.${kind}s`);
    this.selected = allNames ? [] : listing.selectedFiles().map(({ id }) => id);
    const count = this.selected.length;
    const editor = listing.editors.find((visible) => visible === window.activeTextEditor) ?? listing.editors[0];
    if (allNames) editor?.revealRange(new vscode.Range(0, 0, 0, 0));
    this.onlySelected = count > 1 || (count === 1 && editor?.selection.isEmpty === false);
    const cursor = editor?.selection.isSingleLine && !allNames ? editor.selection.active : undefined;
    const column =
      cursor && listing.snapshot.columns[cellIndexAt(listing.lines[cursor.line]?.text ?? '', cursor.character) - 1];
    this.column = kind === 'template' && column?.field ? column : undefined;
  }

  /** Shows the picker. Resolves when it has closed and the listing has its final state. */
  run(value: string): Promise<void> {
    const { pick, services } = this;
    pick.placeholder =
      this.kind === 'rule'
        ? l10n.t('One rule, such as replace "_" " "')
        : this.column
          ? l10n.t('The new value. Type < or % for a placeholder')
          : l10n.t('The new name, without its extension. Type < or % for a placeholder');
    pick.onDidChangeValue((typed) => typed !== this.typed && this.type(typed, changedPart(this.typed, typed).newEnd));
    pick.onDidTriggerButton(() => {
      this.onlySelected = !this.onlySelected;
      this.type(this.typed, this.typed.length);
    });
    pick.onDidTriggerItemButton(({ item }) => void this.recents.remove(item.value!).then(() => this.render()));
    const listener = services.listings.onDidRunSteps(() => this.render());
    this.enter(value, value.length);
    pick.show();
    return new Promise((resolve) => {
      pick.onDidAccept(
        () =>
          void this.accept()
            .catch(services.report)
            .finally(() => this.state === 'closed' && resolve()),
      );
      pick.onDidHide(() => {
        pick.dispose();
        listener.dispose();
        if (this.state === 'closed') return;
        this.state = 'closed';
        this.drop().catch(services.report).finally(resolve);
      });
    });
  }

  private get rule(): string {
    if (this.kind === 'rule') return this.typed;
    return `name ${quoteTemplate(this.typed)}${this.column ? ` in=%${this.column.field}%` : ''}`;
  }

  private enter(value: string, cursor: number): void {
    this.pick.value = value;
    this.type(value, cursor);
  }

  private type(typed: string, cursor: number): void {
    const { report } = this.services;
    this.typed = typed;
    this.completions = [];
    this.render();
    (typed.trim() === '' ? this.trial.takeBack() : this.show()).catch(report);
    this.complete(typed, cursor).catch(report);
  }

  private show(): Promise<void> {
    return this.trial.show(this.rule, this.onlySelected ? this.selected : undefined);
  }

  /** The result of the typed rule, or `undefined` while it is being computed. */
  private get outcome(): Outcome | undefined {
    const { step } = this.trial;
    if (step?.text !== this.rule) return undefined;
    const { runner } = this.listing.steps;
    const report = runner.reportOf(step);
    return report
      ? { kind: 'ready', ...report }
      : this.listing.steps.isBusy
        ? undefined
        : this.listing.draft.layers.result.failure;
  }

  private async drop(): Promise<void> {
    await this.trial.takeBack();
    await this.listing.steps.settled();
    if (!this.wasDirty) await this.listing.text.saveQuietly();
  }

  private async complete(text: string, offset: number): Promise<void> {
    const { listing, kind } = this;
    const options = {
      syntax: kind === 'rule' ? 'preset' : 'template',
      folder: listing.snapshot.root,
      unasked: kind === 'template',
    } as const;
    const samples = samplesFrom(listing.draft, listing.selectedLines()[0] ?? 0, MOST_SAMPLES);
    const all = await this.services.worker.run('completeRules', { text, offset, options, samples });
    if (text !== this.typed) return;
    this.completions = completionItems(all, text, offset);
    this.render();
  }

  private render(): void {
    if (this.state === 'closed') return;
    const { pick, typed, outcome: result, onlySelected, selected } = this;
    const { shownCount } = this.listing.draft.tracker;
    const all = shownCount > 1 ? l10n.t('all {0}', countFiles(shownCount)) : countFiles(shownCount);
    const scope = onlySelected ? l10n.t('{0} selected', countFiles(selected.length)) : all;
    const action = this.kind === 'rule' ? l10n.t('Apply Rule') : l10n.t('Apply Template');
    pick.title = plainText(`${action}: ${[this.column?.title, scope].filter(Boolean).join(', ')}`);
    const tooltip = onlySelected ? l10n.t('Apply to all lines') : l10n.t('Apply to the selected lines only');
    pick.buttons =
      selected.length > 0
        ? [{ iconPath: new vscode.ThemeIcon(onlySelected ? 'list-flat' : 'list-selection'), tooltip }]
        : [];
    pick.busy = typed.trim() !== '' && !result;

    const { kind, completions } = this;
    const items = pickerItems({ kind, typed, result, completions, recents: this.recents.all });
    // Setting the items resets the highlighted row, so do it only if they have changed.
    if (JSON.stringify(items) !== JSON.stringify(pick.items)) pick.items = items;
  }

  private async accept(): Promise<void> {
    const item = this.pick.selectedItems[0];
    if (this.state !== 'open') return;
    if (item?.value !== undefined) return this.enter(item.value, item.cursor ?? item.value.length);
    if (this.typed.trim() === '') return;
    this.state = 'taking';
    try {
      await this.show();
      await this.listing.steps.settled();
      if (this.state !== 'taking' || this.outcome?.kind !== 'ready') return;
      this.state = 'closed';
      this.pick.hide();
      await this.recents.add(this.typed);
    } finally {
      if (this.state === 'taking') this.state = 'open';
    }
  }
}

export function registerRulePickers(services: Services): void {
  let open = Promise.resolve();
  const run = (kind: Kind) => async (given?: unknown, scope?: unknown) => {
    const listing = services.listings.require(given);
    // Close an open picker first, since its trial step is still in the listing.
    await vscode.commands.executeCommand('workbench.action.closeQuickOpen');
    await open;
    await listing.steps.settled();
    const picker = new RulePicker(services, listing, kind, scope === 'names');
    await (open = picker.run(typeof given === 'string' ? given : ''));
  };
  services.command('tagline.applyTemplate', run('template'));
  services.command('tagline.applyRule', run('rule'));
}
