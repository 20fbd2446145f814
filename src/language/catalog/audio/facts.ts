import { openSource, withSource } from '../../../files/byte-source';
import { typeOfExtension } from '../../../files/file-types';
import type { Picture, StreamFacts } from '../../../metadata/tags';
import type { TimedParts } from '../../../metadata/timed/read';
import type { DraftFile } from '../../evaluate/draft-file';
import { defineFact } from '../../evaluate/facts';
import { runTest } from '../../evaluate/runner';
import type { RuleOrigin } from '../../evaluate/settings';

const tags = (): Promise<typeof import('../../../metadata/tags')> => import('../../../metadata/tags');

/** The kinds of tag in a file. A file that is not audio has no value. */
export const TAG_LABELS = defineFact<readonly string[]>(
  'its tags',
  async () => {
    const { readTagLabels } = await tags();
    return (path) => withSource(path, readTagLabels);
  },
  { address: { name: 'tagLabels' } },
);

export const PICTURES = defineFact<readonly Picture[]>(
  'its pictures',
  async () => {
    const { readPictures } = await tags();
    return (path) => withSource(path, readPictures);
  },
  { passing: true },
);

export const TIMED_PARTS = defineFact<TimedParts>(
  'its chapters and lyrics',
  async () => (await import('../../../metadata/timed/read')).readTimedFile,
);

export const STREAM = defineFact<StreamFacts>(
  'its audio',
  async () => {
    const { readStreamFacts } = await tags();
    return async (path) => {
      const source = openSource(path);
      try {
        return await readStreamFacts(source);
      } finally {
        source.close();
      }
    };
  },
  { address: { name: 'stream' } },
);

/** Judges by content. Unreadable audio counts too, so it keeps its place in the order and its error is reported. */
export function isAudio(file: DraftFile): boolean {
  return (
    file.fact(TAG_LABELS) !== undefined ||
    Boolean(file.kind === 'file' && file.batch.cache.get(TAG_LABELS, file.path)?.failure)
  );
}

/** Returns the audio files, in the order given. */
export async function audioAmong(files: readonly DraftFile[], origin: RuleOrigin): Promise<DraftFile[]> {
  const [first] = files;
  if (!first) return [];
  const passed = await runTest(first.batch, files, isAudio, origin);
  // A file that an earlier rule left alone still takes its row, or all after it would get the wrong one.
  return files.filter((file) => passed.has(file) || (file.leftAlone && typeOfExtension(file.oldExt) === 'audio'));
}
