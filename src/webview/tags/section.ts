import { plainButton } from '../frame/controls';
import { element, icon, setAttributes, setText, type Child } from '../frame/dom';
import { remember, remembered } from './session';

/** A part of the page that collapses under its title, as VS Code's own views do. */
export class Section {
  readonly element: HTMLElement;
  readonly body: HTMLElement;
  onToggle?: () => void;
  private readonly toggle: HTMLButtonElement;
  private readonly label: HTMLElement;
  private readonly note = element('span', { class: 'note' });

  constructor(
    private readonly name: string,
    title: string,
    { open = false, actions = [] }: { open?: boolean; actions?: readonly Child[] } = {},
  ) {
    this.body = element('div', { class: 'body', id: `${name}-body` });
    const label = (this.label = element('span', { class: 'title', id: `${name}-title` }, title));
    const flip = (): void => this.setOpen(!this.isOpen);
    this.toggle = plainButton({ 'aria-controls': this.body.id }, flip, icon('chevron-down'), label, this.note);
    const header = element(
      'header',
      {},
      element('h2', {}, this.toggle),
      element('div', { class: 'actions' }, ...actions),
    );
    this.element = element('section', { 'aria-labelledby': label.id }, header, this.body);
    this.draw(remembered().open?.[name] ?? open);
  }

  get isOpen(): boolean {
    return !this.body.hidden;
  }

  setOpen(open: boolean): void {
    if (open === this.isOpen) return;
    this.draw(open);
    remember({ open: { ...remembered().open, [this.name]: open } });
    this.onToggle?.();
  }

  /** Opens or collapses the section, unless the user has done either, or is at work in it. */
  suggestOpen(open: boolean): void {
    if (remembered().open?.[this.name] === undefined && !this.body.contains(document.activeElement)) this.draw(open);
  }

  setTitle(title: string): void {
    setText(this.label, title);
  }

  /** Shows or hides the section. `note` appears beside the title, and says what a collapsed section holds. */
  show(visible: boolean, note = ''): void {
    this.element.hidden = !visible;
    this.note.textContent = note;
  }

  private draw(open: boolean): void {
    this.body.hidden = !open;
    setAttributes(this.toggle, { 'aria-expanded': String(open) });
  }
}
