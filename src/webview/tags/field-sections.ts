import { findField, TAG_FIELDS } from '../../metadata/fields';
import { isVideoField } from '../../metadata/image/field-table';
import { element } from '../frame/dom';
import { t } from '../frame/strings';
import { filesText } from '../frame/wording';
import { rowOf, type Row } from './field-rows';
import { KeyedList } from './keyed-list';
import type { SheetMessage } from './messages';
import { nameEntry } from './name-entry';
import { Section } from './section';

const MAIN =
  'title artist album albumartist track/totaltracks disc/totaldiscs date genre composer comment rating'.split(' ');
const PLACED = [...MAIN.flatMap((names) => names.split('/')), 'year', 'lyrics'];
/** Fields that programs fill, and custom ones. They have a section of their own. */
const TECHNICAL = /^(?:replaygain|r128|musicbrainz|musicip|acoustid|discid|encodersettings|tag:)/;
/** Whether a field is shown only if a file has it, or the user asks for it. */
const isOptional = (name: string): boolean => TECHNICAL.test(name) || findField(name)?.isRare === true;
const WRITABLE = TAG_FIELDS.filter(({ readOnly }) => !readOnly);
const MORE = WRITABLE.filter(
  ({ name, media }) => media === 'audio' && !PLACED.includes(name) && !TECHNICAL.test(name),
).map(({ name }) => name);
const OFFERED = WRITABLE.filter(({ name, isRare }) => isRare && !TECHNICAL.test(name));
const OFTEN_EDITED = 'imgtitle imgdescription imgkeywords imgrating imgdate imgzone gpslat gpslng gpsalt'.split(' ');
const PHOTO = [
  ...new Set([...OFTEN_EDITED, ...WRITABLE.flatMap(({ name, media }) => (media === 'image' ? name : []))]),
];
const VIDEO = PHOTO.filter(isVideoField);

class FieldSection extends Section {
  private readonly rows = new KeyedList<Row>(element('div'));
  private shown = new Map<string, Row>();

  constructor(name: string, title: string, open = false) {
    super(name, title, { open });
    this.body.append(this.rows.element);
    this.element.classList.add(name);
  }

  showFields(names: readonly string[], { sheet, unread }: SheetMessage): void {
    const entries = sheet.fields;
    const isMultiline = (name: string): boolean => entries[name]?.text?.includes('\n') ?? false;
    const keyOf = (name: string): string => `${name} ${findField(name)?.type === 'lines' || isMultiline(name)}`;
    const rows = this.rows.set(names, keyOf, (name) => rowOf(name, isMultiline(name), isOptional(name)));
    this.shown = new Map(names.map((name, at) => [name, rows[at]!]));
    for (const row of rows) row.show(entries, unread !== undefined);
  }

  /** Focuses a field, or the first one without a name. Returns false if this section does not show it. */
  focus(name?: string): boolean {
    const [, row] =
      [...this.shown].find(([names]) => name === undefined || names === name || names.split('/').includes(name)) ?? [];
    if (!row || this.element.hidden) return false;
    this.setOpen(true);
    row.focus();
    return true;
  }
}

/** Every field of the selected files, in sections. */
export class FieldSections {
  readonly main = new FieldSection('main', t('Main'), true);
  readonly more = new FieldSection('more', t('More'));
  readonly lyrics = new FieldSection('lyrics', t('Lyrics'));
  readonly custom = new FieldSection('custom', t('Custom Fields'));
  readonly photo = new FieldSection('photo', t('Photo'), true);
  private readonly videoNote = element(
    'p',
    { class: 'muted video-note' },
    t('Videos take only the title, caption, date, zone and place.'),
  );
  /** The fields that the user has added. They are shown without a value until the selection changes. */
  private added: string[] = [];
  private latest?: SheetMessage;

  constructor() {
    this.photo.body.append(this.videoNote);
    this.more.body.append(this.fieldMenu());
    this.custom.body.append(nameEntry(t('Add a field by name'), (name) => this.add(name)));
  }

  show(message: SheetMessage): void {
    if (message.selection !== this.latest?.selection) this.added = [];
    this.latest = message;
    const { audio, photos, videos, fields } = message.sheet;
    const has = (name: string): boolean => !message.unread && name in fields && fields[name]!.text !== '';
    const count = (names: readonly string[]): string => String(names.filter(has).length || '');
    const typed = message.unentered.flatMap(({ action }) => (action.kind === 'set' ? action.field : []));
    const present = new Set([...Object.keys(fields), ...typed, ...this.added]);
    const custom = [...present].filter((name) => TECHNICAL.test(name)).sort();
    const more = MORE.filter((name) => !isOptional(name) || present.has(name) || message.columns.includes(name));
    const showsYear = message.columns.includes('year');
    this.main.showFields(
      MAIN.map((name) => (name === 'date' && showsYear ? 'year' : name)),
      message,
    );
    this.more.showFields(showsYear ? ['date', ...more] : more, message);
    this.lyrics.showFields(['lyrics'], message);
    this.custom.showFields(custom, message);
    this.photo.showFields(photos === 0 && videos > 0 ? VIDEO : PHOTO, message);
    this.photo.setTitle(videos === 0 ? t('Photo') : photos === 0 ? t('Video') : t('Photo and Video'));
    this.videoNote.hidden = photos === 0 || videos === 0;

    const share = (files: number): string => (message.unread || files === message.files ? '' : filesText(files));
    this.main.setTitle(this.shotsComeFirst ? t('Music Fields') : t('Main'));
    this.main.show(audio > 0, share(audio));
    this.more.show(audio > 0, count(MORE));
    this.lyrics.show(
      audio > 0,
      has('lyrics') ? (fields.lyrics?.text?.trim().split('\n', 1)[0]?.slice(0, 80) ?? t('(mixed)')) : '',
    );
    this.custom.show(audio > 0, count(custom));
    this.photo.show(photos + videos > 0, share(photos + videos));
    // An album's cover is selected with its tracks, and its many fields would push theirs out of sight.
    this.photo.suggestOpen(audio <= photos + videos);
  }

  /** Whether no track is selected, so that the fields of photos and videos stand at the top. */
  get shotsComeFirst(): boolean {
    const { audio = 0, videos = 0 } = this.latest?.sheet ?? {};
    return audio <= videos;
  }

  focus(name?: string): boolean {
    const first = this.shotsComeFirst ? [this.photo, this.main] : [this.main, this.photo];
    return [...first, this.more, this.lyrics, this.custom].some((section) => section.focus(name));
  }

  /** A menu of the rare fields. Choosing one shows its row. */
  private fieldMenu(): HTMLElement {
    const options = OFFERED.map(({ name, label }) => element('option', { value: name }, t(label)));
    options.sort((one, other) => one.text.localeCompare(other.text));
    const title = t('Add a field…');
    const menu = element('select', { 'aria-label': title }, element('option', { value: '' }, title), ...options);
    const add = (): void => {
      const name = menu.value;
      menu.value = '';
      if (name !== '') this.add(name);
    };
    // In a closed menu each arrow or letter changes the choice, so from the keyboard only Enter takes it.
    let isStepping = false;
    menu.addEventListener('keydown', (event) => {
      isStepping = event.key !== 'Enter';
      if (isStepping || menu.value === '') return;
      event.preventDefault();
      add();
    });
    for (const kind of ['keyup', 'pointerdown']) menu.addEventListener(kind, () => (isStepping = false));
    menu.addEventListener('change', () => isStepping || add());
    return element('div', { class: 'controls name-entry' }, menu);
  }

  private add(typed: string): void {
    const known = findField(typed);
    const name = known?.media === 'audio' && !known.readOnly ? known.name : findField(`tag:${typed}`)?.name;
    if (name === undefined || !this.latest) return;
    if (isOptional(name)) this.added.push(name);
    this.show(this.latest);
    if (!this.focus(name) && name === 'year') this.focus('date');
  }
}
