/** The parts around the sections: the files' name above, Apply below, and the text for when nothing is selected. */
import { MOST_SUBJECTS } from '../../tagging/sheet';
import { button, iconButton } from '../frame/controls';
import { element, fill, icon } from '../frame/dom';
import { t } from '../frame/strings';
import type { SheetMessage, ToPage } from './messages';
import { post, session } from './session';

export class TopBar {
  private readonly name = element('h1', { dir: 'auto', 'aria-live': 'polite' });
  private readonly steps: HTMLElement;
  private readonly remark = element('div', { class: 'remark', role: 'status' });
  private readonly end = element('div', { class: 'remark', role: 'status' });
  private endsAt?: string;
  readonly element: HTMLElement;

  constructor(step: (by: 1 | -1) => void) {
    this.steps = element(
      'div',
      { class: 'actions' },
      iconButton('arrow-up', t('Previous File (Page Up)'), () => step(-1)),
      iconButton('arrow-down', t('Next File (Page Down)'), () => step(1)),
    );
    this.element = element(
      'div',
      { class: 'top' },
      element('div', { class: 'heading' }, this.name, this.steps),
      this.remark,
      this.end,
    );
  }

  show({ selection, name, files, inListing, unread, sheet: { audio, photos, unreadable } }: SheetMessage): void {
    this.name.textContent = this.name.title = name ?? t('{0} files', files);
    if (selection !== this.endsAt) fill(this.end, []);
    this.steps.hidden = !inListing;
    if (unread)
      fill(this.remark, [
        element(
          'span',
          { class: 'muted' },
          t('Reading tags. These are the values of the first {0} files.', files - unread),
        ),
      ]);
    else if (unreadable && files === 1) this.warn(t('Cannot read its tags: {0}.', unreadable.cause));
    else if (unreadable?.files === 1) this.warn(t('{0} is left out: {1}.', unreadable.name, unreadable.cause));
    else if (unreadable)
      this.warn(t('{0} files are left out, such as {1}: {2}.', unreadable.files, unreadable.name, unreadable.cause));
    else
      fill(this.remark, [
        audio + photos === 0 &&
          element('span', { class: 'muted' }, t('Only audio files, photos, and MP4 and MOV videos hold tags.')),
      ]);
  }

  /** Shows that there is no next or previous file, until other files are shown. */
  showEnd(message: string): void {
    this.endsAt = session.selection;
    fill(this.end, [icon('info'), element('span', {}, message)]);
  }

  warn(message: string): void {
    fill(this.remark, [icon('warning'), element('span', {}, message)]);
  }
}

export function applyBar(): HTMLElement {
  return element(
    'footer',
    { hidden: true },
    element('span', { class: 'muted' }, t('Not applied yet')),
    button(t('Review'), () => post({ kind: 'run', command: 'review' })),
    button(t('Apply'), () => post({ kind: 'run', command: 'apply' }), 'primary'),
  );
}

export function idleWords({ reason }: ToPage & { kind: 'idle' }): HTMLElement[] {
  const words = {
    'no-listing': t('Open a folder as a listing, or choose a track or a photo in the Explorer, to edit its tags here.'),
    'no-files': t('Select the lines of files to edit their tags.'),
    'too-many': t('The tag panel takes {0} files at a time. Select fewer, or use a rule.', MOST_SUBJECTS),
  };
  const open = button(t('Batch Rename Folder'), () => post({ kind: 'run', command: 'batchRenameFolder' }), 'primary');
  return [element('p', {}, words[reason]), ...(reason === 'no-listing' ? [open] : [])];
}
