import { progressBar } from '../frame/controls';
import { element, fill } from '../frame/dom';
import { isOutdated } from '../frame/outdated';
import { t } from '../frame/strings';
import { boxNamed, commitAll, outdateAll } from './assisted-input';
import { applyBar, idleWords, TopBar } from './bars';
import { FactSection } from './fact-section';
import { FieldSections } from './field-sections';
import type { SheetMessage, ToPage } from './messages';
import { NameSection } from './name-section';
import { acceptPictures } from './picture-input';
import { PictureSection } from './picture-section';
import { RawSection } from './raw-section';
import { ALL_NEWS, listen, post, session } from './session';
import { TimedSection } from './timed-section';
import { ValueBox } from './value-box';
import './layout.css';
import './form.css';

const top = new TopBar(step);
const fields = new FieldSections();
const pictures = new PictureSection();
const name = new NameSection();
const raw = new RawSection();
const facts = new FactSection();
const timed = new TimedSection();
const details = [pictures, facts, raw, timed];
const sections = [
  fields.main,
  pictures,
  fields.photo,
  fields.more,
  fields.lyrics,
  timed,
  fields.custom,
  name,
  raw,
  facts,
];

const progress = progressBar(t('Reading tags'));
const idle = element('div', { class: 'idle', hidden: true });
const scroller = element('div', { class: 'sections' }, ...sections.map((section) => section.element));
const form = element('main', { hidden: true }, top.element, scroller);
const footer = applyBar();
const dropOverlay = acceptPictures(
  () => !form.hidden && !isLeaving() && !pictures.element.hidden,
  (message) => top.warn(message),
);
document.body.append(progress.element, idle, form, footer, dropOverlay);

let wanted: (ToPage & { kind: 'reveal' })['section'] | undefined;
/** How many files lie above and below the selection. Unknown while a selection made elsewhere is being read. */
let steps: SheetMessage['steps'] | undefined;

/** Whether the form still shows files that are no longer selected. Typing goes to the new files; clicks are blocked. */
function isLeaving(): boolean {
  return form.ariaBusy === 'true';
}

/** Switches to another selection: enters the text typed so far, and directs further typing to the new files. */
function leaveFor(selection: string): void {
  if (selection === session.selection) return;
  commitAll();
  Object.assign(session, { selection, unentered: [] });
  steps = undefined;
  form.ariaBusy = 'true';
  form.classList.remove('early');
  for (const section of details) section.setState('stale');
  outdateAll();
  showProgress();
}

/**
 * Follows a click on a line, after which a quick user may have typed before the form knew of it. Text that replaces the
 * whole value goes to the clicked line. Text that edits the shown value stays with the files that have that value.
 */
function followClick(selection: string): void {
  if (selection === session.selection) return;
  const box = boxNamed(document.activeElement?.id ?? '');
  if (box instanceof ValueBox) box.carryOver(() => leaveFor(selection));
  else leaveFor(selection);
}

function showProgress(): void {
  progress.show(!form.hidden && (isLeaving() || details.some((section) => section.isWaiting)));
}

function step(by: 1 | -1): void {
  commitAll();
  const after = steps && { up: steps.up + by, down: steps.down - by };
  if (after && Math.min(after.up, after.down) < 0)
    return top.showEnd(by > 0 ? t('There is no next file.') : t('There is no previous file.'));
  const next = crypto.getRandomValues(new Uint32Array(2)).join('-');
  post({ kind: 'step', selection: session.selection, by, next }, [...ALL_NEWS, 'selected']);
  leaveFor(next);
  steps = after;
}

/** Shows what the first of many files have. The form stays as busy as before, so no edit rests on these values. */
function showEarlySheet(message: SheetMessage): void {
  // The page has the whole sheet of these files already.
  if (!form.hidden && !isLeaving()) return;
  [idle.hidden, form.hidden, footer.hidden, form.ariaBusy] = [true, false, !message.edited.listing, 'true'];
  form.classList.add('early');
  top.show(message);
  fields.show(message);
  orderSections();
  for (const section of [...details, name]) section.show(false);
}

function showSheet(message: SheetMessage): void {
  leaveFor(message.selection);
  if (message.unread) return showEarlySheet(message);
  form.classList.remove('early');
  session.unentered = message.unentered;
  steps = message.steps;
  [idle.hidden, form.hidden, footer.hidden] = [true, false, !message.edited.listing];
  top.show(message);
  fields.show(message);
  orderSections();
  pictures.showFiles(message);
  raw.showFiles(message);
  timed.showFiles(message);
  name.show(message.sheet.audio + message.sheet.photos > 0);
  name.refresh();
  form.ariaBusy = 'false';
  reveal();
}

/** Puts the photo fields above or below the main ones. The section with the focus stays, since moving it would lose that. */
function orderSections(): void {
  const [photo, audio] = [fields.photo.element, [fields.main.element, pictures.element]];
  const { shotsComeFirst } = fields;
  if (shotsComeFirst === (scroller.firstElementChild === photo)) return;
  if (photo.contains(document.activeElement)) photo[shotsComeFirst ? 'after' : 'before'](...audio);
  else if (shotsComeFirst) scroller.prepend(photo);
  else pictures.element.after(photo);
}

function reveal(): void {
  if (form.hidden || isLeaving()) return;
  const refused = session.unentered.find(({ fault }) => fault !== undefined)?.action;
  // The sheet with the refused text may still be on its way.
  if (wanted === 'refused' && !refused) return;
  if (wanted === 'name') name.focus();
  else if (wanted) fields.focus(wanted === 'refused' && refused?.kind === 'set' ? refused.field : undefined);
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
    case 'selected':
      return followClick(message.selection);
    case 'reading':
      return leaveFor(message.selection);
    case 'detail': {
      const { detail } = message;
      if (detail.name === 'pictures') return pictures.showPictures(detail.sheet);
      if (detail.name === 'timed') return timed.showTimed(detail.sheet);
      return detail.name === 'raw' ? raw.showTags(detail.sheet) : facts.showFacts(detail.sheet);
    }
    case 'deferred':
      return details.find(({ detail }) => detail === message.name)?.setState('deferred');
    case 'assistance':
      return boxNamed(message.box)?.assisted(message.text, message.assistance);
    case 'suggestions':
      return boxNamed(message.box)?.suggested?.(message.values);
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
for (const type of ['click', 'mousedown'] as const) {
  const swallow = (event: Event): void => {
    const target = event.target as Element;
    if (!isOutdated(target) || target.matches('input, textarea, label')) return;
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

window.addEventListener('focus', () => post({ kind: 'focused' }));

listen((message) => {
  receive(message);
  showProgress();
});
post({ kind: 'ready', details: openDetails() });
