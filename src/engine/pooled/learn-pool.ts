import { findEdges, toBlocks } from '../calibrated/blocks';
import { canBeModelled } from '../calibrated/tail-model';
import { FEWEST_PERMUTATIONS_TO_FIT } from '../empirical';
import { NullSample, type Sampled } from '../null-sample';
import { mean, median } from '../numeric/sorted';
import { type Orientation, orientedNullOf, orientInOrder, possibleSides } from '../orient';
import type { Alternative } from '../settings';
import { compareWithPool } from './borrow';
import { countIndependent } from './independence';
import { learnPrior } from './learn-prior';
import { traitRanges, traitsOf } from './likeness';
import type { Pool, Pools } from './pool';
import { fitPooledTail, pooledValueAt } from './pooled-tail';
import { sizeOf } from './size';

/** A null as the pool takes it. */
export interface Lender {
  /** A hash of the values. */
  readonly key: number;
  readonly values: Float64Array;
  readonly settings: Orientation;
}

export const FEWEST_TO_POOL = 20;
const FEWEST_INDEPENDENT = 2;
const MOST_NULLS = 300;
const MOST_VALUES = 4e6;
/** A longer null lends its first values only, so that the sample always has room for 40. */
const LONGEST_NULL = 100_000;
const MOST_ROUNDS = 40;
/** Correlated nulls repeat each other's shape less than they do each other's large values. */
const ROUNDS_AN_INDEPENDENT_NULL = 2;
/** With more rounds for few nulls, the prior would learn each one's noise. */
const NULLS_A_ROUND = 4;
const LEAST_UNLIKE_SHARE = 0.02;
const COMPARED_NULLS = 64;
/** Tails are compared at a p this many times below 1/B. */
const REFERENCE_DEPTH = 100;
const MEDIAN_SQUARE_OF_NORMAL = 0.455;

/** Takes a study's nulls one at a time, and never its observed values. */
export class PoolLearner {
  private readonly samples = new Map<Alternative, NullSample<Orientation>>();

  /** False if the null has no part in the result. Another learner that is given only the others comes to the same pools. */
  add({ key, values, settings }: Lender): boolean {
    if (values.length < FEWEST_PERMUTATIONS_TO_FIT) return false;
    const taken = possibleSides(settings).map((side) => {
      const sample = this.samples.get(side) ?? new NullSample(MOST_NULLS, MOST_VALUES);
      this.samples.set(side, sample);
      return sample.offer(key, values.subarray(0, LONGEST_NULL), settings);
    });
    return taken.includes(true);
  }

  finish(): Pools {
    return Object.fromEntries([...this.samples].map(([side, { members }]) => [side, learnPool(members, side)]));
  }
}

function learnPool(members: readonly Sampled<Orientation>[], side: Alternative): Pool | undefined {
  const nulls = members.flatMap(({ values, extra: settings }) => {
    const sorted = orientedNullOf(values, side, settings);
    if (sorted.length < FEWEST_PERMUTATIONS_TO_FIT || !Number.isFinite(sorted[sorted.length - 1] - sorted[0]))
      return [];
    const blocks = toBlocks(findEdges(sorted), sorted.length);
    if (!canBeModelled(blocks)) return [];
    return [{ sorted, blocks, ...sizeOf(sorted), inOrder: orientInOrder(values, side, settings) }];
  });
  if (nulls.length < FEWEST_TO_POOL) return undefined;
  const independent = countIndependent(nulls);
  if (independent < FEWEST_INDEPENDENT) return undefined;
  const tail = fitPooledTail(nulls.map(({ sorted, unit }) => sorted.map((value) => value / unit)));
  if (!tail) return undefined;
  const rounds = Math.min(MOST_ROUNDS, nulls.length / NULLS_A_ROUND, ROUNDS_AN_INDEPENDENT_NULL * (independent - 1));
  const unlike = Math.max(LEAST_UNLIKE_SHARE, 1 / (2 * independent));
  const logPriors = learnPrior(
    nulls.map(({ blocks }) => blocks),
    rounds,
    unlike,
  );
  const meanLogUnit = mean(nulls.map(({ unit }) => Math.log(unit)));
  const excess = mean(nulls.map(({ unit, unitVariance }) => (Math.log(unit) - meanLogUnit) ** 2 - unitVariance));
  const level = Math.log(REFERENCE_DEPTH * Math.max(...nulls.map(({ sorted }) => sorted.length)));
  const reference = { level, value: pooledValueAt(tail, level) };
  const gaps = nulls
    .slice(0, COMPARED_NULLS)
    .map(({ sorted }) => compareWithPool(sorted, { logPriors, reference })?.gap ?? Infinity);
  return {
    key: members.reduce((sum, { key }) => (sum + (key % 2 ** 52)) % 2 ** 52, 0),
    nulls: nulls.length,
    independent,
    logPriors,
    logUnit: { mean: meanLogUnit, variance: Math.max(0, excess) },
    traits: traitRanges(nulls.map((each) => traitsOf(each.sorted, each))),
    tail,
    reference,
    gapVariance: median(gaps.map((gap) => gap ** 2)) / MEDIAN_SQUARE_OF_NORMAL,
  };
}
