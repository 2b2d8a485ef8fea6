import type { HalfPlane, TwoClasses } from './two-classes';

/** Of all the gains' sizes. Gains that lie closer are tied, as far as a tilt is concerned. */
const LEAST_GAP = 1e-11;
/** The tilted mean may miss its mark by this share of the spread, and of the way to the largest sum. Any tilt is unbiased. */
const CLOSE_ENOUGH = 0.15;
const MOST_STEPS = 60;

/** The labellings' law, tilted by exp(θ · sum) until a half-plane is no longer rare. */
export interface Tilt extends HalfPlane {
  readonly theta: number;
  /** Each sample's chance to be drawn, before the draw is held to its size. */
  readonly chances: Float64Array;
  /** ln of the weight of a draw on the half-plane's edge, but for the chance of its size and the number of labellings. */
  readonly logWeight: number;
}

/**
 * One direction in the plane of the sums. All is reckoned from the largest sum down, and each sample from the last one that
 * this sum takes of its block, so that no tilt is too steep for the arithmetic.
 */
export class Direction {
  readonly largest: number;
  private readonly offsets: Float64Array;
  /** The least that a labelling can fall short of the largest sum, or less. */
  private readonly gap: number;
  private readonly decays: Float64Array;
  /** For each block, the odds of a sample at offset 0. */
  private readonly odds: number[];
  private shortfall = 0;
  private variance = 0;

  constructor(
    private readonly classes: TwoClasses,
    private readonly sign: number,
    private readonly slope: number,
  ) {
    const { sizes, taken, sums } = classes;
    const [first, second = first] = sums;
    const { length } = first.gains;
    const offsets = (this.offsets = new Float64Array(length));
    const sorted = (this.decays = new Float64Array(length));
    let largest = sign * first.base + slope * second.base;
    let scale = 0;
    for (let at = 0; at < length; at++)
      scale += Math.abs((sorted[at] = offsets[at] = sign * first.gains[at] + slope * second.gains[at]));
    let gap = Infinity;
    for (let block = 0, start = 0; block < sizes.length; start += sizes[block++]) {
      const end = start + sizes[block];
      if (sizes[block] > 2) sorted.subarray(start, end).sort();
      else if (sorted[start] > sorted[start + 1])
        [sorted[start], sorted[start + 1]] = [sorted[start + 1], sorted[start]];
      const lastTaken = end - taken[block];
      const middle = (sorted[lastTaken - 1] + sorted[lastTaken]) / 2;
      for (let at = lastTaken; at < end; at++) largest += sorted[at];
      for (let at = start; at < end; at++) {
        const distance = Math.abs((offsets[at] -= middle));
        if (distance > LEAST_GAP * scale && distance < gap) gap = distance;
      }
    }
    this.largest = largest;
    this.gap = gap;
    this.odds = sizes.map((size, block) => taken[block] / (size - taken[block]));
  }

  /** Nothing if no labelling reaches `least`. */
  *tiltTo(least: number): Generator<void, Tilt | undefined> {
    if (!(least <= this.largest)) return undefined;
    // At the largest sum itself, the tilt would have to be infinite.
    const mark = Math.max(this.largest - least, this.gap / 5);
    let [theta, low, high] = [0, 0, Infinity];
    for (let step = 0; step < MOST_STEPS; step++) {
      this.measure(theta);
      const { shortfall, variance } = this;
      if (shortfall <= mark && theta === 0) break;
      if (Math.abs(shortfall - mark) <= CLOSE_ENOUGH * Math.min(mark, Math.sqrt(variance))) break;
      if (shortfall > mark) low = theta;
      else high = theta;
      // Newton's step for the shortfall's logarithm, which is nearly linear far out.
      const next = theta + (shortfall * Math.log(shortfall / mark)) / variance;
      theta = next > low && next < high ? next : high < Infinity ? Math.sqrt(high * (low || high / 16)) : 2 * low;
      yield;
    }
    return this.tiltBy(theta, Math.max(least, -Number.MAX_VALUE / 4));
  }

  /** Sets a block's decays and odds, so that its chances add up to the number that is taken. */
  private balance(block: number, start: number, theta: number): void {
    const { offsets, decays, classes } = this;
    const end = start + classes.sizes[block];
    for (let at = start; at < end; at++) decays[at] = theta > 0 ? Math.exp(-theta * Math.abs(offsets[at])) : 1;
    if (end - start === 2) return;
    for (let step = 0; step < MOST_STEPS; step++) {
      const odds = this.odds[block];
      let [excess, spread] = [-classes.taken[block], 0];
      for (let at = start; at < end; at++) {
        const chance = chanceOf(offsets[at], decays[at], odds);
        excess += chance;
        spread += chance * (1 - chance);
      }
      if (spread < 1e-6 || Math.abs(excess) < 0.02 * Math.min(spread, Math.sqrt(spread))) return;
      this.odds[block] *= Math.exp(Math.max(-1.5, Math.min(1.5, -excess / spread)));
    }
  }

  /** The mean shortfall from the largest sum, and how fast it falls with θ. */
  private measure(theta: number): void {
    const { offsets, decays } = this;
    const { sizes } = this.classes;
    this.shortfall = this.variance = 0;
    for (let block = 0, start = 0; block < sizes.length; start += sizes[block++]) {
      // Independent draws stand in for those of a fixed size, under a tilt that is steeper by this. For a pair that is exact.
      const steeper = sizes[block] / (sizes[block] - 1);
      this.balance(block, start, steeper * theta);
      const odds = this.odds[block];
      let [shortfall, spread, lean, squares] = [0, 0, 0, 0];
      for (let at = start; at < start + sizes[block]; at++) {
        const offset = offsets[at];
        const astray = offset > 0 ? decays[at] / (decays[at] + odds) : chanceOf(offset, decays[at], odds);
        const variance = astray * (1 - astray);
        shortfall += astray * Math.abs(offset);
        spread += variance;
        lean += variance * offset;
        squares += variance * offset * offset;
      }
      this.shortfall += shortfall;
      if (spread > 0) this.variance += steeper * Math.max(0, squares - (lean * lean) / spread);
    }
  }

  private tiltBy(theta: number, least: number): Tilt {
    const { offsets, decays, sign, slope } = this;
    const { sizes, taken } = this.classes;
    const chances = new Float64Array(offsets.length);
    let logWeight = theta * (this.largest - least);
    let product = 1;
    for (let block = 0, start = 0; block < sizes.length; start += sizes[block++]) {
      this.balance(block, start, theta);
      const odds = this.odds[block];
      logWeight -= taken[block] * Math.log(odds);
      for (let at = start; at < start + sizes[block]; at++) {
        chances[at] = chanceOf(offsets[at], decays[at], odds);
        product *= offsets[at] > 0 ? decays[at] + odds : 1 + odds * decays[at];
        if (product > 1e100 || product < 1e-100) [logWeight, product] = [logWeight + Math.log(product), 1];
      }
    }
    return { sign, slope, least, theta, chances, logWeight: logWeight + Math.log(product) };
  }
}

/** The logistic function of ln odds + θ · offset, from decay = exp(−θ · |offset|). */
function chanceOf(offset: number, decay: number, odds: number): number {
  return offset > 0 ? odds / (decay + odds) : (odds * decay) / (1 + odds * decay);
}
