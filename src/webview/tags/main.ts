import { progressBar } from '../frame/controls';
import { element, fill } from '../frame/dom';
import { t } from '../frame/strings';
import { boxNamed, commitAll } from './assisted-input';
import { applyBar, idleWords, TopBar } from './bars';
import { FactSection } from './fact-section';
import { FieldSections } from './field-sections';
import type { SheetMessage, ToPage } from './messages';
import { NameSection } from './name-section';
import { acceptPictures } from './picture-input';
import { PictureSection } from './picture-section';
import { RawSection } from './raw-section';
import { listen, post, session } from './session';
import './layout.css';
import './form.css';

const top = new TopBar(step);
const fields = new FieldSections();
const pictures = new PictureSection();
const name = new NameSection();
const raw = new RawSection();
const facts = new FactSection();
const details = [pictures, facts, raw];
const sections = [fields.main, pictures, fields.photo, fields.more, fields.lyrics, fields.custom, name, raw, facts];

const progress = progressBar(t('Reading tags'));
const idle = element('div', { class: 'idle', hidden: true });
const scroller = element('div', { class: 'sections' }, ...sections.map((section) => section.element));
const form = element('main', { hidden: true }, top.element, scroller);
const footer = applyBar();
const veil = acceptPictures(
  () => !form.hidden && !isLeaving() && !pictures.element.hidden,
  (message) => top.warn(message),
);
document.body.append(progress.element, idle, form, footer, veil);

let wanted: 'fields' | 'name' | undefined;

/** The form still shows files that are no longer selected. It keeps the focus, but takes no input. */
function isLeaving(): boolean {
  return form.ariaBusy === 'true';
}

function setLeaving(leaving: boolean): void {
  if (leaving) commitAll();
  form.ariaBusy = String(leaving);
  showProgress();
}

function showProgress(): void {
  progress.show(!form.hidden && (isLeaving() || details.some((section) => section.isWaiting)));
}

function step(by: 1 | -1): void {
  setLeaving(true);
  post({ kind: 'step', by });
}

function showSheet(message: SheetMessage): void {
  if (message.selection !== session.selection) {
    commitAll();
    for (const section of details) section.setState('stale');
  }
  Object.assign(session, { selection: message.selection, done: message.done });
  [idle.hidden, form.hidden, footer.hidden] = [true, false, !message.edited.listing];
  top.show(message);
  fields.show(message);
  pictures.showFiles(message);
  raw.showFiles(message);
  name.show(message.sheet.audio + message.sheet.photos > 0);
  name.refresh();
  setLeaving(false);
  reveal();
}

function reveal(): void {
  if (form.hidden || isLeaving()) return;
  if (wanted === 'name') name.focus();
  else if (wanted) fields.focus();
  wanted = undefined;
}

function receive(message: ToPage): void {
  switch (message.kind) {
    case 'sheet':
      return showSheet(message);
    case 'idle':
      commitAll();
      fill(idle, idleWords(message));
      [idle.hidden, form.hidden, footer.hidden, wanted] = [false, true, true, undefined];
      return;
    case 'reading':
      return setLeaving(true);
    case 'detail': {
      const { detail } = message;
      if (detail.name === 'pictures') return pictures.showPictures(detail.sheet);
      return detail.name === 'raw' ? raw.showTags(detail.sheet) : facts.showFacts(detail.sheet);
    }
    case 'deferred':
      return details.find(({ detail }) => detail === message.name)?.setState('deferred');
    case 'assistance':
      return boxNamed(message.box)?.assisted(message.text, message.assistance);
    case 'suggestions':
      return boxNamed(message.box)?.suggested?.(message.values);
    case 'refused':
      return boxNamed(message.box)?.refused?.(message.text, message.message, message.mayBePlain);
    case 'flush':
      commitAll();
      return post({ kind: 'flushed' });
    case 'reveal':
      wanted = message.section;
      return reveal();
  }
}

const openDetails = () => details.filter(({ isOpen }) => isOpen).map(({ detail }) => detail);
for (const section of details) {
  section.onToggle = () => {
    section.setState('reading');
    post({ kind: 'watch', details: openDetails() });
    showProgress();
  };
}
for (const type of ['beforeinput', 'click', 'mousedown'] as const) {
  const swallow = (event: Event): void => {
    if (!isLeaving()) return;
    event.preventDefault();
    event.stopPropagation();
  };
  scroller.addEventListener(type, swallow, { capture: true });
}
form.addEventListener('keydown', (event) => {
  const { key, target, ctrlKey, metaKey, altKey, shiftKey } = event;
  const scrolls = target instanceof HTMLElement && !target.matches('input, .stars');
  if ((key !== 'PageDown' && key !== 'PageUp') || scrolls || ctrlKey || metaKey || altKey || shiftKey) return;
  event.preventDefault();
  step(key === 'PageDown' ? 1 : -1);
});

listen((message) => {
  receive(message);
  showProgress();
});
post({ kind: 'ready', details: openDetails() });
