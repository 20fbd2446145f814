/** What the commands for playing do, by their ids without `tagline.`. */
import * as vscode from 'vscode';
import { NEXT_REPEAT } from '../../player/preferences';
import { Audition } from './audition';
import { collect, meantPaths } from './finding';
import type { MediaKey } from './media-keys';
import type { Commands, Parts } from './parts';

interface PlayArguments {
  readonly start?: unknown;
  readonly preview?: unknown;
  readonly keepPosition?: unknown;
}

const SEEK_SECONDS = 10;
const VOLUME_STEP = 0.05;

export function playingCommands({ services, deck, view, mediaKeys }: Parts): Commands {
  const { player, lists } = deck;
  const audition = new Audition(services, deck);
  const changeVolume = (by: number): void =>
    player.prefer({ volume: Math.min(1, Math.max(0, player.preferences.volume + by)), muted: false });
  const press = async (key: MediaKey): Promise<void> => {
    mediaKeys.press(key, 'editor');
    if (player.status === 'playing') await view.reveal();
  };
  const tell = (count: number): void =>
    void vscode.window.setStatusBarMessage(
      count === 1 ? vscode.l10n.t('Added 1 track') : vscode.l10n.t('Added {0} tracks', count),
      4000,
    );

  const play = async (given: unknown, selected: unknown): Promise<void> => {
    const { start, preview, keepPosition } = (given ?? {}) as PlayArguments;
    const found = await collect(services, await meantPaths(services, given, selected, true));
    if (!found) return;
    const position =
      keepPosition && deck.isPreviewing ? player.position : typeof start === 'number' && start > 0 ? start : 0;
    if (preview) deck.preview(found.tracks, position);
    else deck.play(found.tracks, found.first, position);
    await view.reveal();
  };

  return {
    play,
    async addToQueue(given, selected) {
      const found = await collect(services, await meantPaths(services, given, selected));
      if (!found) return;
      deck.edit(lists.queue, () => void lists.queue.insert(found.tracks));
      tell(found.tracks.length);
      await view.reveal();
    },
    async playNext(given, selected) {
      const found = await collect(services, await meantPaths(services, given, selected));
      if (!found) return;
      const { list, entry } = deck.place;
      deck.edit(list, () => list.insert(found.tracks, entry ? list.entries.indexOf(entry) + 1 : 0));
      tell(found.tracks.length);
      await view.reveal();
    },
    stop: () => press('stop'),
    async 'player.togglePlayback'() {
      const { shown } = lists;
      if (player.entry || shown.entries.length === 0)
        return player.entry ? press('toggle') : play(undefined, undefined);
      player.load(shown, undefined, 0, 'playing');
      await view.reveal();
    },
    'player.next': () => press('next'),
    'player.previous': () => press('previous'),
    'player.seekForward': () => player.seek(player.position + SEEK_SECONDS),
    'player.seekBackward': () => player.seek(player.position - SEEK_SECONDS),
    'player.volumeUp': () => changeVolume(VOLUME_STEP),
    'player.volumeDown': () => changeVolume(-VOLUME_STEP),
    'player.toggleMute': () => player.prefer({ muted: !player.preferences.muted }),
    'player.toggleShuffle': () => player.prefer({ shuffle: !player.preferences.shuffle }),
    'player.cycleRepeat': () => player.prefer({ repeat: NEXT_REPEAT[player.preferences.repeat] }),
    'player.toggleStopAfter': () => player.toggleStopAfter(),
    'player.markLoop': () => player.markLoop(),
    'player.toggleIntros': () => player.toggleIntros(),
    async 'player.toggleAudition'() {
      audition.toggle();
      if (deck.auditions) await view.reveal();
    },
  };
}
