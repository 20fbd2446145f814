import { GENRES } from '../../metadata/fields';
import type { Assistance, Entry, Tally } from '../../tagging/sheet';
import { boxKeyOf, typedTextOf, type TextAction, type UnenteredText } from '../../tagging/typed-text';
import { isList } from '../../tagging/values';
import { element, fill, setAttributes } from '../frame/dom';
import { t } from '../frame/strings';
import { filesText } from '../frame/wording';
import { AssistedInput } from './assisted-input';
import type { Choice } from './choice-list';
import type { TypedAction } from './messages';
import { post, postText, session } from './session';

const MOST_CHOICES = 200;
/** Fields that get no suggestions, since their values differ from track to track. */
const NOT_SUGGESTED =
  /^(?:title|subtitle|track|lyrics|isrc|bpm|imgdate|gps|replaygain|musicbrainz_(?:release)?trackid)/;

/** Keys that move the cursor to one end of a fully selected value. */
const SIDES: Readonly<Record<string, 'start' | 'end'>> = {
  Home: 'start',
  ArrowLeft: 'start',
  End: 'end',
  ArrowRight: 'end',
};

export interface ValueBoxOptions {
  readonly label: string;
  readonly multiline?: boolean;
  /** The placeholder text, shown while the box is empty. */
  readonly hint?: string;
  /** The tag field that the box edits. Only such a box accepts templates and has suggestions. */
  readonly field?: string;
  readonly action: (text: string) => TextAction;
}

const folded = (text: string): string => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();

/** One value of the selected files. Only a text that the user has changed is ever sent. */
export class ValueBox extends AssistedInput {
  /** Shows the live result of a template, or why a text was refused. */
  readonly note: HTMLElement;
  private entry: Entry = { text: '' };
  /** The text last shown or sent, which need not be sent again. Absent if the value was deleted before it arrived. */
  private known: string | undefined = '';
  private isRefused = false;
  /** Other files are selected, whose value has not arrived. What is typed meanwhile is for them. */
  private isWaiting = false;
  /** The end of the awaited value at which the user has put the cursor, and where typed text is added. */
  private joins?: 'start' | 'end' | undefined;
  /** Whether the text that is being typed took the place of the whole value. */
  private replacesAll = false;
  private suggestions: readonly Tally[] = [];

  constructor(private readonly options: ValueBoxOptions) {
    super(options.label, options.multiline);
    this.isVerse = options.field === 'lyrics';
    this.note = element('div', { class: 'box-note', id: `${this.input.id}-note`, 'aria-live': 'polite' });
    setAttributes(this.input, { 'aria-describedby': this.note.id });
    const input: HTMLElement = this.input;
    input.addEventListener('focus', () => {
      this.clearIfWaiting();
      this.askForSuggestions();
    });
    input.addEventListener('keydown', ({ key }) => this.pressWhileWaiting(key));
    input.addEventListener('beforeinput', () => {
      const { selectionStart, selectionEnd, value } = this.input;
      this.replacesAll = (this.isTyping && this.replacesAll) || (selectionStart === 0 && selectionEnd === value.length);
    });
  }

  /** Whether the host has been told of a text that is not entered yet. */
  private get isTyping(): boolean {
    return this.element.classList.contains('typing');
  }

  private set isTyping(isTyping: boolean) {
    this.element.classList.toggle('typing', isTyping);
  }

  show(entry: Entry): void {
    const { input, isWaiting, joins } = this;
    [this.entry, this.isWaiting, this.joins] = [entry, false, undefined];
    const isMixed = entry.text === undefined;
    setAttributes(input, { placeholder: isMixed ? t('(mixed)') : this.options.hint });
    this.element.classList.toggle('has-choices', isMixed || this.suggests);
    if (this.isTyping) return isWaiting ? this.mergeArrivedValue(joins) : undefined;
    const key = boxKeyOf(this.options.action(''));
    this.reset(session.unentered.find(({ action }) => boxKeyOf(action) === key));
    if (!isWaiting || document.activeElement !== input) return;
    input.setSelectionRange(joins === 'end' ? input.value.length : 0, joins === 'start' ? 0 : input.value.length);
    this.askForSuggestions();
  }

  /** Hints at what the files that are read so far have. The box goes on waiting for its value. */
  showEarly({ soFar }: Entry): void {
    if (!this.isWaiting) this.outdate();
    this.entry = { text: '' };
    this.clearIfWaiting();
    const hint = soFar === undefined ? t('(mixed)') : soFar === '' ? '…' : t('So far: {0}', soFar);
    setAttributes(this.input, { placeholder: hint });
    this.element.classList.toggle('has-choices', this.suggests);
  }

  override outdate(): void {
    [this.isWaiting, this.joins, this.known] = [true, undefined, this.input.value];
    this.settle();
    this.showResults(undefined);
    if (document.hasFocus() && document.activeElement === this.input) this.clearIfWaiting();
  }

  /** Switches to other files through `leave`, keeping the typed text. Does nothing if the text edits the old value. */
  carryOver(leave: () => void): void {
    if (!this.isTyping) return leave();
    if (!this.replacesAll) return;
    const text = this.input.value;
    this.cancel();
    leave();
    [this.input.value, this.known] = [text, undefined];
    this.typed();
  }

  override commit(): void {
    if (this.isTyping) this.send(this.input.value);
  }

  override suggested(values: readonly Tally[]): void {
    this.suggestions = values;
    const isChoosing = this.isTyping && !this.question() && !this.list.chosen;
    if (isChoosing && document.activeElement === this.input) super.typed();
  }

  protected override typed(): void {
    const [wasHeld, wasTyping] = [this.isTyping || this.isRefused, this.isTyping];
    this.isRefused = false;
    this.isTyping = this.input.value !== this.known;
    const action = this.actionOf(this.input.value);
    if (this.isTyping) postText(action, wasTyping ? 'continued' : 'begun');
    else if (wasHeld) postText(action, 'taken-back');
    super.typed();
  }

  protected enter(): void {
    this.settle();
    this.commit();
  }

  protected override cancel(): boolean {
    if (!this.isTyping && !this.isRefused) return false;
    postText(this.options.action(''), 'taken-back');
    this.settle();
    this.reset();
    this.clearIfWaiting();
    return true;
  }

  protected question(): TypedAction | undefined {
    const { field } = this.options;
    const text = this.input.value;
    return field !== undefined && /[%<$]/.test(text) ? { kind: 'set', field, text } : undefined;
  }

  protected showResults(assistance: Assistance | undefined): void {
    setAttributes(this.input, { 'aria-invalid': undefined });
    this.isRefused = false;
    // A half-typed placeholder is not an error yet.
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
    for (const { text, files } of this.entry.tallies ?? []) details.set(text, filesText(files));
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
    const action = this.actionOf(text);
    this.settle();
    this.showResults(undefined);
    // A box that adds values is ready for the next one at once.
    this.input.value = this.known = action.kind === 'set' && action.adds ? '' : text;
    this.isTyping = false;
    postText(action.kind === 'set' ? { ...action, plain } : action, 'entered');
    // Clear the box, or text added to an awaited value would be added again with the next letter.
    if (this.joins) this.clearIfWaiting();
  }

  private actionOf(text: string): TextAction {
    const action = this.options.action(text);
    return action.kind === 'set' && this.joins ? { ...action, joins: this.joins } : action;
  }

  /** Empties the box while a value is awaited, so that the previous files' value does not mix with the new text. */
  private clearIfWaiting(): void {
    if (this.isWaiting && !this.isTyping) this.input.value = this.known = '';
  }

  /** Handles a key while the value is awaited, as if it were there and fully selected, as it will be on arrival. */
  private pressWhileWaiting(key: string): void {
    if (!this.isWaiting || this.input.value !== '' || this.joins || this.isTyping) return;
    if (this.options.field !== undefined) this.joins = SIDES[key];
    if (key !== 'Backspace' && key !== 'Delete') return;
    this.known = undefined;
    this.typed();
  }

  /** Combines a value that has just arrived with the text that was typed while it was awaited. */
  private mergeArrivedValue(joins: 'start' | 'end' | undefined): void {
    const { input } = this;
    const old = this.entry.text ?? '';
    if (joins === 'end') input.value = old + input.value;
    if (joins === 'start') input.setRangeText(old, input.value.length, input.value.length, 'preserve');
    if (this.known !== undefined) this.known = old;
    if (joins) this.typed();
  }

  private reset(unentered?: UnenteredText): void {
    const { input } = this;
    const old = this.entry.text ?? '';
    const text = unentered ? typedTextOf(unentered.action, old) : old;
    if (input.value !== text) {
      input.value = text;
      this.settle();
    }
    // A box of one line drops line breaks, which must not count as an edit.
    this.known = unentered ? old : input.value;
    this.isTyping = unentered !== undefined && unentered.fault === undefined;
    if (unentered?.fault === undefined) this.showResults(undefined);
    else this.showRefusal(unentered.fault, unentered.mayBePlain);
  }

  private showRefusal(fault: string, mayBePlain = false): void {
    // Do not redraw the same message, or the button could vanish in the middle of a click.
    if (this.isRefused && this.note.textContent.startsWith(fault)) return;
    this.isRefused = true;
    setAttributes(this.input, { 'aria-invalid': 'true' });
    const plain = element('button', { type: 'button', class: 'link' }, t('Use as plain text'));
    plain.addEventListener('click', () => {
      this.input.focus();
      this.send(this.input.value, true);
    });
    fill(this.note, [element('div', { class: 'fault' }, fault, ' ', mayBePlain && plain)]);
  }
}
