import { thinRanks, type Band } from '../diagnostics/series';
import { gpdLogSurvival, type Gpd } from '../gpd';
import { countBelow } from '../numeric/sorted';
import { GOF_LEVEL } from '../gof/gof-test';
import { createRandom } from '../random';
import type { TrimmedHillPlot } from './types';

/** The far tail, for this check. */
const MOST_VALUES = 250;
const MOST_POINTS = 40;
const PATHS = 4000;
/** Any fixed seed will do: the band then depends on the number of exceedances alone. */
const SEED = 1;

/** Bladt, Albrecher and Beirlant's plot of −ln S, which is standard exponential under a right fit of any shape. */
export function trimmedHillPlot(y: Float64Array, { shape, scale }: Gpd): TrimmedHillPlot {
  const largest = y
    .slice(-MOST_VALUES)
    .reverse()
    .map((excess) => -gpdLogSurvival(excess, shape, scale));
  const path = trimmedMeans(largest, expectedOrder(largest.length, y.length));
  const band = simultaneousBand(largest.length, y.length);
  const curve = { x: band.x, y: band.x.map((rank) => path[rank - 1]) };
  return { curve, band, passes: curve.y.every((value, i) => value >= band.lower[i] && value <= band.upper[i]) };
}

/** The means of the `most` largest of `count` standard exponentials. */
export function expectedOrder(most: number, count: number): Float64Array {
  const means = new Float64Array(most);
  for (let rank = count, sum = 0; rank >= 1; rank--) {
    sum += 1 / rank;
    if (rank <= most) means[rank - 1] = sum;
  }
  return means;
}

/** T(b, k) at index b − 1: the sum of the b largest values over its expectation. */
export function trimmedMeans(descending: Float64Array, expected: Float64Array): Float64Array {
  let [sum, expectedSum] = [0, 0];
  return descending.map((value, i) => (sum += value) / (expectedSum += expected[i]));
}

/** The band that 95% of simulated paths never leave. */
function simultaneousBand(most: number, count: number): Band {
  const x = thinRanks(1, most, MOST_POINTS);
  const paths = simulatePaths(most, count);
  const columns = x.map((rank) => Float64Array.from(paths, (path) => path[rank - 1]).sort());
  const depths = Float64Array.from(paths, (path) =>
    Math.min(
      ...columns.map((column, i) => {
        const below = countBelow(column, path[x[i] - 1]);
        return Math.min(below, PATHS - 1 - below);
      }),
    ),
  ).sort();
  const depth = depths[Math.floor(GOF_LEVEL * PATHS)];
  return {
    x,
    lower: columns.map((column) => column[depth]),
    upper: columns.map((column) => column[PATHS - 1 - depth]),
  };
}

/** By Rényi's representation, the i-th largest exponential is Σ E_j/j over j ≥ i. The many small terms past `most` add up to a normal. */
function simulatePaths(most: number, count: number): Float64Array[] {
  const { exponential, normal } = createRandom(SEED);
  const expected = expectedOrder(most, count);
  const restMean = expected[most - 1] - 1 / most;
  const restDeviation = Math.sqrt(1 / (most + 0.5) - 1 / (count + 0.5));
  const values = new Float64Array(most);
  return Array.from({ length: PATHS }, () => {
    let value = restMean + restDeviation * normal();
    for (let rank = most; rank >= 1; rank--) values[rank - 1] = value += exponential() / rank;
    return trimmedMeans(values, expected);
  });
}
