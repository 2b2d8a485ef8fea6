import { LOWEST_LEVEL } from './levels';

/** A cut between two distinct values of the null. */
export interface Edge {
  /** How many values lie above it. */
  readonly rank: number;
  readonly value: number;
  readonly level: number;
}

/** The values between two edges, reduced to one nearly normal reading of how fast the quantiles rise with the level. */
export interface Block {
  readonly level: number;
  readonly width: number;
  readonly logSlope: number;
  readonly variance: number;
}

const FEWEST_IN_BLOCK = 3;
const FEWEST_BELOW = 2;
const BLOCK_WIDTH = 0.5;
/** However many values a block holds, it counts for no more than 500: at large B the body must not outvote the tail. */
const LEAST_VARIANCE = 0.002;
/**
 * A gap this much narrower than those around it is a tie, blurred by rounding or by a few missing samples.
 * The figure is not round, so that no gap of a lattice falls right on it.
 */
const TIE_SHARE = 0.1237;
const ROUNDING_SHARE = 1e-9;
/** The largest value lies on average at the level of this rank: exp(−Euler's constant). */
const RANK_OF_LARGEST = 0.56;
const LATTICE_GAPS = 8;

/** From the top down. Edges never split a tie, so that a tied value stands for the interval halfway to its neighbours. */
export function findEdges(sorted: Float64Array): Edge[] {
  const count = sorted.length;
  const noise = roundingNoise(sorted);
  let tiedAtTop = 1;
  while (tiedAtTop < count && gapAt(sorted, tiedAtTop) <= noise) tiedAtTop++;
  const edges = [toEdge(Math.max(RANK_OF_LARGEST, tiedAtTop / 2), sorted[count - 1], count)];
  const lastRank = Math.min(count - FEWEST_BELOW, rankAt(LOWEST_LEVEL + BLOCK_WIDTH, count));
  let rank = Math.max(tiedAtTop, FEWEST_IN_BLOCK);
  while (rank <= lastRank) {
    const gap = gapAt(sorted, rank);
    if (gap > noise && gap > TIE_SHARE * usualGap(sorted, rank)) {
      const edge = toEdge(rank, sorted[count - rank] - gap / 2, count);
      edges.push(edge);
      rank = Math.max(rank + FEWEST_IN_BLOCK, Math.round(rankAt(edge.level - BLOCK_WIDTH, count)));
    } else rank++;
  }
  return edges;
}

/** From the bottom up. Spacings of order statistics are independent and exponential, so their sum is nearly Gamma. */
export function toBlocks(edges: readonly Edge[], count: number): Block[] {
  return edges
    .slice(1)
    .map((lower, index) => {
      const upper = edges[index];
      const width = upper.level - lower.level;
      const widthVariance =
        1 / upper.rank - 1 / lower.rank + 1 / (count - lower.rank) - 1 / (count - upper.rank) + (2 * width) / count;
      const spacings = width ** 2 / widthVariance;
      return {
        level: lower.level + width / 2,
        width,
        logSlope: Math.log((upper.value - lower.value) / width) + 1 / (2 * spacings),
        variance: LEAST_VARIANCE + 1 / spacings + 1 / (2 * spacings ** 2),
      };
    })
    .reverse();
}

/** The smallest gap among the largest distinct values: the lattice's step there, and next to nothing in a continuous null. */
export function latticeStep(sorted: Float64Array): number {
  const noise = roundingNoise(sorted);
  const gaps: number[] = [];
  for (let rank = 1; rank < sorted.length && gaps.length < LATTICE_GAPS; rank++) {
    if (gapAt(sorted, rank) > noise) gaps.push(gapAt(sorted, rank));
  }
  return Math.min(...gaps);
}

function gapAt(sorted: Float64Array, rank: number): number {
  return sorted[sorted.length - rank] - sorted[sorted.length - rank - 1];
}

function usualGap(sorted: Float64Array, rank: number): number {
  const index = sorted.length - rank;
  const reach = Math.floor(Math.min(rank, index) * 0.6);
  return (sorted[index + reach] - sorted[index - 1 - reach]) / (2 * reach + 1);
}

/** Measured without the very largest values, which may be outliers of any size. */
function roundingNoise(sorted: Float64Array): number {
  const margin = Math.floor(sorted.length / 50);
  return ROUNDING_SHARE * (sorted[sorted.length - 1 - margin] - sorted[margin]);
}

function toEdge(rank: number, value: number, count: number): Edge {
  return { rank, value, level: Math.log((count - rank) / rank) };
}

function rankAt(level: number, count: number): number {
  return count / (1 + Math.exp(level));
}
