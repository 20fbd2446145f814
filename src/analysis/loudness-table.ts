import type { Level, TrackLoudness } from './loudness';

export function formatGain(decibels: number): string {
  const hundredths = Math.round(decibels * 100);
  return `${hundredths < 0 ? '-' : '+'}${(Math.abs(hundredths) / 100).toFixed(2)} dB`;
}

/** A line for each track, and one for each album after its last. */
export function loudnessTable(tracks: readonly TrackLoudness[], nameOf: (path: string) => string): string[] {
  const row = (loudness: string, peak: string, gain: string, name: string): string =>
    `${loudness.padStart(10)}  ${peak.padStart(6)}  ${gain.padStart(9)}  ${name}`;
  const line = ({ lufs, peak, gain }: Level, name: string): string =>
    row(
      lufs === undefined ? '-' : `${lufs.toFixed(1)} LUFS`,
      peak.toFixed(3),
      gain === undefined ? '-' : formatGain(gain),
      name,
    );
  const lastTracks = new Map(tracks.map((track) => [track.album, track]));
  const lines = tracks.flatMap((track) => {
    const { album, path } = track;
    const own = line(track, nameOf(path));
    if (!album || lastTracks.get(album) !== track) return [own];
    return [own, line(album, `(album) ${album.title.replace(/\p{Cc}+/gu, ' ')}`.trim())];
  });
  return tracks.length > 0 ? [row('Loudness', 'Peak', 'Gain', 'File'), ...lines] : [];
}
