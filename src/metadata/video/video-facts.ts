import type { Position } from '../places/position';
import type { WallClock } from '../reading/wall-clock';

/** A reader fills these in as it walks a file. */
export interface VideoFacts {
  /** Pixels as shown: an upright phone video is taller than wide. */
  width?: number | undefined;
  height?: number | undefined;
  frameRate?: number | undefined;
  /** By its common short name, such as `H.264`. */
  codec?: string | undefined;
  /** Seconds. */
  duration?: number | undefined;
  title?: string | undefined;
  genre?: string | undefined;
  /** The camera's wall clock where the file records it, else its UTC time in the local zone. */
  recorded?: WallClock | undefined;
  position?: Position | undefined;
  /** Why the walk stopped early. */
  damage?: string;
}
