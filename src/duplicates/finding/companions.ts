import { Relations } from '../../sets/relations';
import type { Group, Member } from '../search';
import type { DuplicateSearch } from './duplicate-search';

/** Notes on each file how many companions it has, or whose companion it is. */
export async function withCompanionNotes(groups: readonly Group[], running: DuplicateSearch): Promise<Group[]> {
  const { pace, known } = running;
  const relations = new Relations(known.reader);
  if (running.isSlow) {
    const paths = groups.flatMap((group) => group.map(({ path }) => path));
    await relations.readDatesAhead(paths, async (dated) => {
      const values = await running.measurePaths('own-date', dated);
      const dates = new Map(values.flatMap((date, at) => (typeof date === 'number' ? [[dated[at]!, date]] : [])));
      return (path) => dates.get(path);
    });
  }
  const noted = async (file: Member, group: ReadonlySet<string>): Promise<Member> => {
    const relation = await relations.of(file.path);
    if (!relation) return file;
    if (!group.has(relation.main)) return { ...file, companionOf: relation.main };
    // Two formats of one track or photo are rivals here, and the rest of their set counts for both.
    const companions = relation.companions.filter((path) => !group.has(path)).length;
    return companions > 0 ? { ...file, companions } : file;
  };
  const result: Group[] = [];
  for (const group of groups) {
    if (pace.due()) await pace.breathe('Looking for companions', result.length, groups.length);
    const paths = group.some(({ path }) => relations.mayBeInSet(path)) && new Set(group.map(({ path }) => path));
    result.push(paths ? await Promise.all(group.map((file) => noted(file, paths))) : group);
  }
  return result;
}
