import { largestSize } from './arithmetic';
import { shiftOfSum } from './load-sums';
import { type Finish, LEAST_SHARE_LEFT, type Score, type SumsScore } from './score';
import type { Seats } from './seats';
import type { NullSide } from './tails';

/** Weights that differ by less than this share of the largest are equal but for rounding. */
const SAME_WEIGHT = 1e-13;
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

/** A sum that is `base`, and the gain of each sample that is in its block's smaller class. */
export interface DrawnSum {
  readonly base: number;
  readonly gains: Float64Array;
}

/** A test whose labellings are draws of so many samples from each block, and whose score follows from one sum, or Welch's two. */
export interface TwoClasses {
  readonly sizes: readonly number[];
  readonly taken: readonly number[];
  readonly sums: readonly DrawnSum[];
  /** A ratio has one scale, and its total is what the other sums leave. */
  readonly finish: Exclude<Finish, { kind: 'regression' }>;
}

/** sign · first sum + slope · second sum ≥ least */
export interface HalfPlane {
  readonly sign: number;
  readonly slope: number;
  readonly least: number;
}

/** The exact chance of a half-line of one sum. */
export type SumLaw = (line: HalfPlane) => number;

const greatestDivisor = (a: number, b: number): number => (b === 0 ? a : greatestDivisor(b, a % b));

/** A step through a block's samples by which any run of them is spread over all, although they come sorted. */
function strideFor(size: number): number {
  let stride = Math.round(GOLDEN_RATIO * size);
  while (greatestDivisor(size, stride) > 1) stride++;
  return stride;
}

function drawnSum(score: SumsScore, sum: number, { order, classEnd, blockEnd }: Seats, count: number): DrawnSum {
  const [values, weights, shift] = [score.values[sum], score.weights[sum], shiftOfSum(score, sum)];
  const gains = new Float64Array(count);
  let [base, filled] = [0, 0];
  for (let start = 0; start < order.length; start = blockEnd[start]) {
    const size = blockEnd[start] - start;
    const [own, other] = [weights[order[classEnd[start] - 1]], weights[order[blockEnd[start] - 1]]];
    for (let at = 0, stride = strideFor(size); at < size; at++) {
      const value = values[order[start + ((at * stride) % size)]];
      base += other * value + shift - shift;
      if (classEnd[start] < blockEnd[start]) gains[filled++] = own * value + shift - (other * value + shift);
    }
  }
  return { base, gains };
}

/** As a covariate's sum is, if the covariate is constant within each block. */
function isFixed(weights: Float64Array, { order, blockEnd }: Seats): boolean {
  const slack = SAME_WEIGHT * largestSize(weights);
  return order.every((place, seat) => Math.abs(weights[place] - weights[order[blockEnd[seat] - 1]]) <= slack);
}

export function asTwoClasses(score: Score, seats: Seats): TwoClasses | undefined {
  if (score.kind !== 'sums' || score.finish.kind === 'regression') return undefined;
  const { order, classEnd, blockEnd } = seats;
  const sizes: number[] = [];
  const taken: number[] = [];
  for (let start = 0; start < order.length; start = blockEnd[start]) {
    if (classEnd[start] === blockEnd[start]) continue;
    if (classEnd[classEnd[start]] < blockEnd[start]) return undefined;
    sizes.push(blockEnd[start] - start);
    taken.push(classEnd[start] - start);
  }
  const { finish } = score;
  const count = sizes.reduce((sum, size) => sum + size, 0);
  if (count === 0) return undefined;
  const sums = score.values.map((_, sum) => drawnSum(score, sum, seats, count));
  if (finish.kind !== 'ratio') return { sizes, taken, sums, finish };
  if (finish.scales.length > 1 || !score.weights.slice(1).every((weights) => isFixed(weights, seats))) return undefined;
  const total = sums.slice(1).reduce((left, { base }) => left - base * base, finish.total);
  return total > LEAST_SHARE_LEFT * finish.total
    ? { sizes, taken, sums: [sums[0]], finish: { ...finish, total } }
    : undefined;
}

/** The disjoint stretches of one sum in which sign · score reaches the cut. Nothing if they are not half-lines. */
export function halfLinesOf(finish: TwoClasses['finish'], sign: number, cut: number): HalfPlane[] | undefined {
  if (finish.kind === 'sum') return [{ sign, slope: 0, least: cut }];
  if (finish.kind === 'welch') return undefined;
  const least = Math.sign(cut) * Math.sqrt((Math.abs(cut) * finish.total) / finish.scales[0]);
  if (finish.isSigned) return [{ sign, slope: 0, least }];
  if (sign < 0) return cut > 0 ? [] : undefined;
  return cut > 0 ? [1, -1].map((side) => ({ sign: side, slope: 0, least })) : [{ sign, slope: 0, least: -Infinity }];
}

/** ln of the chance to reach each point of the curve, for a score of one sum. */
export function logChancesByLaw(law: SumLaw, { finish }: TwoClasses, tails: readonly NullSide[]): number[] {
  const reaching = (sign: number, cut: number): number =>
    halfLinesOf(finish, sign, cut)?.reduce((chance, line) => chance + law(line), 0) ?? 1 - reaching(-sign, -cut);
  return Array.from(tails[0].cuts, (_, point) =>
    Math.log(tails.reduce((chance, { sign, cuts }) => chance + reaching(sign, cuts[point]), 0)),
  );
}
