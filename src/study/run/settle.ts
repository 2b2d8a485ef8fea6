import { ASSUMED_PERMUTATIONS } from '../computed/agreement';
import { answerOf } from '../results/answer';
import { reachesCutoff } from '../results/near-cutoff';
import type { Results } from '../results/results';
import { isAskedFor } from '../results/to-compute';

/** In decades. A call near the cutoff is computed with each of these in turn, until it is settled. */
const STANDARD_ERRORS = [0.03, 0.01];
/** Below the grades' 5%, so that no call that they would find fragile is passed over. */
const RISK = 0.01;

/** Gives the results with these tests computed again, or for the first time, at this standard error. */
export type Recompute = (results: Results, indices: readonly number[], standardError: number) => Promise<Results>;

function isUnsettled(results: Results, index: number): boolean {
  const { adjusted, computed } = results.stages;
  if (!adjusted || !computed?.computation || computed.computation.mismatch || !isAskedFor(results.stages, index))
    return false;
  const outcomes = results.outcomesOf(index);
  if (outcomes.outcome?.how === 'refused') return false;
  const logCutoff = adjusted.significance.logCutoff(index + adjusted.offset);
  const counts = results.countedFit(index, outcomes.fit, ASSUMED_PERMUTATIONS);
  return reachesCutoff(answerOf(outcomes), counts, logCutoff, adjusted.design, RISK);
}

/** Computes the calls near the cutoff, in files that are adjusted together. Each round moves the cutoff, so it goes on until none is left. */
export async function settleCalls(
  files: readonly Results[],
  adjust: (files: readonly Results[]) => Results[],
  recompute: Recompute,
): Promise<Results[]> {
  const rounds = files.map(() => new Map<number, number>());
  for (let current = adjust(files); ;) {
    const next = [...current];
    for (const [at, results] of current.entries()) {
      const { setup, settings } = results.stages;
      if (!setup.computes) continue;
      const errors = [...new Set(STANDARD_ERRORS.map((error) => Math.min(error, settings.standardError ?? error)))];
      const unsettled = [...results.tests.ids.keys()].filter((index) => isUnsettled(results, index));
      const due = errors.map((_, round) => unsettled.filter((index) => (rounds[at].get(index) ?? 0) === round));
      for (const [round, indices] of due.entries()) {
        if (indices.length > 0) next[at] = await recompute(next[at], indices, errors[round]);
        for (const index of indices) rounds[at].set(index, round + 1);
      }
    }
    if (next.every((results, at) => results === current[at])) return current;
    current = adjust(next);
  }
}
