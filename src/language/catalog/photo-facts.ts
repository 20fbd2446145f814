/** The facts through which rules read the metadata of photos and videos. */
import { withSource } from '../../files/byte-source';
import { typeOfExtension } from '../../files/file-types';
import type { PhotoReading } from '../../metadata/image/photo';
import type { PhotoFacts } from '../../metadata/image/photo-facts';
import { MetadataError } from '../../metadata/metadata-error';
import { asUtc, doubtAbout, formatWallClock, type StoredClock } from '../../metadata/reading/wall-clock';
import { isScrubbed, type TagValues } from '../../metadata/tag-edit';
import type { VideoFacts } from '../../metadata/video/video-facts';
import type { WallClock } from '../../text/dates';
import type { DraftFile } from '../evaluate/draft-file';
import { defineFact, type Fact } from '../evaluate/facts';
import type { ValueReader } from './declarations';

/** Returns the value that was read. Throws if it is missing from a damaged file, since the damage may hide it. */
export function valueOf<Value>({ value, damage }: PhotoReading<Value>): Value | undefined {
  if (value === undefined && damage) throw new MetadataError('damaged', damage);
  return value;
}

/** Each property is a separate fact, so that XMP and sidecars are read for a date only if it is missing. */
export function photoFact<Name extends keyof PhotoFacts>(name: Name): Fact<PhotoFacts[Name]> {
  const fact = (photoFacts.get(name) ??
    defineFact(
      'it as a picture',
      async () => {
        const { readPhotoFact } = await import('../../metadata/image/photo');
        return (path) => valueOf(readPhotoFact(path, name));
      },
      { address: { name: 'photo', argument: name } },
    )) as Fact<PhotoFacts[Name]>;
  photoFacts.set(name, fact);
  return fact;
}

const photoFacts = new Map<keyof PhotoFacts, Fact<unknown>>();

export function photoTagsFact(fields?: readonly string[]): Fact<TagValues> {
  return defineFact(
    'it as a picture',
    async () => {
      const [{ openPhoto, withSidecarTags }, { photoTags }] = await Promise.all([
        import('../../metadata/image/photo'),
        import('../../metadata/image/photo-tags'),
      ]);
      return (path) =>
        withSource(path, (source) => {
          const photo = openPhoto(source);
          return photo && withSidecarTags(path, photoTags(photo, fields), fields);
        });
    },
    { address: { name: 'photoTags', argument: fields } },
  );
}

/** The writable fields as the file itself, or a RAW file's sidecar, stores them. Only a photo has a value. */
export const OWN_PHOTO_TAGS = photoTagsFact();

const standardFacts = new Map<string, Fact<TagValues>>();

export const VIDEO_TAGS = defineFact(
  'it as a video',
  async () => {
    const { videoTags } = await import('../../metadata/video/video-tags');
    return (path) => withSource(path, (source) => videoTags(source, undefined));
  },
  { address: { name: 'videoTags' } },
);

/** What a photo or video stores in a field. A video's date is not a photo's, and is read through `<Date Taken>`. */
export function storedPhotoTag(file: DraftFile, field: string): readonly string[] {
  if (field.startsWith('exif:') && !standardFacts.has(field)) standardFacts.set(field, photoTagsFact([field]));
  const isOfVideo = field !== 'imgdate' && typeOfExtension(file.oldExt) === 'video';
  return file.fact(isOfVideo ? VIDEO_TAGS : (standardFacts.get(field) ?? OWN_PHOTO_TAGS))?.[field] ?? [];
}

/** What an earlier rule gave the field, if one did. */
export function editedPhotoTag({ edit }: DraftFile, field: string): readonly string[] | undefined {
  const isGone = isScrubbed(field, edit?.scrub) && field !== 'exif:Orientation';
  return edit?.fields?.[field] ?? (isGone ? [] : undefined);
}

export const VIDEO = defineFact(
  'it as a video',
  async () => {
    const { readVideo } = await import('../../metadata/video/video');
    return (path) => withSource(path, readVideo);
  },
  { address: { name: 'video' } },
);

export function videoFact<Name extends keyof VideoFacts>(file: DraftFile, name: Name): VideoFacts[Name] | undefined {
  const video = file.fact(VIDEO);
  if (video?.damage && video[name] === undefined) file.failure ??= `Cannot read it as a video: ${video.damage}.`;
  return video?.[name];
}

/** Converts a stored date to a `WallClock`. A date that is probably wrong is used, with a warning. */
export function checkedClock(file: DraftFile, clock: StoredClock | undefined): WallClock | undefined {
  const doubt = clock && doubtAbout(clock, file.batch.now);
  if (doubt) file.warn('doubtful-date', `Its date, ${formatWallClock(clock)}, ${doubt}. Check the camera's clock.`);
  return clock && asUtc(clock);
}

/** Rounds to `places` decimals. The result is a number, so it has no needless `.0` and compares numerically. */
export function decimal(value: number | undefined, places: number): ReturnType<ValueReader> {
  return value === undefined ? undefined : Number(value.toFixed(places));
}
