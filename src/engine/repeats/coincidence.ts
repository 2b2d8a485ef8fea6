import { innerProduct } from '../computed/arithmetic';
import { countAbove, countBelow } from '../numeric/sorted';
import { classSizes, pairsAmong, pairsWithin, tieGroups } from './partition';

/**
 * The chance that two different permutations give the same value in all of these nulls, as tied counts do.
 * A null is evidence only as far as it is no copy, rescaling or square of one before it.
 */
export function chanceOfCoincidence(nulls: readonly Float64Array[]): number {
  const earlier: Float64Array[] = [];
  let chance = 1;
  for (const values of nulls) {
    const groups = tieGroups(values);
    const tieChance = (1 + pairsWithin(classSizes(groups))) / pairsAmong(values.length);
    const ranks = standardRanks(Float64Array.from(groups));
    const views = [ranks, standardRanks(ranks.map(Math.abs))];
    const likeness = Math.max(0, ...views.flatMap((view) => earlier.map((other) => innerProduct(view, other) ** 2)));
    // Correlation catches only part of the dependence, so all nulls but the first count for half at most.
    chance *= Math.min(1, tieChance) ** (earlier.length === 0 ? 1 : Math.max(0, 0.5 - 0.6 * likeness));
    earlier.push(...views);
  }
  return chance;
}

/** Mid-ranks with mean 0 and length 1, whose dot product is Spearman's correlation. */
export function standardRanks(values: Float64Array): Float64Array {
  const sorted = values.toSorted();
  const ranks = values.map((value) => countBelow(sorted, value) - countAbove(sorted, value));
  const length = Math.sqrt(innerProduct(ranks, ranks)) || 1;
  return ranks.map((rank) => rank / length);
}
