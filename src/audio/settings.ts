/** What the user may choose about work on sound, in the settings or on the command line. */
export interface AudioSettings {
  /** At most this many at once. Absent or 0: one for each core. */
  readonly threads?: number;
  /** The program for the formats that are not built in. */
  readonly ffmpeg?: string;
}
