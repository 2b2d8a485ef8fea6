import type { FitSettings } from './settings';

/** Single-precision arithmetic parts equal statistics by up to about a hundred of its steps. SciPy allows as many. */
const SINGLE_TOLERANCE = 100 * 2 ** -23;
/** The same error relative to the null's spread, for values whose type is lost because they were printed. */
const NOISE_TOLERANCE = 2e-5;
/** A continuous null has about nine times as many values in this wider band as in the narrow one. */
const WIDER_BAND = 10;
/** A smaller change of p is not worth a warning. */
const MATERIAL_CHANGE = 0.1;

/** How far below the statistic a value that is really equal to it can lie, for each cause. */
export interface TieWindows {
  readonly printed: number;
  readonly noise: number;
  readonly isSingle: boolean;
}

/** A whole number or a half is exact in single precision by nature, and so says nothing of its type. */
const isSinglePrecision = (value: number): boolean => Math.fround(value) === value && !Number.isInteger(value * 64);

/** `reach` is the null's spread, or the observed value's distance from its mean if that is larger. */
export function tieWindows(
  observed: number,
  reach: number,
  { rounding, statistic }: Pick<FitSettings, 'rounding' | 'statistic'>,
): TieWindows {
  const size = Math.abs(observed);
  // On the scale of −log10 p, an error counts relative to p.
  const oriented = (error: number): number => (statistic === 'p-value' ? Math.log10(1 + error / size) : error) || 0;
  const lastPlace = rounding
    ? Math.max(-rounding.decimals, Math.floor(Math.log10(size)) - rounding.digits + 1)
    : -Infinity;
  const isSingle = isSinglePrecision(observed);
  const noise = Math.max(
    Number.isFinite(reach) ? NOISE_TOLERANCE * reach : 0,
    isSingle ? oriented(SINGLE_TOLERANCE * size) : 0,
  );
  return { printed: oriented(0.5 * 10 ** lastPlace * (1 - 1e-9)), noise, isSingle };
}

export interface NearTies {
  readonly slack: number;
  readonly isUnclear: boolean;
}

/** How near values count as ties after all, given those just below the statistic and the counts so far. Where that is unclear, p errs upwards. */
export function findNearTies(
  within: (width: number) => Float64Array,
  { above, ties }: { above: number; ties: number },
  { printed, noise, isSingle }: TieWindows,
): NearTies | undefined {
  const isMaterial = ({ length }: Float64Array): boolean => length > MATERIAL_CHANGE * (above + ties + 1);
  // An observed value that the null holds exactly was not rounded.
  const rounded = within(ties === 0 ? printed : 0);
  // A value that the null repeats, and that rounds to the observed one, is the observed one.
  const distinct = new Set(rounded).size;
  if (distinct < rounded.length) return { slack: printed, isUnclear: distinct > 1 && isMaterial(rounded) };
  if (isMaterial(rounded)) return { slack: printed, isUnclear: true };
  const parted = within(noise);
  const isCluster = parted.length > (isSingle ? 0 : 1) && within(WIDER_BAND * noise).length < 2 * parted.length;
  return isCluster ? { slack: noise, isUnclear: !isSingle && isMaterial(parted) } : undefined;
}

/**
 * Settles unclear ties by how many values the tool, which had all the digits, found to reach the statistic. `lower` are the
 * unclear values below it, and `least` and `most` the counts without and with every value that rounds like it.
 * Returns how far below the statistic the ties reach.
 */
export function settleNearTies(
  statistic: number,
  lower: Float64Array,
  { least, most, reaching }: Readonly<Record<'least' | 'most' | 'reaching', number>>,
  isPrinted: boolean,
): number | undefined {
  if (reaching < least || reaching > most) return undefined;
  const left = lower.toSorted().subarray(0, most - reaching);
  if (left.length === 0) return Infinity;
  const nearest = left[left.length - 1];
  // Noise misleads the tool too, and a value that the null repeats may be a tie that the tool does not count.
  if (!isPrinted || lower.filter((value) => value === nearest).length > 1) return undefined;
  return (statistic - nearest) * (1 - 1e-9);
}
