import { ASSUMED_PERMUTATIONS } from '../computed/agreement';
import { ENOUGH_TO_COUNT } from '../computed/types';
import type { Stages } from './stages';

/** Whether the user wants the test computed. */
export function isAskedFor({ setup, source, refits }: Stages, index: number): boolean {
  const own = refits?.plan.layers[refits.plan.layerOf[index]];
  return setup.computesAll || own?.method === 'computed' || setup.choices.computedTests.has(source.tests.ids[index]);
}

/** Whether so many permutations reach a reported p that computing could add little. */
export const isWellCounted = (logP: number, permutations: number): boolean =>
  Math.exp(logP) * (permutations || ASSUMED_PERMUTATIONS) >= ENOUGH_TO_COUNT;

/** What the raw data can do for a test under a re-fit's layer, or with −1 under the file's settings. */
export function needOf(stages: Stages, index: number, layer: number): 'compute' | 'count' | undefined {
  const { source, base, refits, settings } = stages;
  if (!base.table.has(index) || source.tests.problems.has(index)) return undefined;
  const fit = (refits && layer >= 0 ? refits : base).table.read(index);
  const logScreen = Math.log(refits?.plan.layers[layer]?.screen ?? settings.screen);
  if (fit.method !== 'reported') {
    if (['invalid', 'exact', 'not_selected'].includes(fit.status) || fit.logPEmpirical >= logScreen) return undefined;
    return fit.exceeding < ENOUGH_TO_COUNT ? 'compute' : 'count';
  }
  const { kind = 'ordinary', value = NaN } = source.tests.reported(index) ?? {};
  const isAtLimit = kind !== 'ordinary' || value === 0;
  return isAtLimit || (fit.logP < logScreen && !isWellCounted(fit.logP, fit.permutations)) ? 'compute' : undefined;
}

/** Whether the p on show is yet to be replaced by a computed one. */
export function isPending(stages: Stages, index: number): boolean {
  const { setup, computed } = stages;
  if (computed) return computed.pending?.has(index) ?? false;
  return setup.computes && isAskedFor(stages, index) && needOf(stages, index, -1) !== undefined;
}
