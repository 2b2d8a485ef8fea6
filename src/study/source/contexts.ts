import type { StudyContext } from '../../engine/context';
import { designOf, type KnownDesign } from '../../engine/design';
import { measureTest } from '../../engine/measure-test';
import { METHODS } from '../../engine/methods';
import { type Lender, PoolLearner } from '../../engine/pooled/learn-pool';
import { distinctPermutations, type Repeats } from '../../engine/repeats/repeats';
import { type Dataset, forEachTest, type InputTest } from '../../formats/dataset';
import { resolveSettings } from '../settings/layers';
import { flatten, type LayerStack, nullFor, settingsLookup } from '../settings/test-settings';
import { fingerprintNull, fingerprintPlaces } from '../tables/fingerprint';
import { RepeatSurvey } from './repeat-survey';
import { nullSharer } from './shared-nulls';

type Largest = Pick<StudyContext, 'largestStatistic' | 'largestZ'>;

/** Stands for a context in the key of whatever was computed with it. */
export function contextKey(context: StudyContext): string {
  const { largestStatistic, largestZ, holdsMaxima, pools = {}, repeats = [], design } = context;
  return JSON.stringify([
    largestStatistic,
    largestZ,
    holdsMaxima,
    [pools['two-sided']?.key, pools.greater?.key, pools.less?.key],
    repeats.map(({ length, distinct, relabellings, enumeration }) => [
      length,
      fingerprintPlaces(distinct),
      relabellings,
      enumeration,
    ]),
    design,
  ]);
}

/** The same for all settings that put the tests on the same scale. */
function scaleKey(stack: LayerStack): string {
  const { twoSided, center, statistic, power, includeObserved, screen } = resolveSettings(flatten(stack));
  const alternatives = [stack.below.alternative, flatten({ ...stack, below: {} }).alternative];
  return JSON.stringify([alternatives, twoSided, center, statistic, power, includeObserved, screen]);
}

/** Offers each test's null to `learner`. It returns the null, valid during the visit only, if the learner took it. */
export function lenderFinder(
  stack: LayerStack,
  context: StudyContext,
  learner: PoolLearner,
): (test: InputTest) => Lender | undefined {
  const settingsOf = settingsLookup(stack);
  return (test) => {
    if (test.problem) return undefined;
    const settings = settingsOf(test);
    const { values } = distinctPermutations(nullFor(test, settings), context);
    const lender = { key: fingerprintNull(values), values, settings };
    return learner.add(lender) ? lender : undefined;
  };
}

/** What a test needs to know about the file's other tests. Each part is found when first needed, and once for each scale. */
export class Contexts {
  private survey: RepeatSurvey | undefined;
  private readonly largest = new Map<string, Largest>();
  private readonly pools = new Map<string, StudyContext['pools']>();

  constructor(private readonly dataset: Dataset) {}

  /** A full enumeration may well hold equal values in equal numbers, and is no sample. The user's word on that wins. */
  repeatsFor(stack: LayerStack): readonly Repeats[] {
    const layer = flatten(stack);
    if (layer.exact) return [];
    const survey = (this.survey ??= new RepeatSurvey(this.dataset));
    return layer.exact === false ? survey.repeats : survey.findingsFor(designOf(resolveSettings(layer))?.relabellings);
  }

  /** What the tool's record and the first nulls show of the design. */
  designFor(stack: LayerStack): KnownDesign | undefined {
    const { exact, statistic } = flatten(stack);
    return exact ? undefined : (this.survey ??= new RepeatSurvey(this.dataset)).design(statistic === 'p-value');
  }

  /** True if the table's tests have repeats that were not known, after which they must be fitted again. */
  findFurtherRepeats(table: Parameters<RepeatSurvey['extendTo']>[0]): boolean {
    const hasMore = this.survey?.extendTo(table) ?? false;
    if (hasMore) this.pools.clear();
    return hasMore;
  }

  for(stack: LayerStack): StudyContext {
    const { constraint, cap } = resolveSettings(flatten(stack));
    const scale = scaleKey(stack);
    const needsLargest = constraint === 'max' || cap === 'observed';
    if (needsLargest && !this.largest.has(scale)) this.largest.set(scale, this.measure(stack));
    if (this.lacksPools(stack)) this.learnPools(stack, this.findLenders(stack));
    return {
      ...(needsLargest && this.largest.get(scale)),
      holdsMaxima: this.dataset.info.familyWise,
      pools: this.borrows(stack) ? this.pools.get(scale) : undefined,
      repeats: this.repeatsFor(stack),
      design: this.designFor(stack),
    };
  }

  lacksPools(stack: LayerStack): boolean {
    return this.borrows(stack) && !this.pools.has(scaleKey(stack));
  }

  /** For a caller that has found the lenders itself, on several threads. */
  learnPools(stack: LayerStack, learner: PoolLearner): void {
    this.pools.set(scaleKey(stack), learner.finish());
  }

  /** Tests that share one null have nothing to lend each other. */
  private borrows(stack: LayerStack): boolean {
    const { method, exact } = resolveSettings(flatten(stack));
    return METHODS[method].needs === 'other-nulls' && !exact && !this.dataset.info.isShared;
  }

  private findLenders(stack: LayerStack): PoolLearner {
    const learner = new PoolLearner();
    forEachTest(this.dataset, lenderFinder(stack, { repeats: this.repeatsFor(stack) }, learner));
    return learner;
  }

  private measure(stack: LayerStack): Largest {
    const settingsOf = settingsLookup(stack);
    const share = nullSharer(this.dataset.info.isShared);
    let largestStatistic: number | undefined;
    let largestZ: number | undefined;
    forEachTest(this.dataset, (test) => {
      if (test.problem || test.permuted.length === 0) return;
      const settings = settingsOf(test);
      const { statistic, z } = measureTest(test.observed, nullFor(share(test), settings), settings);
      if (statistic > (largestStatistic ?? -Infinity)) largestStatistic = statistic;
      if (z > (largestZ ?? -Infinity)) largestZ = z;
    });
    return { largestStatistic, largestZ };
  }
}
