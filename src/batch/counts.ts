import type { Effect, EffectCounts } from './results';

const COUNTED_AS = { move: 'moved', copy: 'copied', trash: 'trashed', create: 'created', delete: 'deleted' } as const;

const WORDS: Readonly<Record<keyof EffectCounts, string>> = {
  moved: 'renamed',
  copied: 'copied',
  tagged: 'tagged',
  updated: 'updated',
  created: 'created',
  trashed: 'moved to the trash',
  deleted: 'removed',
};

/** A file that is renamed and tagged counts as both. */
export function countEffects(effects: readonly Effect[]): EffectCounts {
  const counts = { moved: 0, copied: 0, trashed: 0, created: 0, deleted: 0, tagged: 0, updated: 0 };
  for (const { action, tags, rewritten, times, attributes } of effects) {
    if (action !== 'update') counts[COUNTED_AS[action]]++;
    if (tags?.length) counts.tagged++;
    else if (rewritten || times || attributes) counts.updated++;
  }
  return counts;
}

/** Such as "1,200 renamed, 3 tagged". */
export function describeCounts(counts: EffectCounts): string {
  const parts = (Object.keys(WORDS) as (keyof EffectCounts)[])
    .filter((key) => counts[key] > 0)
    // Not toLocaleString, whose first call loads ICU data for longer than a small batch takes.
    .map((key) => `${String(counts[key]).replace(/\B(?=(?:\d{3})+$)/g, ',')} ${WORDS[key]}`);
  return parts.join(', ') || 'no changes';
}
