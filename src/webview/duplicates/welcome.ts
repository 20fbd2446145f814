import type { ReviewView } from '../../duplicates/review/views';
import { METHODS } from '../../duplicates/search';
import { plainButton } from '../frame/controls';
import { element, icon } from '../frame/dom';
import { t } from '../frame/strings';
import { filesText } from '../frame/wording';
import type { FormControls } from './form';
import { post } from './page';
import { METHOD_WORDS } from './wording';

/** Shown while there are no groups: it says why, and offers the search methods. */
export class NoGroupsView {
  readonly element: HTMLElement;
  private readonly title = element('h1', { role: 'status' });
  private readonly methods: HTMLElement;

  constructor(form: FormControls) {
    const cards = METHODS.map((by) => {
      const { label, detail, icon: codicon } = METHOD_WORDS[by];
      const search = (): void => {
        form.set({ by });
        post({ kind: 'search' });
      };
      const words = [element('strong', {}, label), element('span', { class: 'muted' }, detail)];
      return plainButton({ class: 'method' }, search, icon(codicon), ...words);
    });
    const assurance = element(
      'p',
      { class: 'muted' },
      t('A search changes nothing. What you remove afterwards can be undone.'),
    );
    this.methods = element('div', { class: 'methods' }, ...cards, assurance);
    this.element = element('div', { class: 'welcome', hidden: true }, this.title, this.methods);
  }

  show(view: ReviewView | undefined, isFiltered: boolean): void {
    const hidesGroups = isFiltered && Boolean(view?.found);
    this.element.hidden = Boolean(view?.totals.groups);
    this.methods.hidden = view?.state === 'searching' || hidesGroups;
    if (!view) this.title.textContent = t('Which duplicates are you looking for?');
    else if (hidesGroups) this.title.textContent = t('No group matches the filter.');
    else if (view.state === 'searching') this.title.textContent = t('Searching…');
    else if (view.state === 'cancelled')
      this.title.textContent = t('The search was cancelled, so there may be duplicates.');
    else if (view.isOutOfReach)
      this.title.textContent = t(
        'The files that were found are no longer there. Plug their drive in, or search again.',
      );
    else if (view.found > 0) this.title.textContent = t('No duplicates are left.');
    else this.title.textContent = t('No duplicates among {0}.', filesText(view.searched));
  }
}
