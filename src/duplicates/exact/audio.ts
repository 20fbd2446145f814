/** The same audio data under different tags. */
import { withQuality } from '../finding/qualities';
import type { Finder } from '../finding/inquiry';
import { runsOf } from '../finding/buckets';
import { narrow } from './content';

const FIRST_STAGE_BYTES = 2 ** 30;

export const findByAudio: Finder = async (files, inquiry, report) => {
  const buckets = (await narrow([files], 'audio-sample', inquiry)).sort((one, other) => other[0]!.size - one[0]!.size);
  const first = inquiry.isWatched ? FIRST_STAGE_BYTES : Number.MAX_VALUE;
  for (const stage of runsOf(buckets, (bucket) => bucket.length * bucket[0]!.size, first, 2)) {
    const groups = await narrow(stage, 'audio-digest', inquiry);
    report(
      await withQuality(
        groups.map((group) => group.map((file) => ({ file, similarity: 1 }))),
        inquiry,
      ),
    );
  }
};
