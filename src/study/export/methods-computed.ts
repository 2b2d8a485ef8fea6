import { DEFAULT_STANDARD_ERROR, ENOUGH_TO_COUNT, type ComputedResult } from '../computed/types';
import { formatCount, plural } from '../format';
import type { StudySummary } from '../types';

/** Numbers of tests, by how their p was computed. */
export type ComputedCounts = Record<ComputedResult['how'], number>;

/** Which p-values were computed from the raw data, and how. */
export function computedSentences(
  { computations = [], settings, counts }: StudySummary,
  how: ComputedCounts,
): string[] {
  const used = computations.filter(({ mismatch }) => mismatch === undefined);
  if (counts.computed === 0) return [];
  const tests = [...new Set(used.map(({ test }) => test))].join('; or ');
  const ways = [
    how.enumeration > 0 && `${formatCount(how.enumeration)} exactly, by enumerating all relabellings`,
    how.splitting > 0 &&
      `${formatCount(how.splitting)} by multilevel splitting, aiming at a standard error of at most ${settings.standardError ?? DEFAULT_STANDARD_ERROR} in log10 p`,
    how.bound > 0 && `${formatCount(how.bound)} only as far as an upper bound of 1e-100`,
  ];
  return [
    `For ${plural(counts.computed, 'test')} that fewer than ${ENOUGH_TO_COUNT} permutations reached, the permutation p-value was computed from the raw data, with no tail model: ${ways.filter(Boolean).join(', and ')}.`,
    `The statistic was ${tests}.`,
    used.every(({ evidence }) => evidence === 'null')
      ? 'It reproduced the observed statistics, and fresh permutations of it agreed with the saved ones.'
      : 'Fresh permutations of it agreed with the reported p-values.',
  ];
}
