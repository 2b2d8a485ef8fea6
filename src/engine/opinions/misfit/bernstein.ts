import { type Gpd, gpdCdf, gpdLogSurvival } from '../../gpd';
import { nelderMead } from '../../numeric/nelder-mead';
import { logSumExp } from '../ratio-grid';
import { bentLoss, constrainedGpds } from './constrained-likelihood';

/** A GPD whose probabilities are bent by a smoothed histogram of their own (Beirlant, Maribe, Naveau & Verster 2017). */
export interface BernsteinGpd extends Gpd {
  /** The share of the excesses in each of the GPD's equally likely parts, from the threshold outwards. */
  readonly weights: readonly number[];
}

const DEGREE = 10;
/** The weights move in whole excesses, and can go round in a circle. */
const MOST_ROUNDS = 10;

function binomials(degree: number): number[] {
  const row = [1];
  for (let i = 1; i <= degree; i++) row.push((row[i - 1] * (degree - i + 1)) / i);
  return row;
}

function weightsUnder(y: Float64Array, { shape, scale }: Gpd): number[] {
  const counts = new Array<number>(DEGREE).fill(0);
  for (const excess of y) counts[Math.max(0, Math.ceil(DEGREE * gpdCdf(excess, shape, scale)) - 1)]++;
  return counts.map((count) => count / y.length);
}

/** The mixture of beta densities at F = 1 − S, by Horner's rule in S. */
function densityFactor(weights: readonly number[]): (logS: number) => number {
  const terms = binomials(DEGREE - 1).map((ways, j) => DEGREE * ways * weights[j]);
  return (logS) => {
    const survival = Math.exp(logS);
    let sum = 0;
    for (let j = 0, power = 1; j < DEGREE; j++, power *= 1 - survival) sum = sum * survival + terms[j] * power;
    return sum;
  };
}

/** Fits the weights and the GPD, which ends at or past `limit`, in turn. */
export function fitBernsteinGpd(y: Float64Array, limit: number): BernsteinGpd {
  const { start, at } = constrainedGpds(y, limit);
  let point = start;
  let weights = weightsUnder(y, at(...point));
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const [factor, earlier] = [densityFactor(weights), weights];
    point = nelderMead((stretch, logScale) => bentLoss(y, at(stretch, logScale), factor), point);
    weights = weightsUnder(y, at(...point));
    if (weights.every((weight, j) => weight === earlier[j])) break;
  }
  return { ...at(...point), weights };
}

/** Far out, the survival is the GPD's times this. */
export const correctionFactor = ({ weights }: BernsteinGpd): number => weights.length * weights[weights.length - 1];

/** Each beta law's tail is a binomial one, which can be summed in logarithms. */
export function bernsteinLogSurvival(excess: number, { shape, scale, weights }: BernsteinGpd): number {
  const logS = gpdLogSurvival(excess, shape, scale);
  const [degree, ways] = [weights.length, binomials(weights.length)];
  let outer = 0;
  return logSumExp(
    weights.toReversed().map((weight, j) => {
      outer += weight;
      return (j + 1) * logS + Math.log(outer * ways[j + 1] * (-Math.expm1(logS)) ** (degree - j - 1));
    }),
  );
}
