import { connect } from '../frame/connection';
import type { FromPage, PageAction, ToPage } from './messages';

interface State {
  /** By section, where the user has chosen. */
  readonly open: Readonly<Record<string, boolean>>;
  readonly pattern: string;
}

export const { post, listen, remember, remembered } = connect<FromPage, ToPage, State>();

/** What the page is showing, and how far the host has got with its actions. */
export const session = { selection: 0, serial: 0, done: 0 };

/** Returns the action's serial number. */
export function act(action: PageAction, box?: string, selection = session.selection): number {
  post({ kind: 'act', selection, serial: ++session.serial, box, action });
  return session.serial;
}
