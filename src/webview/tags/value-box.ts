import { GENRES } from '../../metadata/fields';
import type { Assistance, Entry, Tally } from '../../tagging/sheet';
import { isList } from '../../tagging/values';
import { element, fill, setAttributes } from '../frame/dom';
import { t } from '../frame/strings';
import { AssistedInput } from './assisted-input';
import type { Choice } from './choice-list';
import type { PageAction, TypedAction } from './messages';
import { act, post, session } from './session';

const MOST_CHOICES = 200;
/** Their values differ from track to track, so those of the neighbours are no help. */
const NOT_SUGGESTED = /^(?:title|subtitle|track|lyrics|isrc|bpm|imgdate|replaygain|musicbrainz_(?:release)?trackid)/;

export interface ValueBoxOptions {
  readonly label: string;
  readonly multiline?: boolean;
  /** Shown while it is empty. */
  readonly hint?: string;
  /** A field takes templates and has suggestions. */
  readonly field?: string;
  readonly action: (text: string) => PageAction;
}

const folded = (text: string): string => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();

/** One value of the selected files. Only a text that the user has changed is ever sent. */
export class ValueBox extends AssistedInput {
  /** For the live result of a template, or why a text was refused. */
  readonly note: HTMLElement;
  private entry: Entry = { text: '' };
  private selection = -1;
  /** The text that needs no sending: the one shown, sent or refused last. */
  private known = '';
  private sent = 0;
  private isRefused = false;
  private suggestions: readonly Tally[] = [];

  constructor(private readonly options: ValueBoxOptions) {
    super(options.label, options.multiline);
    this.isVerse = options.field === 'lyrics';
    this.note = element('div', { class: 'box-note', id: `${this.input.id}-note`, 'aria-live': 'polite' });
    setAttributes(this.input, { 'aria-describedby': this.note.id });
    this.input.addEventListener('focus', () => this.askForSuggestions());
  }

  get isBusy(): boolean {
    return (
      this.selection === session.selection &&
      (this.input.value !== this.known || this.isRefused || session.done < this.sent)
    );
  }

  show(entry: Entry): void {
    this.entry = entry;
    const isMixed = entry.text === undefined;
    setAttributes(this.input, { placeholder: isMixed ? t('(mixed)') : this.options.hint });
    this.element.classList.toggle('has-choices', isMixed || this.suggests);
    if (this.isBusy) return;
    const isOther = this.selection !== session.selection;
    this.selection = session.selection;
    this.reset();
    if (!isOther || document.activeElement !== this.input) return;
    this.input.select();
    this.askForSuggestions();
  }

  override commit(): void {
    if (this.input.value !== this.known) this.send(this.input.value);
  }

  override suggested(values: readonly Tally[]): void {
    this.suggestions = values;
    const isChoosing = this.input.value !== this.known && !this.question() && !this.list.chosen;
    if (isChoosing && document.activeElement === this.input) this.typed();
  }

  override refused(text: string, message: string, mayBePlain: boolean): void {
    if (this.input.value !== text) return;
    this.isRefused = true;
    setAttributes(this.input, { 'aria-invalid': 'true' });
    const plain = element('button', { type: 'button', class: 'link' }, t('Use as plain text'));
    plain.addEventListener('click', () => {
      this.input.focus();
      this.send(text, true);
    });
    fill(this.note, [element('div', { class: 'fault' }, message, ' ', mayBePlain && plain)]);
  }

  protected enter(): void {
    this.settle();
    this.commit();
  }

  protected override cancel(): boolean {
    if (this.input.value === this.known && !this.isRefused) return false;
    this.settle();
    this.reset();
    return true;
  }

  protected question(): TypedAction | undefined {
    const { field } = this.options;
    const text = this.input.value;
    return field !== undefined && /[%<]/.test(text) ? { kind: 'set', field, text } : undefined;
  }

  protected showResults(assistance: Assistance | undefined): void {
    setAttributes(this.input, { 'aria-invalid': undefined });
    this.isRefused = false;
    // A placeholder that is half typed is no fault yet.
    const fault = assistance?.offers.length === 0 && assistance.fault;
    const results = (assistance?.results ?? []).map(({ name, fields = {}, note }) =>
      element(
        'div',
        { class: note ? 'result muted' : 'result', title: note ? `${name}\n${note}` : name },
        note ?? (Object.values(fields).join('/') || t('(empty)')),
      ),
    );
    fill(this.note, [fault ? element('div', { class: 'fault' }, fault) : undefined, ...results]);
  }

  protected choices(typed: string): Choice[] {
    const { field = '' } = this.options;
    const before = isList(field, []) ? (/^.*(?<!\\); /s.exec(typed)?.[0] ?? '') : '';
    const wanted = folded(typed.slice(before.length));
    const details = new Map<string, string | undefined>();
    for (const { text, files } of this.entry.tallies ?? [])
      details.set(text, files === 1 ? t('1 file') : t('{0} files', files));
    const others = [...this.suggestions.map(({ text }) => text), ...(field === 'genre' ? GENRES.toSorted() : [])];
    for (const text of others) if (!details.has(text)) details.set(text, undefined);

    const fitting = [...details].filter(
      ([text]) => folded(text).includes(wanted) && before + text !== typed && !text.includes('\n'),
    );
    const rank = ([text]: [string, unknown]): number => Number(!folded(text).startsWith(wanted));
    const choices: Choice[] = fitting
      .sort((a, b) => rank(a) - rank(b))
      .slice(0, MOST_CHOICES)
      .map(([label, detail]) => ({ label, detail, take: () => this.send(before + label, true) }));
    if (typed !== '' || this.entry.text !== undefined) return choices;
    return [...choices, { label: t('Clear in all files'), isCommand: true, take: () => this.send('') }];
  }

  private get suggests(): boolean {
    return this.options.field !== undefined && !this.options.multiline && !NOT_SUGGESTED.test(this.options.field);
  }

  private askForSuggestions(): void {
    const { field } = this.options;
    if (field && this.suggests) post({ kind: 'suggest', selection: session.selection, box: this.input.id, field });
  }

  send(text: string, plain = false): void {
    const action = this.options.action(text);
    this.settle();
    this.showResults(undefined);
    this.input.value = this.known = text;
    this.sent = act(action.kind === 'set' ? { ...action, plain } : action, this.input.id);
  }

  private reset(): void {
    const text = this.entry.text ?? '';
    if (this.input.value !== text) {
      this.input.value = text;
      this.settle();
    }
    // A box of one line drops line breaks, which must not count as an edit.
    this.known = this.input.value;
    this.showResults(undefined);
  }
}
