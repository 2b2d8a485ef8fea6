import { ENOUGH_EXCEEDING, ownTail, type Tail } from '../calibrated/calibrate';
import { fitTailModel, logRiseAt, type TailModel } from '../calibrated/tail-model';
import { once } from '../numeric/kept';
import { likenessOf } from './likeness';
import type { Pool } from './pool';
import { pooledLevelAt, pooledReading } from './pooled-tail';
import { type Size, sizeOf } from './size';

export interface BorrowedTail extends Tail {
  /** The pooled tail's weight in the estimate, from 0 to 1. */
  readonly borrowed: number;
  /** The pooled tail alone, in this null's units. */
  pooledLevelAt(statistic: number): number;
}

interface Comparison {
  readonly model: TailModel;
  readonly size: Size;
  /** ln of how many times further this null rises to the reference level than the pooled tail does. */
  readonly gap: number;
  /** How uncertain that is on this null's side. */
  readonly ownVariance: number;
}

/** Models a null under the pool's prior, and measures it against the pooled tail. */
export function compareWithPool(
  sorted: Float64Array,
  { logPriors, reference }: Pick<Pool, 'logPriors' | 'reference'>,
): Comparison | undefined {
  const model = fitTailModel(sorted, ENOUGH_EXCEEDING, logPriors);
  if (!model) return undefined;
  const size = sizeOf(sorted);
  const pooledRise = size.unit * reference.value - model.anchor.value;
  if (!(pooledRise > 0 && reference.level > model.anchor.level)) return { model, size, gap: Infinity, ownVariance: 0 };
  const { mean, variance } = logRiseAt(model, reference.level);
  return { model, size, gap: mean - Math.log(pooledRise), ownVariance: variance };
}

/**
 * The mean of two tails, weighted by the null's likeness to the pool: the one that it has as a member, and the one
 * that it has by itself. No weight depends on the statistic, so p still falls as it grows.
 */
export function borrowTail(sorted: Float64Array, pool: Pool): BorrowedTail | undefined {
  return once(sorted, ['borrowed tail', pool.key], () => {
    const [alone, comparison] = [ownTail(sorted), compareWithPool(sorted, pool)];
    if (!alone || !comparison) return undefined;
    const member = tailAsMember(comparison, pool);
    const likeness = likenessOf(sorted, comparison.size, pool.traits);
    return {
      ...member,
      borrowed: likeness * member.borrowed,
      levelsAt(statistic) {
        const [like, unlike] = [member.levelsAt(statistic), alone.levelsAt(statistic)];
        return {
          estimate: mixLevels(like.estimate, unlike.estimate, likeness),
          bound: mixLevels(like.bound, unlike.bound, likeness),
        };
      },
      farthestLevelAt: (statistic) =>
        mixLevels(member.farthestLevelAt(statistic), alone.farthestLevelAt(statistic), likeness),
    };
  });
}

/** Averages the odds, not their logarithms, so that no pool can take p below 1 − likeness times the null's own. */
function mixLevels(like: number, unlike: number, likeness: number): number {
  if (likeness === 0) return unlike;
  const [first, second] = [Math.log(likeness) - like, Math.log1p(-likeness) - unlike];
  return -Math.max(first, second) - Math.log1p(Math.exp(-Math.abs(first - second)));
}

/** With the others' prior over the laws, their scale if they share one, and their pooled tail as far as the nulls agree with it. */
function tailAsMember({ model, size, gap, ownVariance }: Comparison, pool: Pool): BorrowedTail {
  const trust = 1 - 1 / pool.independent;
  const borrowed = (trust * ownVariance) / (ownVariance + pool.gapVariance + gap ** 2);
  // A null that came out too wide by chance makes the statistic look too small by as much.
  const stretch = Math.exp(trust * scaleError(size, pool));
  const own = pooledReading(model);
  const pooled = (statistic: number): number =>
    pooledLevelAt(pool.tail, (stretch * statistic - model.halfStep) / size.unit);
  return {
    borrowed,
    pooledLevelAt: pooled,
    levelsAt(statistic) {
      const { estimate, bound } = own.levelsAt(stretch * statistic);
      return { estimate: borrowed > 0 ? blend(estimate, pooled(statistic), borrowed) : estimate, bound };
    },
    farthestLevelAt: (statistic) => own.farthestLevelAt(stretch * statistic),
  };
}

/** The part of ln(unit) that is probably sampling error, judged by the other nulls. */
function scaleError({ unit, unitVariance }: Size, { logUnit }: Pool): number {
  return ((Math.log(unit) - logUnit.mean) * unitVariance) / (unitVariance + logUnit.variance) || 0;
}

/** A harmonic mean, so that a tail which all but ends cannot carry the estimate away. Levels under 1 are left to the count. */
function blend(own: number, pooled: number, weight: number): number {
  return own <= 1 ? own : 1 / ((1 - weight) / own + weight / Math.max(1, pooled));
}
