import { readPlaylistPaths } from '../../playlists/read';

export function readPlaylist(path: string): ReturnType<typeof readPlaylistPaths> {
  return readPlaylistPaths(path);
}
