import { type KnownDesign, logMostSplits, type Split } from './design';
import { classSizes, pairsAmong, pairsWithin, tieGroups } from './repeats/partition';

/** Enough to show a null's shape. */
const SHAPE_VALUES = 2000;
/** With this many equal pairs due, a third as many happen in under one null in a hundred. */
const FEWEST_PAIRS_DUE = 7;

/**
 * Whether a null is piled up at 0 with a long tail, as those of F, χ² and |t| are. A statistic that tells two equal groups
 * apart has a symmetric null, or as a ratio one that is symmetric in its logarithm.
 */
function looksLikeSizes(permuted: Float64Array): boolean {
  const values = permuted.subarray(0, SHAPE_VALUES).filter((value) => !Number.isNaN(value));
  if (values.length < 99 || values.some((value) => value < 0)) return false;
  values.sort();
  const [low, middle, high] = [0.1, 0.5, 0.9].map((share) => values[Math.floor(share * values.length)]);
  return (
    low > 0 &&
    low < 0.28 * middle &&
    high - middle > 1.3 * (middle - low) &&
    Math.log(middle / low) > 1.3 * Math.log(high / middle)
  );
}

/** A term with one degree of freedom may be a number, which unlike a few groups hardly ever repeats a value. */
function repeatsTooRarely(permuted: Float64Array, split: Split): boolean {
  const due = pairsAmong(permuted.length) / Math.exp(logMostSplits(split));
  return due >= FEWEST_PAIRS_DUE && pairsWithin(classSizes(tieGroups(permuted))) < due / 3;
}

/** What a tool recorded of its design, checked and completed by a few of its nulls. */
export function knownDesign(recorded: KnownDesign, nulls: readonly Float64Array[], arePValues: boolean): KnownDesign {
  const { split, ignoresGroupNames } = recorded;
  return {
    ...recorded,
    split: split && nulls.some((values) => repeatsTooRarely(values, split)) ? undefined : split,
    ignoresGroupNames: ignoresGroupNames ?? (!arePValues && nulls.length > 0 && nulls.every(looksLikeSizes)),
  };
}
