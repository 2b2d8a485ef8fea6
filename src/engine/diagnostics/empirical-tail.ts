import { countBelow } from '../numeric/sorted';
import { type Curve, thinRanks } from './series';

const MOST_POINTS = 220;

/** Null values from `from` up, each with ln of the share of the null at or above it. The most extreme ones are all kept. */
export function empiricalTail(sorted: Float64Array, from: number): Curve {
  const count = sorted.length;
  const ranks = thinRanks(1, count - countBelow(sorted, from), MOST_POINTS);
  const x = [...new Set(ranks.map((rank) => sorted[count - rank]))].filter(Number.isFinite).reverse();
  return { x, y: x.map((value) => Math.log((count - countBelow(sorted, value)) / count)) };
}
