/** The same picture, resized, recompressed or turned. */
import type { Pace } from '../../files/control';
import type { Candidate } from '../finding/candidates';
import { cliquesOf, clustersOf } from '../finding/clusters';
import { typeOf } from '../finding/file-kinds';
import type { Finder, Match } from '../finding/inquiry';
import { withQuality } from '../finding/qualities';
import { DEFAULT_THRESHOLDS } from '../search';
import { isRough, lookSimilarity, type Look } from './look';
import { BANDS, HashTable } from './perceptual-hash';

/** Hashes that differ in more of their bits are not of one picture. */
const FARTHEST = 0.15;
/** A thumbnail is less true than its picture, so it only has to come near. */
const ROUGH_SLACK = 0.15;

export function clusterLooks(looks: readonly Look[], least: number, pace: Pace): Promise<number[][]> {
  const hashes = new HashTable(looks);
  const matches = (one: number, other: number): boolean => {
    if (hashes.distance(one, other) > FARTHEST) return false;
    const slack = isRough(looks[one]!) || isRough(looks[other]!) ? ROUGH_SLACK : 0;
    return lookSimilarity(looks[one]!, looks[other]!, least - slack) > 0;
  };
  return clustersOf(
    { count: looks.length, bands: BANDS, keyOf: (item, band) => hashes.bandOf(item, band), matches },
    pace,
  );
}

export const findByImage: Finder = async (candidates, inquiry, report) => {
  const { pace } = inquiry;
  const { threshold = DEFAULT_THRESHOLDS.image } = inquiry.search;
  const files = candidates.filter((file) => typeOf(file) === 'image' || typeOf(file) === 'other');

  const match = async (glances: readonly (Look | undefined)[]): Promise<void> => {
    const pictures = glances.flatMap((look, at): { file: Candidate; look?: Look }[] =>
      look?.length ? [{ file: files[at]!, look }] : [],
    );
    const clusters = await clusterLooks(
      pictures.map(({ look }) => look!),
      threshold,
      pace,
    );
    const rough = clusters
      .flat()
      .map((item) => pictures[item]!)
      .filter(({ look }) => isRough(look!));
    const closer = await inquiry.measure<Look>(
      'look',
      rough.map(({ file }) => file),
    );
    for (const [at, picture] of rough.entries()) picture.look = closer[at];

    const similarity = (first: number, second: number): number => {
      const [one, other] = [pictures[first]!, pictures[second]!];
      return inquiry.areApart(one.file, other.file) ? 0 : lookSimilarity(one.look!, other.look!, threshold);
    };
    const groups: Match[][] = [];
    for (const cluster of clusters) {
      for (const clique of await cliquesOf(
        cluster.filter((item) => pictures[item]!.look?.length),
        similarity,
        pace,
      )) {
        if (clique.length > 1)
          groups.push(clique.map(({ item, ...placed }) => ({ ...placed, file: pictures[item]!.file })));
      }
    }
    report(await withQuality(groups, inquiry), true);
  };
  await match(await inquiry.measureSlowly<Look>('glance', files, match));
};
