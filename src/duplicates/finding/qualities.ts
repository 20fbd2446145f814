import type { Quality } from '../search';
import type { Candidate } from './candidates';
import type { Inquiry, Match } from './inquiry';

export async function qualitiesOf(files: readonly Candidate[], inquiry: Inquiry): Promise<(Quality | undefined)[]> {
  const stored = await inquiry.measure<string>('quality', files);
  return stored.map((text) => (text === undefined ? undefined : (JSON.parse(text) as Quality)));
}

/** A file whose quality cannot be read leaves its group, as no rule could judge it. */
export async function withQuality(groups: readonly (readonly Match[])[], inquiry: Inquiry): Promise<Match[][]> {
  const qualities = await qualitiesOf(
    groups.flat().map(({ file }) => file),
    inquiry,
  );
  let next = 0;
  return groups.map((group) =>
    group.map((match) => ({ ...match, quality: qualities[next++] })).filter(({ quality }) => quality),
  );
}
