/** The time that a photo, a video or an XMP file has inside it. */
import { withSource } from '../../../files/byte-source';
import { typeOfPath } from '../../../files/file-types';
import type { Capture } from '../../../metadata/image/photo-facts';
import { MetadataError } from '../../../metadata/metadata-error';
import { withOffset, type StoredClock } from '../../../metadata/reading/wall-clock';
import type { VideoFacts } from '../../../metadata/video/video-facts';
import { defineFact } from '../../evaluate/facts';

export interface OwnTime {
  readonly kind: 'photo' | 'video';
  readonly clock?: StoredClock | undefined;
  readonly subsecond?: Capture['subsecond'];
  /** What a video's header has in the place for UTC, in milliseconds since 1970. */
  readonly headerTime?: number | undefined;
}

export function timeOfVideo({ recorded, headerTime }: VideoFacts): OwnTime {
  return { kind: 'video', clock: recorded, headerTime };
}

/** A file that is neither a photo nor a video has no value. A sidecar gives only the zone of a RAW file. */
export const OWN_TIME = defineFact<OwnTime>(
  'its date',
  async () => {
    const [{ openPhoto, sidecarCorrection }, { PHOTO_FACTS }, { readVideo }] = await Promise.all([
      import('../../../metadata/image/photo'),
      import('../../../metadata/image/photo-facts'),
      import('../../../metadata/video/video'),
    ]);
    const checked = (time: OwnTime, damage: string | undefined): OwnTime => {
      if (!time.clock && damage) throw new MetadataError('damaged', damage);
      return time;
    };
    return (path) =>
      withSource(path, (source) => {
        const photo = openPhoto(source);
        const capture = photo && PHOTO_FACTS.capture(photo);
        // The offset may stand in XMP alone, beside the same date.
        const [zone] = (capture && (sidecarCorrection(path, 'imgzone') ?? [PHOTO_FACTS.zone(photo)])) ?? [];
        const corrected = capture && zone !== undefined && { clock: withOffset(capture.clock, zone) };
        if (photo) return checked({ kind: 'photo', ...capture, ...corrected }, photo.layout.damage);
        const video = typeOfPath(path) === 'audio' ? undefined : readVideo(source);
        return video && checked(timeOfVideo(video), video.damage);
      });
  },
  { address: { name: 'ownTime' } },
);
