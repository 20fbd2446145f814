import * as vscode from 'vscode';
import type { PlaceSettings } from '../../player/place-keeper';
import type { PlayerSettings } from '../../player/player';
import type { Prefixes } from '../../player/playlist-files/prefixes';
import { GAIN_MODES } from '../../player/sound/passage';
import { audioSettings } from '../host/audio-settings';

export const playerSection = (): vscode.WorkspaceConfiguration => vscode.workspace.getConfiguration('tagline.player');

export function playerSettings(): PlayerSettings & PlaceSettings {
  const settings = playerSection();
  const within = (key: string, least: number, most: number): number =>
    Math.min(most, Math.max(least, Number(settings.get(key)) || 0));
  return {
    replayGain: GAIN_MODES.find((mode) => mode === settings.get('replayGain')) ?? 'off',
    preamp: within('preamp', -15, 15),
    defaultGain: within('defaultGain', -24, 12),
    crossfade: within('crossfade', 0, 20),
    introLength: within('introLength', 1, 600),
    keepPlaceMinutes: within('keepPlaceMinutes', 0, Infinity),
    ffmpeg: audioSettings().ffmpeg,
  };
}

export async function changeSetting(key: 'replayGain' | 'crossfade', value: unknown): Promise<void> {
  const inWorkspace = playerSection().inspect(key)?.workspaceValue !== undefined;
  await playerSection().update(key, value, !inWorkspace);
}

/** Where to begin auditioning a track of this length. A track that is too short is heard from its start. */
export function auditionStart(seconds: number | undefined): number {
  const typed = String(playerSection().get('auditionStart')).trim();
  const start = typed.endsWith('%')
    ? (parseFloat(typed) / 100) * (seconds ?? 0)
    : typed.split(':').reduce((sum, part) => 60 * sum + parseFloat(part), 0);
  return start > 0 && start < (seconds ?? Infinity) ? start : 0;
}

export function playlistPrefixes(): Prefixes {
  const given = vscode.workspace.getConfiguration('tagline.playlists').get<Record<string, unknown>>('prefixes');
  return Object.fromEntries(
    Object.entries({ ...given }).filter(
      (pair): pair is [string, string] => typeof pair[1] === 'string' && pair[0] !== '',
    ),
  );
}
