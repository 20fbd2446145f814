/** Something to play: a file, or a part of one that a cue sheet names. */
export interface Track extends Description {
  path: string;
  /** Seconds into the file. Only a part has `from`, and the last part of a file has no `to`. */
  readonly from?: number;
  readonly to?: number;
}

/** As it was last read. All is absent until then. */
export interface Description {
  title?: string;
  artist?: string;
  album?: string;
  disc?: number;
  number?: number;
  seconds?: number;
  /** In bytes; for a part, its share of the file. */
  size?: number;
  /** Why it cannot be played. */
  fault?: string;
}

/** A track's place in a list. The same track may have several. */
export interface Entry extends Track {
  /** Never the same for two entries while the editor runs. */
  readonly id: number;
}

export const MOST_TRACKS = 100_000;

let lastId = 0;

export function entryOf(track: Track): Entry {
  return { ...track, id: ++lastId };
}

export function titleOf({ title, path }: Track): string {
  return title || path.slice(path.lastIndexOf('/') + 1).replace(/(?<=.)\.[^.]+$/, '');
}

export function captionOf(track: Track): string {
  return track.artist ? `${track.artist} – ${titleOf(track)}` : titleOf(track);
}
