import { median } from '../numeric/sorted';
import type { Size } from './size';

/** Where the pool's nulls lie in one trait. Median and scaled MAD, so that a few unlike nulls move neither. */
interface TraitRange {
  readonly centre: number;
  readonly spread: number;
}

/** Logarithms. A null's length changes only their noise. */
type Traits<Value = number> = Readonly<Record<'scale' | 'kurtosis' | 'ties', Value>>;
export type TraitRanges = Traits<TraitRange>;

const MAD_OF_NORMAL = 0.6745;
/** Traits are logarithms, so differences of about 1% never count, however alike the other nulls are. */
const LEAST_SPREAD = 0.01;
/** Added to the chance of a tie, so that the few ties of a rounded null count for nothing. */
const NEGLIGIBLE_TIES = 0.01;
/** Values closer than this many units differ by rounding alone. */
const TIE_WIDTH = 1e-9;
/** In spreads. Borrowing only raises the p of a null that is narrower or lighter-tailed than the rest, so it is excluded later. */
const LEEWAY_BELOW = 0.5;
/** The odds of being unlike the pool when every trait is typical. A short null can differ much without showing it. */
const typicalOdds = (length: number): number => Math.max(0.02, (140 / length) ** 2);

export function traitsOf(sorted: Float64Array, { unit, kurtosis }: Size): Traits {
  const { length } = sorted;
  let tiedPairs = 0;
  for (let at = 1, run = 0; at < length; at++) {
    run = sorted[at] - sorted[at - 1] <= TIE_WIDTH * unit ? run + 1 : 0;
    tiedPairs += run;
  }
  const chanceOfTie = (2 * tiedPairs) / (length * (length - 1));
  return { scale: Math.log(unit), kurtosis: Math.log(kurtosis), ties: Math.log(NEGLIGIBLE_TIES + chanceOfTie) };
}

export function traitRanges(nulls: readonly Traits[]): TraitRanges {
  const rangeOf = (trait: keyof Traits): TraitRange => {
    const centre = median(nulls.map((traits) => traits[trait]));
    const deviation = median(nulls.map((traits) => Math.abs(traits[trait] - centre)));
    return { centre, spread: Math.max(LEAST_SPREAD, deviation / MAD_OF_NORMAL) };
  };
  return { scale: rangeOf('scale'), kurtosis: rangeOf('kurtosis'), ties: rangeOf('ties') };
}

/**
 * The weight, from 0 to 1, of taking a null to be of the pool's kind. The odds against grow as exp(z²), the square of a normal
 * likelihood ratio, since to borrow wrongly costs decades and to refuse wrongly only the gain.
 */
export function likenessOf(sorted: Float64Array, size: Size, ranges: TraitRanges): number {
  const traits = traitsOf(sorted, size);
  const z = (trait: keyof Traits): number => (traits[trait] - ranges[trait].centre) / ranges[trait].spread;
  const pastLeeway = (score: number): number => Math.max(0, score, -score - LEEWAY_BELOW);
  const squaredDistance = pastLeeway(z('scale')) ** 2 + pastLeeway(z('kurtosis')) ** 2 + z('ties') ** 2;
  return 1 / (1 + typicalOdds(sorted.length) * Math.exp(squaredDistance));
}
