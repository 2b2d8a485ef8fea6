import { thinRanks, type Curve } from '../diagnostics/series';
import { countAbove } from '../numeric/sorted';
import type { ExaminedTest } from './examined-test';
import type { NotApplicable } from './types';

const FEWEST = 50;
const MOST_POINTS = 40;
const KERNEL_POWER = 0.6;

/** ln(X_i/X_(i+1)) for i = 1..count, at index i − 1, where X_1 is the largest value. */
export function logSpacings(sorted: Float64Array, count: number): Float64Array {
  const top = sorted.length - 1;
  return Float64Array.from({ length: count }, (_, i) => Math.log(sorted[top - i] / sorted[top - i - 1]));
}

/** Groeneboom, Lopuhaä and de Wolf's estimate from the top `count` values, with the biweight kernel. */
export function kernelShape(spacings: Float64Array, count: number): number {
  let [positivePart, first, second] = [0, 0, 0];
  for (let i = 1; i < count; i++) {
    const t = i / count;
    const kernel = (15 / 8) * (1 - t * t) ** 2;
    const slope = -7.5 * t * (1 - t * t);
    const powered = t ** KERNEL_POWER * spacings[i - 1];
    positivePart += t * kernel * spacings[i - 1];
    first += powered * kernel;
    second += powered * ((KERNEL_POWER + 1) * kernel + t * slope);
  }
  return positivePart - 1 + second / first;
}

/** Beirlant and Goegebeur's estimate: the slope of the generalized quantile plot. It reads `count` + 1 spacings. */
export function quantileShape(spacings: Float64Array, count: number): number {
  let hill = spacings[0];
  let sum = 0;
  for (let i = 1; i <= count; i++) {
    const nextHill = (i * hill) / (i + 1) + spacings[i];
    sum += (i + 1) * (spacings[i] + Math.log(hill / nextHill) - Math.log1p(1 / i) + 1 / i);
    hill = nextHill;
  }
  return sum / count;
}

/** An estimate of the shape against the number of exceedances, as far down as the values are positive. */
export function shapeCurve({ sorted, lowest }: ExaminedTest, estimate: typeof kernelShape): Curve | NotApplicable {
  const most = Math.min(Math.max(FEWEST, countAbove(sorted, lowest)), countAbove(sorted, 0) - 2);
  if (most < FEWEST) return { unavailable: `It takes logarithms, and needs at least ${FEWEST + 2} positive values.` };
  const spacings = logSpacings(sorted, most + 1);
  const x = thinRanks(FEWEST, most, MOST_POINTS);
  const y = x.map((count) => estimate(spacings, count));
  return y.every(Number.isFinite)
    ? { x, y }
    : { unavailable: 'The largest values are tied, and it takes the logarithm of their distance.' };
}
