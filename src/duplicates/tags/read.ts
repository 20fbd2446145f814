import { withSource } from '../../files/byte-source';
import { openAudio } from '../../metadata/audio/open';
import { valuesOf } from '../../metadata/audio/read';
import type { SizedFile } from '../exact/bytes';
import type { MeasureOptions } from '../finding/measures';

/** The text of each field as JSON; empty for a file that is not audio. */
export function comparedTagsOf({ path }: SizedFile, _pace: unknown, { fields = [] }: MeasureOptions): string {
  return withSource(path, (source) => {
    const audio = openAudio(source);
    const values = audio && valuesOf(audio.tags, { fields });
    return values ? JSON.stringify(fields.map((field) => values[field]?.join('; ') ?? '')) : '';
  });
}
