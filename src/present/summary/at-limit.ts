import type { StudyFacts } from '../../study/results/types';

interface Counted {
  readonly byFinding: { readonly 'zero-p'?: number; readonly 'floor-p'?: number };
}

/** How many zeros and floors of the file still stand. */
export const countAtLimit = ({ byFinding }: Counted): number =>
  (byFinding['zero-p'] ?? 0) + (byFinding['floor-p'] ?? 0);

/** It has no null, and raw data have not made up for that. */
export const wantsNull = ({ info, hasCalls, counts }: StudyFacts & { readonly counts: Counted }): boolean =>
  !info.hasNull && (!hasCalls || countAtLimit(counts) > 0);
