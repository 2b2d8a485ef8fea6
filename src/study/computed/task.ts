import { createHash } from 'node:crypto';
import {
  countDeviance,
  type CountedShare,
  distanceFrom,
  type NullSketch,
  sketchNull,
} from '../../engine/computed/compare-nulls';
import { type ComputeJob, computeP } from '../../engine/computed/compute-p';
import { logLabellings } from '../../engine/computed/seats';
import { designOf } from '../../engine/design';
import { countTest } from '../../engine/orient';
import { doublesTail } from '../../engine/two-sided';
import type { Feature } from '../../formats/detect/raw-data/read-features';
import type { Precision } from '../../formats/precision';
import { pacer } from '../pace';
import { DEFAULT_STANDARD_ERROR } from '../settings/file-options';
import { fingerprintData } from '../tables/fingerprint';
import { LARGEST_DISTANCE, reportedShare } from './agreement';
import {
  dataOfTest,
  middleOf,
  observe,
  type ObservedTest,
  observedValue,
  observeProbe,
  shuffledValues,
  type WrittenStatistic,
} from './candidate';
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
export function keyOf(task: Task): string {
  const hash = createHash('sha256');
  const described = JSON.stringify(task, (_, value: unknown) =>
    value instanceof Float64Array || value instanceof Int32Array ? (hash.update(value), value.length) : value,
  );
  return hash.update(described).digest('base64');
}

function countedIn({ observed, permuted, reported, settings }: FileTest): Task['counted'] {
  if (permuted.length === 0) return reported && { ...reportedShare(reported), sides: 1 };
  const { exceeding, ties, permutations, doubled } = countTest(observed, permuted, settings);
  // A tie may come of rounding, and one value may be the observed one itself.
  const least = Math.max(0, exceeding - ties - 1) / permutations;
  return { least, most: exceeding / permutations, permutations, sides: doubled ? 2 : 1 };
}

/** A folded statistic counts both tails about no effect. Nothing where the settings ask for something else of it. */
function tailsFor(
  { settings, permuted }: FileTest,
  { form, fold }: WrittenStatistic,
  { compiled, data }: ObservedTest,
): Pick<ComputeJob, 'alternative' | 'twoSided' | 'center'> | undefined {
  const { alternative, twoSided, center } = settings;
  if (!fold) return { alternative, twoSided, center };
  const middle = middleOf(compiled, data.statistic, form);
  const isBySize = !doublesTail(settings) && center === 0 && (fold === 'larger' || middle === 0);
  const isSound =
    alternative === 'two-sided'
      ? isBySize || permuted.length === 0
      : alternative === (fold === 'larger' ? 'greater' : 'less');
  return isSound ? { alternative: 'two-sided', center: middle } : undefined;
}

/** The work for one test, or the reason why there is none. */
function planTask(
  test: FileTest,
  feature: Feature,
  { candidate, shown, raw: { dataName, sheetName } }: Recognized,
  { standardError = DEFAULT_STANDARD_ERROR }: RawDataOptions,
): Task | Outcome {
  const data = dataOfTest(candidate, test.index, feature);
  if (typeof data === 'string') return { how: 'refused', cause: 'unreadable', message: data };
  if (!data) return { how: 'refused', cause: 'no-model', dataName: sheetName };
  const observed = observe(data);
  if (typeof observed === 'string') return { how: 'refused', cause: observed, dataName };
  if (!Number.isFinite(observedValue(observed, candidate))) return { how: 'refused', cause: 'not-finite', dataName };
  if (shown && !Number.isNaN(test.observed)) {
    const width = widthOf(test);
    const isSame = shown.candidate.labelling === candidate.labelling;
    const ours = observedValue(
      isSame ? observed : observeProbe(shown.candidate, { test, feature, width }),
      shown.candidate,
    );
    if (!reproduces(ours, test.observed, width, shown))
      return { how: 'refused', cause: 'other-statistic', dataName, ours, theirs: test.observed };
  }
  const stated = designOf(test.settings)?.relabellings ?? Infinity;
  // Missing values can only lower the count, and covariates tell the samples of a group apart.
  if (
    stated < Infinity &&
    !data.model.covariates?.length &&
    !data.model.later?.length &&
    logLabellings(observed.compiled) > Math.log(stated) + 1e-6
  )
    return { how: 'refused', cause: 'other-design' };
  const { form, fold } = candidate;
  const tails = tailsFor(test, candidate, observed);
  if (!tails) return { how: 'refused', cause: fold === 'larger' ? 'absolute' : 'smaller' };
  // From the values alone, so that no order of samples or tests changes it.
  const seed = fingerprintData(0, data.response.toSorted()) % 2 ** 31;
  return {
    job: { test: data, form, fold, ...tails, standardError, seed },
    counted: countedIn(test),
    null:
      test.permuted.length > 0
        ? { sketch: sketchNull(test.permuted), precision: printedPrecision(test.permuted) }
        : undefined,
  };
}

/** Loads the data of these tests, and plans each one's work. Of features with one name, it takes the one that gives the test's value. */
export function taskPlanner(
  recognized: Recognized,
  indices: readonly number[],
  options: RawDataOptions,
): (test: FileTest) => Task | Outcome {
  const { raw } = recognized;
  const features = new Map(raw.read(indices).map((feature, at) => [indices[at], feature]));
  return (test) => {
    const plan = (feature: Feature): Task | Outcome => planTask(test, feature, recognized, options);
    const planned = plan(features.get(test.index) ?? '');
    if ('job' in planned || !recognized.shown || Number.isNaN(test.observed)) return planned;
    const others = raw
      .namesakes(test.index)
      .map(plan)
      .filter((each) => 'job' in each);
    return others.length === 1 ? others[0] : planned;
  };
}

/** Computes a test's p, unless the file's own permutations speak against it. Yields often. */
function* runTask({ job, counted, null: given }: Task): Generator<void, Outcome> {
  if (
    given &&
    distanceFrom(given.sketch, shuffledValues(job, job.test, job.seed + 1, given.precision)) > LARGEST_DISTANCE
  )
    return { how: 'refused', cause: 'other-null' };
  const computed = yield* computeP(job);
  if (!computed) return { how: 'refused', cause: 'no-agreement' };
  const share = (logP: number): number => Math.exp(logP) / (counted?.sides ?? 1);
  const upper = computed.logPUpper < 0 ? share(computed.logPUpper) : 1;
  if (counted && countDeviance(counted, share(computed.logPLower), upper) > LARGEST_DEVIANCE)
    return { how: 'refused', cause: 'ruled-out', logP: computed.logP };
  // The curve is in distances from the middle, and the file's null in the folded values.
  const shift = job.fold && typeof job.center === 'number' ? (job.fold === 'larger' ? job.center : -job.center) : 0;
  return shift === 0
    ? computed
    : { ...computed, curve: { ...computed.curve, x: computed.curve.x.map((x) => x + shift) } };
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
