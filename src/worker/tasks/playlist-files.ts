import type { Control } from '../../files/control';
import { findAgain, type Found } from '../../player/playlist-files/find-again';
import type { Track } from '../../player/track';

export { checkPlaylist } from '../../player/playlist-files/check';
export { proposePlaylist } from '../../player/playlist-files/write';
export { proposePlaylists } from '../../player/playlist-files/write-many';

export function findTracks(
  { lost, folder }: { lost: readonly Track[]; folder: string },
  control: Control,
): Promise<Found[]> {
  return findAgain(lost, folder, control);
}
