import { type Ranked, unlistedIn } from './ranked';

const ITERATIONS = 100;
const KNOTS = 100;
/** P-values are pooled in bins this narrow, so that a million cost no more than a few thousand. No bin straddles a knot. */
const BINS = 20 * KNOTS;

interface Bin {
  readonly p: number;
  readonly count: number;
  /** The current estimate of the density at `p`. */
  density: number;
}

/**
 * The share of true nulls as the value at 1 of the likeliest convex decreasing density (Langaas, Lindqvist & Ferkingstad 2005).
 * Such a density mixes the uniform one with triangles; each step mixes in the one that raises the likelihood fastest.
 */
export function convest(family: Ranked): number {
  const bins = pool(family);
  let share = 1;
  for (let i = 0; i < ITERATIONS; i++) {
    const knot = steepestKnot(bins);
    const weight = bestWeight(bins, knot);
    for (const bin of bins) bin.density += weight * (component(knot, bin.p) - bin.density);
    share += weight * (component(knot, 1) - share);
  }
  return share;
}

function pool(family: Ranked): Bin[] {
  const sums = new Float64Array(BINS + 1);
  const counts = new Float64Array(BINS + 1);
  const add = (p: number, times: number): void => {
    sums[Math.floor(p * BINS)] += times * p;
    counts[Math.floor(p * BINS)] += times;
  };
  for (const logP of family.sorted) add(Math.exp(logP), 1);
  add(Math.exp(family.rest), unlistedIn(family));
  return [...counts].flatMap((count, bin) => (count > 0 ? [{ p: sums[bin] / count, count, density: 1 }] : []));
}

/** The triangular density that ends at `knot`, or the uniform one for knot 0. */
function component(knot: number, p: number): number {
  return knot === 0 ? 1 : (2 * Math.max(0, knot - p)) / (knot * knot);
}

function steepestKnot(bins: readonly Bin[]): number {
  let best = 0;
  let steepest = bins.reduce((sum, bin) => sum + bin.count / bin.density, 0);
  let [next, weights, weightedP] = [0, 0, 0];
  for (let step = 1; step <= KNOTS; step++) {
    const knot = step / KNOTS;
    for (; next < bins.length && bins[next].p < knot; next++) {
      weights += bins[next].count / bins[next].density;
      weightedP += (bins[next].p * bins[next].count) / bins[next].density;
    }
    const slope = (2 * (knot * weights - weightedP)) / (knot * knot);
    if (slope > steepest) [best, steepest] = [knot, slope];
  }
  return best;
}

/** The log-likelihood is concave in the weight, so bisect on its slope. */
function bestWeight(bins: readonly Bin[], knot: number): number {
  let weight = 0;
  for (let step = 0.5; step > 1e-6; step /= 2) {
    let slope = 0;
    for (const { p, count, density } of bins) {
      const gain = component(knot, p) - density;
      slope += (count * gain) / (density + (weight + step) * gain);
    }
    if (slope > 0) weight += step;
  }
  return weight;
}
