import gammaln from '@stdlib/math-base-special-gammaln';
import type { FitSettings } from './settings';
import { doublesTail } from './two-sided';

export type DesignSettings = Pick<FitSettings, 'groupSizes' | 'pairs' | 'alternative' | 'twoSided' | 'statistic'>;

/** What the sizes of the groups, or the number of pairs, allow. */
export interface Design {
  /** Infinity past the largest double. */
  readonly relabellings: number;
  /** ln of the least p-value that any test can have. */
  readonly logFloor: number;
  /** The smallest group's size, or the number of pairs. */
  readonly sampleSize: number;
  /** Swapping the two groups, or flipping every sign, is one of the relabellings. */
  readonly hasMirror: boolean;
}

/** So many samples fall into so many groups, of unknown sizes. */
export interface Split {
  readonly samples: number;
  readonly groups: number;
}

/** What a file shows of its design, short of the sizes. */
export interface KnownDesign {
  /** The statistic stays the same when groups swap their names, as F and distance tests do. */
  readonly ignoresGroupNames?: boolean;
  readonly split?: Split;
  /** The tool listed all the permutations that it may use, the observed one included, and ran some or all of them. */
  readonly permutations?: number;
}

const logFactorial = (count: number): number => gammaln(count + 1);
const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

/** Two or more whole numbers from 1, with commas between. Undefined for any other text. */
export function parseGroupSizes(text: string): number[] | undefined {
  const sizes = text.split(',').map((size) => (/^\s*\d{1,9}\s*$/.test(size) ? Number(size) : 0));
  return sizes.length >= 2 && sizes.every((size) => size >= 1) ? sizes : undefined;
}

/** Whether a test counts the mirror image of the observed labelling too, where there is one. */
export const countsBothSides = ({ alternative, statistic }: Pick<FitSettings, 'alternative' | 'statistic'>): boolean =>
  alternative === 'two-sided' && statistic !== 'p-value';

const logMultinomial = (sizes: readonly number[]): number => logFactorial(sum(sizes)) - sum(sizes.map(logFactorial));

export function designOf(settings: DesignSettings, { ignoresGroupNames }: KnownDesign = {}): Design | undefined {
  const { groupSizes, pairs } = settings;
  const sizes = pairs === undefined ? parseGroupSizes(groupSizes ?? '') : [pairs, pairs];
  if (!sizes) return undefined;
  const logRelabellings = pairs === undefined ? logMultinomial(sizes) : pairs * Math.LN2;
  const hasMirror = sizes.length === 2 && sizes[0] === sizes[1];
  // Statistics for several groups, such as F, stay the same when groups of one size swap their names.
  const swaps = [...new Set(sizes)].map((size) => logFactorial(sizes.filter((other) => other === size).length));
  const logSwaps = ignoresGroupNames || sizes.length > 2 ? sum(swaps) : 0;
  const logSides =
    doublesTail(settings) || (hasMirror && !ignoresGroupNames && countsBothSides(settings)) ? Math.LN2 : 0;
  return {
    relabellings: Math.round(Math.exp(logRelabellings)),
    logFloor: Math.min(0, logSwaps + logSides - logRelabellings),
    sampleSize: Math.min(...sizes),
    hasMirror,
  };
}

export const evenSplit = ({ samples, groups }: Split): number[] =>
  Array.from({ length: groups }, (_, at) => Math.floor((samples + at) / groups));

/** ln of a number of ways to form unnamed groups that no choice of their sizes exceeds. */
export function logMostSplits(split: Split): number {
  const sizes = evenSplit(split);
  // Two equal groups can swap their names, so the next most even split has more.
  return logMultinomial(sizes.length === 2 && sizes[0] === sizes[1] ? [sizes[0] - 1, sizes[0] + 1] : sizes);
}
