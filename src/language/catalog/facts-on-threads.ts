/** The facts that a thread can read. A function cannot be sent to a thread, so it finds the fact here by its address. */
import { factJob, STATS, type Fact, type FactAddress } from '../evaluate/facts';
import { OWN_DATE } from '../evaluate/pairs';
import { STREAM, TAG_LABELS } from './audio/facts';
import { checksumFact, DETECTED_EXTENSION } from './content-facts';
import { photoFact, photoTagsFact, VIDEO, VIDEO_TAGS } from './photo-facts';
import { PLACE, POSITION } from './placeholders/places';
import { OWN_TIME } from './shots/own-time';
import { TAKEOUT_NOTES } from './shots/sidecars';
import { tagsFact } from './tag-facts';

const FACTS: Record<FactAddress['name'], (argument: never) => Fact<unknown>> = {
  stats: () => STATS,
  tags: tagsFact,
  tagLabels: () => TAG_LABELS,
  stream: () => STREAM,
  photo: photoFact,
  photoTags: photoTagsFact,
  video: () => VIDEO,
  videoTags: () => VIDEO_TAGS,
  ownTime: () => OWN_TIME,
  ownDate: () => OWN_DATE,
  takeoutNotes: () => TAKEOUT_NOTES,
  position: () => POSITION,
  place: () => PLACE,
  checksum: checksumFact,
  extension: () => DETECTED_EXTENSION,
};

export const READING_FACTS = factJob(({ name, argument }) => FACTS[name](argument as never));
