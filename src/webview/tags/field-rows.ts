import { findField, type TagField } from '../../metadata/fields';
import type { Entry } from '../../tagging/sheet';
import { checkbox, iconButton, showChecked } from '../frame/controls';
import { element, setAttributes, type Child } from '../frame/dom';
import { Stars } from '../frame/stars';
import { t } from '../frame/strings';
import { KeywordChips } from './keyword-chips';
import { act } from './session';
import { ValueBox } from './value-box';

const NO_VALUE: Entry = { text: '' };
const NONE_SO_FAR: Entry = { soFar: '' };
const LONGEST_WAS = 200;

export interface Row {
  readonly element: HTMLElement;
  /** `isEarly` says that some of the files are still unread. */
  show(entries: Readonly<Record<string, Entry>>, isEarly: boolean): void;
  focus(): void;
  dispose?(): void;
}

/** Builds a row from a label and controls. `mark` highlights it and shows Revert while its fields are edited. */
function frame(fields: readonly TagField[], labelFor: string | undefined, controls: Child[], notes: Child[] = []) {
  const [first] = fields as [TagField];
  const name = first.name.startsWith('tag:') ? first.label : t(first.label.replace(/^Photo /, ''));
  const revert = iconButton('discard', t('Revert {0}', name), () => {
    act({ kind: 'restore', fields: fields.map((field) => field.name) });
    row.querySelector<HTMLElement>('input, textarea, [tabindex="0"]')?.focus();
  });
  revert.classList.add('revert');
  const label = element('label', { for: labelFor, title: `${name} (%${first.name}%)\n${t(first.description)}` }, name);
  const row = element(
    'div',
    { class: 'row' },
    label,
    element('div', { class: 'controls' }, ...controls),
    revert,
    ...notes,
  );
  const mark = (entries: Readonly<Record<string, Entry>>): void => {
    const edited = fields.flatMap(({ name: key }) => (entries[key]?.edited ? entries[key] : []));
    row.classList.toggle('edited', edited.length > 0);
    revert.hidden = edited.length === 0;
    const was = edited.map((entry) =>
      entry.was === undefined ? t('(mixed)') : entry.was.slice(0, LONGEST_WAS) || t('(empty)'),
    );
    setAttributes(revert, { title: t('Revert to {0}', was.join(' / ')) });
  };
  return { row, mark };
}

function boxOf({ name, label }: TagField, multiline: boolean): ValueBox {
  const spoken = name.startsWith('tag:') ? label : t(label);
  return new ValueBox({
    label: spoken,
    multiline,
    field: name,
    action: (text) => ({ kind: 'set', field: name, text }),
  });
}

/** One field, or a number and its total. */
class TextRow implements Row {
  readonly element: HTMLElement;
  private readonly boxes: ValueBox[];
  private readonly mark: (entries: Readonly<Record<string, Entry>>) => void;

  constructor(
    private readonly fields: readonly TagField[],
    multiline: boolean,
    removable: boolean,
  ) {
    this.boxes = fields.map((field) => boxOf(field, multiline));
    const [box, total] = this.boxes as [ValueBox, ValueBox?];
    const remove = removable && iconButton('close', t('Remove {0}', fields[0]!.label), () => box.send(''));
    const controls = [box.element, total && element('span', { class: 'muted' }, t('of')), total?.element, remove];
    const { row, mark } = frame(
      fields,
      box.input.id,
      controls,
      this.boxes.map(({ note }) => note),
    );
    [this.element, this.mark] = [row, mark];
  }

  show(entries: Readonly<Record<string, Entry>>, isEarly: boolean): void {
    for (const [at, box] of this.boxes.entries()) {
      const entry = entries[this.fields[at]!.name];
      if (isEarly) box.showEarly(entry ?? NONE_SO_FAR);
      else box.show(entry ?? NO_VALUE);
    }
    this.mark(entries);
  }

  focus(): void {
    this.boxes[0]!.input.focus();
  }

  dispose(): void {
    for (const box of this.boxes) box.dispose();
  }
}

function keywordRow(field: TagField): Row {
  const { name } = field;
  const box = new ValueBox({
    label: t(field.label),
    hint: t('Add a keyword'),
    field: name,
    action: (text) => ({ kind: 'set', field: name, text, adds: true }),
  });
  const chips = new KeywordChips(name, box.input);
  const { row, mark } = frame([field], box.input.id, [box.element], [box.note, chips.element]);
  const show: Row['show'] = (entries, isEarly) => {
    if (isEarly) box.showEarly(NONE_SO_FAR);
    else box.show(NO_VALUE);
    chips.show(entries[name] ?? NO_VALUE);
    mark(entries);
  };
  return { element: row, show, focus: () => box.input.focus(), dispose: () => box.dispose() };
}

function ratingRow(field: TagField): Row {
  const isOfPhoto = field.media === 'image';
  const set = (text: string): void => act({ kind: 'set', field: field.name, text });
  // 0 stars can go into a RAW file's sidecar, while clearing a rating has to change the file itself.
  const stars = new Stars(t(field.label), (text) => set(isOfPhoto ? text || '0' : text));
  const reject = isOfPhoto && iconButton('circle-slash', t('Reject'), () => set('-1'));
  const { row, mark } = frame([field], undefined, [stars.element, reject]);
  const show: Row['show'] = (entries, isEarly) => {
    stars.show(isEarly ? undefined : (entries[field.name] ?? NO_VALUE).text);
    mark(entries);
  };
  return { element: row, show, focus: () => stars.element.focus() };
}

function flagRow(field: TagField): Row {
  const box = checkbox('', false, (checked) => act({ kind: 'set', field: field.name, text: checked ? '1' : '' }));
  const { row, mark } = frame([field], undefined, [box]);
  const show: Row['show'] = (entries, isEarly) => {
    const { text } = isEarly ? NONE_SO_FAR : (entries[field.name] ?? NO_VALUE);
    showChecked(box, text === undefined ? 'mixed' : text === '1');
    box.ariaLabel = t(field.label);
    mark(entries);
  };
  return { element: row, show, focus: () => box.focus() };
}

/** Builds the row for `names`: one field, or a number and its total, such as `track/totaltracks`. */
export function rowOf(names: string, multiline: boolean, removable: boolean): Row {
  const fields = (names.startsWith('tag:') ? [names] : names.split('/')).map((name) => findField(name)!);
  const [field] = fields as [TagField];
  if (field.name === 'rating' || field.name === 'imgrating') return ratingRow(field);
  if (field.name === 'imgkeywords') return keywordRow(field);
  return field.type === 'flag' ? flagRow(field) : new TextRow(fields, multiline || field.type === 'lines', removable);
}
