import { correlationOf, deviationOf, meanOf, quantileOf, shareOf } from './values';

/** Any few observed values may be hits, so it takes this many to show a pattern. */
const FEWEST_TESTS = 8;
/** Median distances from the null's centre, in its standard deviations, beyond those of studies with strong effects. */
const WIDE = { bothSides: 8, standardized: 15, oneSide: 50 } as const;
/** Such distances are common, and call for a question only where another column fits. */
const SUSPECT = 2.5;
const SHIFTED = 20;
/** A mean or a correlation needs some 100,000 samples to get this far. */
const UNREACHABLE = 300;
/** The maximum of some hundred normal values, in standard deviations. */
const TYPICAL_MAXIMUM = 3;

/** What a null shows of its statistic's scale. */
export interface NullScale {
  readonly values: Float64Array;
  readonly centre: number;
  readonly spread: number;
  readonly isOfMaxima: boolean;
}

/** A value that may be a test's observed one, with that test's null. */
export interface Placed {
  readonly value: number;
  readonly scale: NullScale;
  /** The file's own p-value. */
  readonly p?: number;
}

/** `sizes`: the null holds absolute values of a signed statistic. */
export function scaleOf(values: Float64Array, holds: 'values' | 'sizes' | 'maxima'): NullScale {
  if (holds === 'values')
    return { values, centre: quantileOf(values, 0.5), spread: deviationOf(values), isOfMaxima: false };
  const size = Math.sqrt(meanOf(values.map((value) => value ** 2)));
  const isOfMaxima = holds === 'maxima';
  return { values, centre: 0, spread: isOfMaxima ? size / TYPICAL_MAXIMUM : size, isOfMaxima };
}

const scoreOf = ({ value, scale }: Placed): number => (value - scale.centre) / scale.spread;
const distanceOf = (test: Placed): number => Math.abs(scoreOf(test));
const typicalDistance = (tests: readonly Placed[]): number => quantileOf(tests.map(distanceOf), 0.5);

/** The share of the null that is no further from its centre. Without an effect it is uniform, or larger with ties. */
function depthOf({ value, scale: { values, centre } }: Placed): number {
  const distance = Math.abs(value - centre);
  let count = 0;
  for (let at = 0; at < values.length; at++) if (Math.abs(values[at] - centre) <= distance) count++;
  return count / values.length;
}

/** As the nulls of t and z are, on whose scale any other column would have been divided by its standard error. */
const isStandardized = (tests: readonly Placed[]): boolean =>
  shareOf(tests, ({ scale: { centre, spread } }) => Math.abs(centre) < 0.5 && spread > 0.75 && spread < 1.5) >= 0.8;

/** Hits keep clear of the null's centre, while noise on any scale comes ever closer to it the more tests there are. */
const reachesCentre = (tests: readonly Placed[]): boolean =>
  Math.min(...tests.map(distanceOf)) < typicalDistance(tests) * Math.min(1 / 3, 4 / tests.length);

/** The file's own p-values are small wherever the null says that they should be. */
function isBorneOut(tests: readonly Placed[]): boolean {
  const extreme = tests.filter((test) => test.p !== undefined && distanceOf(test) > 4);
  return extreme.length > 0 && shareOf(extreme, ({ p = 1 }) => p <= 0.05) >= 0.9;
}

function isAgainstPValues(tests: readonly Placed[]): boolean {
  if (!tests.some(({ value }) => Math.abs(value) > 1)) return false;
  if (!tests.every(({ scale }) => scale.values.every((value) => value >= 0 && value <= 1))) return false;
  const all = tests.flatMap(({ scale }) => [...scale.values]);
  const fills = (quarter: number): boolean => shareOf(all, (p) => p < 1 && Math.ceil(4 * p) === quarter) >= 0.15;
  return all.length >= 100 && new Set(all).size >= 50 && [1, 2, 3, 4].every(fills);
}

function isTooWide(tests: readonly Placed[]): boolean {
  const isOnBothSides = [1, -1].every((side) => shareOf(tests, (test) => side * scoreOf(test) > SUSPECT) >= 0.15);
  const limit = !isOnBothSides ? WIDE.oneSide : isStandardized(tests) ? WIDE.standardized : WIDE.bothSides;
  return typicalDistance(tests) > limit && reachesCentre(tests);
}

/** Effects differ in size, while an offset moves all tests alike. */
function isShifted(tests: readonly Placed[]): boolean {
  const offsets = Float64Array.from(tests, ({ value, scale }) => value - scale.centre);
  return typicalDistance(tests) > SHIFTED && deviationOf(offsets) < 2 * meanOf(tests.map(({ scale }) => scale.spread));
}

/** A skewed or heavy-tailed statistic can go any distance, so only a null with two short tails counts. */
function isUnreachable(test: Placed): boolean {
  const { values, centre, spread } = test.scale;
  if (!(distanceOf(test) > UNREACHABLE)) return false;
  const tails = [centre - quantileOf(values, 0.05), quantileOf(values, 0.95) - centre];
  return Math.min(...tails) > 1.3 * spread;
}

/** No effect draws tests towards their null's centre. Strongly correlated ones may all lie there by chance. */
function isTooNarrow(tests: readonly Placed[]): boolean {
  if (tests[0].scale.isOfMaxima || shareOf(tests, (test) => depthOf(test) < 0.2) < 0.9) return false;
  const correlations = tests
    .slice(1)
    .map(({ scale }, at) => (scale === tests[at].scale ? 0 : correlationOf(scale.values, tests[at].scale.values)));
  return meanOf(correlations.map(Math.abs)) < 0.5;
}

export type Misfit = 'p-values' | 'outside' | 'inside';

/** How values are plainly another quantity than their nulls, if they are. */
export function misfitOf(tests: readonly Placed[]): Misfit | undefined {
  if (isAgainstPValues(tests)) return 'p-values';
  if (shareOf(tests, isUnreachable) > 0.5) return 'outside';
  if (tests.length < FEWEST_TESTS) return undefined;
  if (isTooNarrow(tests)) return 'inside';
  return (isTooWide(tests) || isShifted(tests)) && !isBorneOut(tests) ? 'outside' : undefined;
}

/**
 * Whether the observed values are the rival's in units of the null's spread, as t is the estimate's.
 * That shows in hits too, although a true effect widens the null of an estimate.
 */
function standardizes(observed: readonly Placed[], rival: readonly Placed[]): boolean {
  // Near 0, any two columns agree.
  const telling = [...observed.keys()].filter((at) => Math.abs(observed[at].value) > 0.5);
  const isFew = telling.length < 3;
  if (telling.length < observed.length / 3 || isStandardized(observed)) return false;
  if (isFew && typicalDistance(observed) < SUSPECT) return false;
  const agrees = (at: number): boolean => {
    const { value, scale } = observed[at];
    const [size, score] = [Math.abs(value), Math.sign(value) * scoreOf(rival[at])];
    const factor = (isFew ? 1.05 : 1.15) + 2 / Math.sqrt(scale.values.length);
    return score < size * factor && score * factor > size / Math.hypot(1, size / (isFew ? 8 : 4));
  };
  return (
    shareOf(telling, agrees) >= 0.8 &&
    shareOf(observed, ({ scale }) => Math.abs(scale.centre) < scale.spread / 4) >= 0.8
  );
}

/** Two statistics of the same tests put them in much the same order. */
function isConcordant(observed: readonly Placed[], rival: readonly Placed[]): boolean {
  const pairs = observed.flatMap(({ value }, i) =>
    observed.slice(0, i).map((other, j) => (value - other.value) * (rival[i].value - rival[j].value)),
  );
  return shareOf(pairs, (product) => product >= 0) >= 0.75;
}

/** As the statistics of a study with few effects lie in their nulls. */
function liesWithin(tests: readonly Placed[]): boolean {
  const isImpossible = ({ value, scale }: Placed): boolean =>
    value < 0 && scale.centre > 0 && scale.values.every((other) => other >= 0);
  const distance = typicalDistance(tests);
  const isAround = [1, -1].every((side) => shareOf(tests, (test) => side * scoreOf(test) > 0) >= 0.2);
  return (
    isAround && distance > 0.3 && distance < 2 && reachesCentre(tests) && !tests.some(isImpossible) && !misfitOf(tests)
  );
}

function isSuspect(tests: readonly Placed[]): boolean {
  const isCentral = meanOf(tests.map(depthOf)) < Math.min(0.3, 0.5 - 0.9 / Math.sqrt(tests.length));
  const isWide = typicalDistance(tests) > SUSPECT && reachesCentre(tests) && !isStandardized(tests);
  return misfitOf(tests) !== undefined || (isCentral && !tests[0].scale.isOfMaxima) || (isWide && !isBorneOut(tests));
}

/** Whether another column suits the nulls better than the observed values do. Both list the same tests. */
export function fitsBetter(rival: readonly Placed[], observed: readonly Placed[]): boolean {
  if (rival.every((test, at) => Math.abs(scoreOf(test) - scoreOf(observed[at])) < 0.1)) return false;
  if (standardizes(observed, rival)) return true;
  return observed.length >= FEWEST_TESTS && isConcordant(observed, rival) && isSuspect(observed) && liesWithin(rival);
}
