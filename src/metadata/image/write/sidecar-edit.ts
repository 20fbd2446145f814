import type { ByteSource } from '../../../files/byte-source';
import type { Splice } from '../../../files/splice';
import { MetadataError } from '../../metadata-error';
import { formatWallClock, type WallClock } from '../../reading/wall-clock';
import { overwrite } from './block-splices';

const CAPTURE_DATE =
  /:(?:DateTimeOriginal|DateTimeDigitized|DateCreated|CreateDate)\s*(?:=\s*["']|>)\s*([\d:T -]{19})/dg;

/** Moves every date that showed the old capture time. Fractions, zones and all other bytes stay. */
export function editSidecarDate(source: ByteSource, old: WallClock | undefined, clock: WallClock): Splice[] {
  const digits = (text: string): string => text.replace(/\D/g, '');
  const splices = [...source.read(0, source.size).toString('latin1').matchAll(CAPTURE_DATE)].flatMap((match) => {
    const stored = match[1]!;
    if (!old || digits(stored) !== digits(formatWallClock(old))) return [];
    const fresh = digits(formatWallClock(clock)).split('');
    return [overwrite(match.indices![1]![0], Buffer.from(stored.replace(/\d/g, () => fresh.shift()!)))];
  });
  if (splices.length > 0) return splices;
  throw new MetadataError('unsupported', 'in an XMP sidecar only a capture time that is already there can be changed');
}
