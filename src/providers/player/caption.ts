import fs from 'node:fs';
import * as vscode from 'vscode';
import { stateFolder } from '../../files/state-folder';
import { replaceWhole } from '../../files/stored-file';
import { orNothing } from '../../files/system-error';
import { asHeard, captionOf } from '../../player/track';
import type { Host } from '../host/host';
import type { PlayerController } from './controller';
import { playerSection } from './settings';

/** The current track's title as the user's template spells it, for the status bar and the now-playing file. */
export class TrackCaption implements vscode.Disposable {
  text = '';
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changed.event;
  /** The template and the track that `text` is for, or is being made for. */
  private asked = '';
  private faultyTemplate?: string;
  /** What this window last put in the file. */
  private written = '';

  constructor(
    private readonly host: Host,
    private readonly deck: PlayerController,
  ) {}

  update(): void {
    const { entry } = this.deck.player;
    const track = entry && { ...asHeard(entry), onAir: undefined };
    const text = playerSection().get('titleTemplate', '').trim();
    const asked = JSON.stringify([text, track]);
    if (asked === this.asked) return this.write();
    this.asked = asked;
    const usual = track ? captionOf(track) : '';
    if (!track || !text || text === this.faultyTemplate) return this.show(usual);
    void this.deck.reader
      .run('fillTitle', { text, track })
      .catch((error: unknown) => {
        if (this.faultyTemplate !== text) this.host.report(error);
        this.faultyTemplate = text;
        return usual;
      })
      .then((filled) => this.asked === asked && this.show(filled));
  }

  dispose(): void {
    this.text = '';
    this.write();
  }

  private show(text: string): void {
    this.text = text;
    this.write();
    this.changed.fire();
  }

  private write(): void {
    const isWanted = this.text && this.deck.player.status === 'playing' && playerSection().get('writeNowPlaying');
    const content = isWanted ? `${this.text}\n` : '';
    if (content === this.written) return;
    const path = stateFolder('player', 'now-playing.txt');
    try {
      // The file is emptied only if it does not name what another window plays.
      if (content || orNothing(() => fs.readFileSync(path, 'utf8')) === this.written) replaceWhole(path, content);
      this.written = content;
    } catch (error) {
      this.host.log.warn(`${path}: ${String(error)}`);
    }
  }
}
