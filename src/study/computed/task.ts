import { createHash } from 'node:crypto';
import {
  countDeviance,
  type CountedShare,
  distanceFrom,
  type NullSketch,
  sketchNull,
} from '../../engine/computed/compare-nulls';
import { type ComputeJob, computeP } from '../../engine/computed/compute-p';
import { findStatistic } from '../../engine/computed/statistics/list';
import { designOf } from '../../engine/design';
import { countTest } from '../../engine/orient';
import { doublesTail } from '../../engine/two-sided';
import type { RawData } from '../../formats/detect/raw-data/raw-data';
import type { Feature } from '../../formats/detect/raw-data/read-features';
import type { Precision } from '../../formats/precision';
import { pacer } from '../pace';
import { DEFAULT_STANDARD_ERROR } from '../settings/file-options';
import { fingerprintData } from '../tables/fingerprint';
import { LARGEST_DISTANCE, reportedShare } from './agreement';
import { observedValue, shuffledValues, valueOfFeature, type WrittenStatistic } from './candidate';
import { labelValues } from './labellings';
import type { Recognized } from './recognize';
import { printedPrecision, reproduces, widthOf } from './reproduce';
import type { FileTest, Outcome, RawDataOptions } from './types';

/** A file has thousands of tests, so a count must be all but impossible before it overrules a computed p. */
const LARGEST_DEVIANCE = Math.log(1e6);

/** One test's computation, with what it must agree with. Plain data, because it crosses threads. */
export interface Task {
  readonly job: ComputeJob & WrittenStatistic;
  /** What the file's own permutations gave: in one tail, if that is to be doubled. */
  readonly counted?: CountedShare & { readonly sides: number };
  readonly null?: { readonly sketch: NullSketch; readonly precision: Precision };
}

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
function planTask(
  test: FileTest,
  feature: Feature,
  { candidate, shown }: Recognized,
  { standardError = DEFAULT_STANDARD_ERROR }: RawDataOptions,
  dataName: string,
): Task | Outcome {
  if (typeof feature === 'string') return { how: 'refused', cause: 'unreadable', message: feature };
  const data = labelValues(feature, candidate.labelling);
  if (typeof data === 'string') return { how: 'refused', cause: data, dataName };
  const { statistic, form, isAbsolute } = candidate;
  if (!Number.isFinite(observedValue(candidate, data))) return { how: 'refused', cause: 'not-finite', dataName };
  if (shown && !Number.isNaN(test.observed)) {
    const ours = valueOfFeature(shown.candidate, feature);
    if (!reproduces(ours, test.observed, widthOf(test), shown.closeness))
      return { how: 'refused', cause: 'other-statistic', dataName, ours, theirs: test.observed };
  }
  const stated = designOf(test.settings)?.relabellings ?? Infinity;
  // Missing values can only lower the count.
  if (stated < Infinity && findStatistic(statistic).prepare(data).seating.logCount > Math.log(stated) + 1e-6)
    return { how: 'refused', cause: 'other-design' };
  const { alternative, twoSided, center } = test.settings;
  if (isAbsolute && (alternative === 'less' || center !== 0 || doublesTail(test.settings)))
    return { how: 'refused', cause: 'absolute' };
  // From the values alone, so that no order of samples or tests changes it.
  const seed = fingerprintData(0, data.values.toSorted()) % 2 ** 31;
  const direction = isAbsolute ? ({ alternative: 'two-sided' } as const) : { alternative, twoSided };
  return {
    job: { data, statistic, form, isAbsolute, ...direction, center, standardError, seed },
    counted: countedIn(test),
    null:
      test.permuted.length > 0
        ? { sketch: sketchNull(test.permuted), precision: printedPrecision(test.permuted) }
        : undefined,
  };
}

/** Loads the data of these tests, and plans each one's work. */
export function taskPlanner(
  raw: RawData,
  recognized: Recognized,
  indices: readonly number[],
  options: RawDataOptions,
): (test: FileTest) => Task | Outcome {
  const features = new Map(raw.read(indices).map((feature, at) => [indices[at], feature]));
  return (test) => planTask(test, features.get(test.index) ?? '', recognized, options, raw.dataName);
}

/** Computes a test's p, unless the file's own permutations speak against it. Yields often. */
function* runTask({ job, counted, null: given }: Task): Generator<void, Outcome> {
  if (
    given &&
    distanceFrom(given.sketch, shuffledValues(job, job.data, job.seed + 1, given.precision)) > LARGEST_DISTANCE
  )
    return { how: 'refused', cause: 'other-null' };
  const computed = yield* computeP(job);
  if (!computed) return { how: 'refused', cause: 'no-agreement' };
  const share = (logP: number): number => Math.exp(logP) / (counted?.sides ?? 1);
  const upper = computed.logPUpper < 0 ? share(computed.logPUpper) : 1;
  return counted && countDeviance(counted, share(computed.logPLower), upper) > LARGEST_DEVIANCE
    ? { how: 'refused', cause: 'ruled-out', logP: computed.logP }
    : computed;
}

/** Runs tasks on this thread, and lets other work in after every `sliceMs`. */
export function taskRunner(sliceMs?: number, signal?: AbortSignal): (task: Task) => Promise<Outcome> {
  const pace = pacer(sliceMs, signal);
  return async (task) => {
    for (const work = runTask(task); ;) {
      if (pace.isDue()) await pace.pause();
      const step = work.next();
      if (step.done) return step.value;
    }
  };
}
