import type { Model } from './model';
import { COUNTER_STEP, randomBits, roughlyBelow } from './random-bits';

/**
 * What a labelling must reach. Each bears a uniform tie-breaker, and one whose score equals the level's is in only if its
 * tie-breaker lies below `tieShare`. Without that, ranks and sparse data would stall on a score that many labellings share.
 */
export interface Level {
  readonly score: number;
  readonly tieShare: number;
}

/** Moves labellings by random swaps that keep to a level, so that all labellings above it stay equally likely. */
export class Walker {
  /** Swaps of unequal values so far. */
  tried = 0;
  accepted = 0;

  /** `sign` is −1 for the lower tail, whose scores are negated throughout. */
  constructor(
    private readonly model: Model,
    private readonly sign: number,
  ) {}

  /** Changes `values` in place and gives their new score. */
  walk(values: Float64Array, level: Level, steps: number, counter: number): number {
    const { sign } = this;
    const { tracker } = this.model;
    const { movers, groupEnd, blockEnd } = this.model.seating;
    const least = level.score;
    let score = sign * tracker.reset(values);
    let tried = 0;
    let accepted = 0;
    for (let step = 0; step < steps; step++) {
      counter = (counter + COUNTER_STEP) | 0;
      const bits = randomBits(counter);
      const here = movers[roughlyBelow(movers.length, bits >>> 16)];
      const there = groupEnd[here] + roughlyBelow(blockEnd[here] - groupEnd[here], bits & 0xffff);
      const leaving = values[here];
      const coming = values[there];
      if (leaving === coming) continue;
      tried++;
      const next = sign * tracker.trySwap(here, there, leaving, coming);
      if (next < least) continue;
      // The tie-breaker is drawn only after the walk, so a step down onto the level is taken with its chance of being in.
      if (next === least && score > least && (randomBits(~counter) >>> 0) / 0x100000000 >= level.tieShare) continue;
      tracker.accept();
      values[here] = coming;
      values[there] = leaving;
      score = next;
      accepted++;
    }
    this.tried += tried;
    this.accepted += accepted;
    return score;
  }
}
