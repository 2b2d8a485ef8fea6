import { createHash } from 'node:crypto';
import {
  type CountedShare,
  distanceFrom,
  type NullSketch,
  sketchNull,
  countDeviance,
} from '../../engine/computed/compare-nulls';
import { type ComputeJob, computeP } from '../../engine/computed/compute-p';
import { findStatistic } from '../../engine/computed/statistics/list';
import { designOf } from '../../engine/design';
import { countTest } from '../../engine/orient';
import { doublesTail } from '../../engine/two-sided';
import { inQuotes } from '../../formats/decode/cell-problems';
import type { Feature } from '../../formats/detect/raw-data/read-features';
import type { Precision } from '../../formats/precision';
import { formatNumber, formatP } from '../format';
import { fingerprintData } from '../run/fingerprint';
import { LARGEST_DISTANCE, reportedShare } from './agreement';
import { observedValue, shuffledValues, type WrittenStatistic } from './candidate';
import { labelValues } from './designs';
import type { Recognized } from './recognize';
import { printedPrecision, reproduces } from './reproduce';
import { DEFAULT_STANDARD_ERROR, type FileTest, type Outcome, type RawDataOptions } from './types';

/** A file has thousands of tests, so a count must be all but impossible before it overrules a computed p. */
const LARGEST_SURPRISE = Math.log(1e6);

/** One test's computation, with what it must agree with. Plain data, because it crosses threads. */
export interface Task {
  readonly job: ComputeJob & WrittenStatistic;
  /** What the file's own permutations gave: in one tail, if that is to be doubled. */
  readonly counted?: CountedShare & { readonly sides: number };
  readonly null?: { readonly sketch: NullSketch; readonly precision: Precision };
}

export const refused = (reason: string): Outcome => ({ how: 'refused', reason });

/** The same for two tasks only if their outcomes are. */
export const keyOf = (task: Task): string => createHash('sha256').update(JSON.stringify(task)).digest('base64');

function countedIn({ observed, permuted, reported, settings }: FileTest): Task['counted'] {
  if (permuted.length === 0) return reported && { ...reportedShare(reported), sides: 1 };
  const { exceeding, ties, permutations, doubled } = countTest(observed, permuted, settings);
  // A tie may come of rounding, and one value may be the observed one itself.
  const least = Math.max(0, exceeding - ties - 1) / permutations;
  return { least, most: exceeding / permutations, permutations, sides: doubled ? 2 : 1 };
}

/** The work for one test, or the reason why there is none. */
export function planTask(
  test: FileTest,
  feature: Feature,
  { candidate, closeness }: Recognized,
  { standardError = DEFAULT_STANDARD_ERROR }: RawDataOptions,
  dataName: string,
): Task | Outcome {
  if (typeof feature === 'string') return refused(feature);
  const data = labelValues(feature, candidate.design);
  if (typeof data === 'string') return refused(`${dataName}: the feature ${inQuotes(test.id)} ${data}.`);
  const { statistic, form, isAbsolute } = candidate;
  const ours = observedValue(candidate, data);
  if (!Number.isFinite(ours))
    return refused(`${dataName}: the statistic of ${inQuotes(test.id)} is not a finite number.`);
  const sketch = closeness && sketchNull(test.permuted);
  if (sketch && !reproduces(ours, test.observed, sketch.deviation, closeness))
    return refused(
      `${dataName} gives the statistic ${formatNumber(ours, 6)}, where the file has ${formatNumber(test.observed, 6)}.`,
    );
  const stated = designOf(test.settings)?.relabellings ?? Infinity;
  // Missing values can only lower the count.
  if (stated < Infinity && findStatistic(statistic).prepare(data).seating.logCount > Math.log(stated) + 1e-6)
    return refused('The raw data allow more relabellings than the group sizes or pairs that are set.');
  const { alternative, twoSided, center } = test.settings;
  if (isAbsolute && (alternative === 'less' || center !== 0 || doublesTail(test.settings)))
    return refused('The statistics are absolute values, which need the alternative greater and no centre.');
  // From the values alone, so that no order of samples or tests changes it.
  const seed = fingerprintData(0, data.values.toSorted()) % 2 ** 31;
  const direction = isAbsolute ? ({ alternative: 'two-sided' } as const) : { alternative, twoSided };
  return {
    job: { data, statistic, form, isAbsolute, ...direction, center, standardError, seed },
    counted: countedIn(test),
    null: sketch && { sketch, precision: printedPrecision(test.permuted) },
  };
}

/** Computes a test's p, unless the file's own permutations speak against it. Yields often. */
export function* runTask({ job, counted, null: given }: Task): Generator<void, Outcome> {
  if (
    given &&
    distanceFrom(given.sketch, shuffledValues(job, job.data, job.seed + 1, given.precision)) > LARGEST_DISTANCE
  )
    return refused('This test’s null is not what our shuffles give, so it was permuted in another way.');
  const computed = yield* computeP(job);
  if (!computed) return refused('Independent runs of splitting did not agree on it.');
  const share = (logP: number): number => Math.exp(logP) / (counted?.sides ?? 1);
  const upper = computed.logPUpper < 0 ? share(computed.logPUpper) : 1;
  return counted && countDeviance(counted, share(computed.logPLower), upper) > LARGEST_SURPRISE
    ? refused(`The raw data give p = ${formatP(computed.logP)}, which the file’s own permutations rule out.`)
    : computed;
}
