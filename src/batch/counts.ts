import type { Effect, EffectCounts, Plan } from './results';
import { isInTrash } from './trash';

const COUNTED_AS = { move: 'moved', copy: 'copied', trash: 'trashed', create: 'created', delete: 'deleted' } as const;

/** In JSON and in the history, a file that comes back from the trash counts as moved. */
type SpokenCounts = EffectCounts & { readonly restored?: number };

const WORDS: Readonly<Record<keyof SpokenCounts, string>> = {
  moved: 'renamed',
  restored: 'restored from the trash',
  copied: 'copied',
  tagged: 'tagged',
  updated: 'updated',
  created: 'created',
  trashed: 'moved to the trash',
  deleted: 'removed',
};

/** Counts the effects by kind. A file that is renamed and tagged counts as both. */
export function countEffects(effects: readonly Effect[]): EffectCounts {
  const counts = { moved: 0, copied: 0, trashed: 0, created: 0, deleted: 0, tagged: 0, updated: 0 };
  for (let at = 0; at < effects.length; at++) {
    const { action, tags, rewritten, times, attributes } = effects[at]!;
    if (action !== 'update') counts[COUNTED_AS[action]]++;
    // The tags of a new sidecar are all that it holds.
    if (tags?.length && action !== 'create') counts.tagged++;
    else if (rewritten || times || attributes) counts.updated++;
  }
  return counts;
}

/** Not `toLocaleString`, whose first call loads ICU data for longer than a small batch takes. */
function withCommas(count: number): string {
  return String(count).replace(/\B(?=(?:\d{3})+$)/g, ',');
}

/** Describes the counts in words, such as "1,200 renamed, 3 tagged". */
export function describeCounts(counts: SpokenCounts): string {
  const parts = (Object.keys(WORDS) as (keyof SpokenCounts)[])
    .filter((key) => counts[key])
    .map((key) => `${withCommas(counts[key]!)} ${WORDS[key]}`);
  return parts.join(', ') || 'no changes';
}

/** As `describeCounts`, but tells a file that comes back from the trash from one that is renamed. */
export function describeEffects(effects: readonly Effect[]): string {
  const counts = countEffects(effects);
  const restored = effects.filter(({ action, from, to }) => action === 'move' && isInTrash(from) && !isInTrash(to));
  return describeCounts({ ...counts, moved: counts.moved - restored.length, restored: restored.length });
}

/** As `describeEffects`, and counts the sets too: "7 renamed (2 sets kept together, 1 set split)". */
export function describePlan({ effects, sets }: Pick<Plan, 'effects' | 'sets'>): string {
  const part = (count: number, fate: string): string[] =>
    count > 0 ? [`${withCommas(count)} ${count === 1 ? 'set' : 'sets'} ${fate}`] : [];
  const parts = sets ? [...part(sets.whole, 'kept together'), ...part(sets.split, 'split')] : [];
  return describeEffects(effects) + (parts.length > 0 ? ` (${parts.join(', ')})` : '');
}

/** Whether a plan writes new files. Their folder may be any that the user chose, so what shows the plan names it. */
export function makesFiles({ effects }: Pick<Plan, 'effects'>): boolean {
  return effects.some(({ action, kind }) => action === 'create' && kind === 'file');
}
