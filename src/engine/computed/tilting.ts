import { welchOf } from './plain-score';
import type { Sampler } from './sampler';
import type { NullSide, TailChances } from './tails';
import { Direction, type Tilt } from './tilt';
import { type Cover, type Stratum, TiltedDraws } from './tilted-draws';
import { halfLinesOf, type HalfPlane, type TwoClasses } from './two-classes';
import { welchCover } from './welch-cover';

const FIRST_DRAWS = 512;
const DRAWS_FOR_CURVE = 128;
/** Draws are so cheap that the standard error of ln p is brought down to this, even if less was asked for. */
const LARGEST_AIM = 0.04 * Math.LN10;
/**
 * No weight can exceed its stratum's bound. Draws go on until one of that weight would add at most this share to p, so that
 * heavy labellings which were never drawn cannot add much either.
 */
const LARGEST_SHARE = 1 / 25;

interface Pooled {
  readonly logP: number;
  readonly standardError: number;
  /** What one more draw of the largest possible weight would add to p. */
  readonly largestShare: number;
}

function pool(strata: readonly Stratum[]): Pooled {
  const logUnit = Math.max(...strata.map(({ logBound }) => logBound));
  let [p, variance, largest] = [0, 0, 0];
  for (const { logBound, draws, sum, squares } of strata) {
    const unit = Math.exp(logBound - logUnit) / draws;
    p += unit * sum;
    variance += unit * unit * Math.max(0, squares - (sum * sum) / draws);
    largest = Math.max(largest, unit);
  }
  return {
    logP: logUnit + Math.log(p),
    standardError: Math.sqrt(variance + largest * largest) / p,
    largestShare: largest / p,
  };
}

/** Importance sampling for one test. */
class Tilting {
  private readonly draws: TiltedDraws;
  private readonly directions = new Map<number, Direction>();
  private readonly squaresRange: number[];

  constructor(
    { arena, seats }: Sampler,
    private readonly classes: TwoClasses,
  ) {
    this.draws = new TiltedDraws(arena, classes, seats.logCount);
    this.squaresRange =
      classes.finish.kind === 'welch' ? [-1, 1].map((side) => side * new Direction(classes, 0, side).largest) : [];
  }

  /** For one point of the curve. Nothing if a tail is of a shape that tilts do not reach. */
  *strataAt(tails: readonly NullSide[], point: number, coarseness: number): Generator<void, Stratum[] | undefined> {
    const { finish } = this.classes;
    const covers: Cover[] = [];
    for (const { sign, cuts } of tails) {
      const cut = cuts[point];
      if (finish.kind === 'welch') {
        const tilts = yield* this.tiltsTo(welchCover(finish, this.squaresRange, sign, cut, coarseness));
        covers.push({ tilts, holds: (sum, squares) => sign * welchOf(finish, sum, squares) >= cut });
        continue;
      }
      const lines = halfLinesOf(finish, sign, cut);
      if (!lines) return undefined;
      for (const line of lines)
        covers.push({ tilts: yield* this.tiltsTo([line]), holds: (sum) => line.sign * sum >= line.least });
    }
    return covers.flatMap((cover) => cover.tilts.map((tilt) => this.draws.stratumOf(tilt, cover)));
  }

  /** Brings the draws up to `total`, shared out by the strata's bounds. */
  *estimate(strata: readonly Stratum[], total: number): Generator<void, Pooled> {
    const logUnit = Math.max(...strata.map(({ logBound }) => logBound));
    const bounds = strata.map(({ logBound }) => Math.exp(logBound - logUnit));
    const all = bounds.reduce((sum, bound) => sum + bound, 0);
    for (const [at, stratum] of strata.entries()) yield* this.draws.fill(stratum, 1 + (total * bounds[at]) / all);
    return pool(strata);
  }

  private *tiltsTo(planes: readonly HalfPlane[]): Generator<void, Tilt[]> {
    const tilts: Tilt[] = [];
    for (const { sign, slope, least } of planes) {
      const direction = (slope === 0 && this.directions.get(sign)) || new Direction(this.classes, sign, slope);
      if (slope === 0) this.directions.set(sign, direction);
      const tilt = yield* direction.tiltTo(least);
      if (tilt) tilts.push(tilt);
    }
    return tilts;
  }
}

/** For each unit of 1/variance, the draws that take about as long as splitting down to this depth does. */
const drawsLikeSplitting = (logP: number): number => 100 + 4 * logP * logP;

function* settle(tilting: Tilting, strata: readonly Stratum[], wanted: number): Generator<void, Pooled | undefined> {
  const aim = Math.min(wanted, LARGEST_AIM);
  const most = Math.min(1e4, drawsLikeSplitting(Math.max(...strata.map(({ logBound }) => logBound)))) / aim ** 2;
  for (let total = FIRST_DRAWS; ;) {
    const pooled = yield* tilting.estimate(strata, total);
    const shortfall = Math.max(pooled.largestShare / LARGEST_SHARE, (pooled.standardError / aim) ** 2);
    if (shortfall <= 1) return pooled;
    if (!(total < most))
      return pooled.largestShare <= LARGEST_SHARE && pooled.standardError <= wanted ? pooled : undefined;
    total = Math.min(most, total * (shortfall < 25 ? 1.1 * shortfall : 8));
  }
}

/**
 * Draws labellings near the observed value and weights them, until ln p has the standard error that was asked for.
 * Gives nothing where the weights are too uneven for that.
 */
export function* estimateByTilting(
  sampler: Sampler,
  classes: TwoClasses,
  tails: readonly NullSide[],
  wantedError: number,
): Generator<void, TailChances | undefined> {
  const tilting = new Tilting(sampler, classes);
  const last = tails[0].cuts.length - 1;
  const strata = yield* tilting.strataAt(tails, last, 1);
  const pooled = strata?.length ? yield* settle(tilting, strata, wantedError) : undefined;
  if (!pooled) return undefined;
  const logChances = [pooled.logP];
  for (let point = last - 1; point >= 0; point--) {
    const rough = yield* tilting.strataAt(tails, point, 3);
    const logP = rough?.length ? (yield* tilting.estimate(rough, DRAWS_FOR_CURVE)).logP : -Infinity;
    logChances.unshift(Math.max(logP, logChances[0]));
  }
  return { how: 'tilting', logChances, standardError: pooled.standardError };
}
