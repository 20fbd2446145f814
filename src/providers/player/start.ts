import * as vscode from 'vscode';
import { openPlayers } from '../../player/remote/client';
import type { Services } from '../listing/services';
import { TrackCaption } from './caption';
import { checkingCommands } from './checking-commands';
import { closeChangingFiles } from './close-changing-files';
import { PlayerController } from './controller';
import { followFiles } from './follow-files';
import { listCommands } from './list-commands';
import { loopCommands } from './loop-commands';
import { MediaKeys } from './media-keys';
import type { Commands } from './parts';
import { playingCommands } from './playing-commands';
import { savingCommands } from './saving-commands';
import { playerSection } from './settings';
import { showInStatusBar } from './status-bar';
import { PlayerView } from './view';

export function startPlayer(services: Services): { deck: PlayerController; view: PlayerView; commands: Commands } {
  const deck = new PlayerController(services);
  const mediaKeys = new MediaKeys(deck);
  const view = new PlayerView(services, deck, mediaKeys);
  followFiles(services, deck, () => view.nowPlaying.update(true));
  closeChangingFiles(services, deck, view.nowPlaying);

  const told = new Map<string, boolean>();
  const updateContext = (): void => {
    const facts = {
      isStarted: true,
      isActive: deck.player.status !== 'stopped',
      removesPlayed: deck.player.preferences.removesPlayed,
      showsPlaylist: deck.lists.shown !== deck.lists.queue,
    };
    for (const [key, value] of Object.entries(facts)) {
      if (told.get(key) !== value) void vscode.commands.executeCommand('setContext', `tagline.player.${key}`, value);
      told.set(key, value);
    }
  };
  updateContext();
  const caption = new TrackCaption(services, deck);
  caption.update();
  services.context.subscriptions.push(
    deck,
    caption,
    deck.onDidChange((what) => what === 'state' && caption.update()),
    deck.lists.onDidChange(() => caption.update()),
    showInStatusBar(deck, caption),
    deck.onDidChange(updateContext),
    deck.lists.onDidChange(updateContext),
    vscode.workspace.onDidChangeConfiguration(
      (change) => change.affectsConfiguration('tagline.player') && deck.player.revise(true),
    ),
    vscode.window.onDidChangeWindowState(({ focused }) => (focused ? deck.refresh() : deck.lists.flush())),
  );
  const parts = { services, deck, view, mediaKeys };
  return {
    deck,
    view,
    commands: {
      ...playingCommands(parts),
      ...listCommands(parts),
      ...loopCommands(parts),
      ...savingCommands(parts),
      ...checkingCommands(parts),
    },
  };
}

/** Goes on where the player was left, if the user has asked for that and no window is playing. */
export async function playAtStart({ player }: PlayerController): Promise<void> {
  if (!playerSection().get('playAtStart')) return;
  const { players } = await openPlayers();
  if (players.every(({ state }) => state.status !== 'playing')) player.play();
}
