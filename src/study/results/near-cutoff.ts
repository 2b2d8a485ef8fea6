import { countAllows } from '../../engine/calibrated/settle';
import { logPOfTail, type TestFit } from '../../engine/test-fit';
import { type Answer, isAtFloor } from './answer';
import type { AdjustedFile } from './stages';
import type { DesignFacts } from './types';

/** Whether the test's true p could be at the cutoff, going by its computed interval or else by its count. */
export function reachesCutoff(
  answer: Answer,
  counts: Pick<TestFit, 'exceeding' | 'permutations' | 'missing' | 'doubled'>,
  logCutoff: number,
  { repeats }: DesignFacts,
  risk?: number,
): boolean {
  if (answer.kind === 'computed') return answer.logPLower < logCutoff && logCutoff < answer.logPUpper;
  if (answer.kind === 'none' || answer.kind === 'exact' || Number.isNaN(counts.exceeding)) return false;
  const repeated = repeats.find(({ length }) => length === counts.permutations + counts.missing);
  const share = repeated ? repeated.distinct / repeated.length : 1;
  return countAllows(
    Math.round(share * counts.exceeding),
    share * counts.permutations,
    logPOfTail(logCutoff, counts),
    risk,
  );
}

/** Not significant, but it would be at the low end of its interval, and the design allows that. */
export function missesNarrowly(
  answer: Answer,
  fit: TestFit,
  { significance, design }: AdjustedFile,
  place: number,
): boolean {
  if (significance.isSignificant(place) || Number.isNaN(answer.logP)) return false;
  const logCutoff = significance.logCutoff(place);
  if (isAtFloor(answer) || design.limits.logFloor > logCutoff) return false;
  const isCountBelow =
    answer.kind !== 'computed' &&
    answer.kind !== 'exact' &&
    fit.exceeding <= fit.permutations * Math.exp(logPOfTail(logCutoff, fit));
  return isCountBelow || reachesCutoff(answer, fit, logCutoff, design);
}
