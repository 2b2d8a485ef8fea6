import gammaln from '@stdlib/math-base-special-gammaln';
import type { FitSettings } from './settings';
import { doublesTail } from './two-sided';

type DesignSettings = Pick<FitSettings, 'groupSizes' | 'pairs' | 'alternative' | 'twoSided' | 'statistic'>;

/** What the sizes of the groups, or the number of pairs, allow. */
export interface Design {
  /** Infinity past the largest double. */
  readonly relabellings: number;
  /** ln of the least p-value that any test can have. */
  readonly logFloor: number;
  /** The smallest group's size, or the number of pairs. */
  readonly sampleSize: number;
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

export function designOf(settings: DesignSettings): Design | undefined {
  const { groupSizes, pairs } = settings;
  const design = (logRelabellings: number, logAsExtreme: number, sampleSize: number): Design => ({
    relabellings: Math.round(Math.exp(logRelabellings)),
    logFloor: Math.min(0, logAsExtreme - logRelabellings),
    sampleSize,
  });
  if (pairs !== undefined) return design(pairs * Math.LN2, countsBothSides(settings) ? Math.LN2 : 0, pairs);
  const sizes = groupSizes === undefined ? undefined : parseGroupSizes(groupSizes);
  if (!sizes) return undefined;
  const logRelabellings = logFactorial(sum(sizes)) - sum(sizes.map(logFactorial));
  return design(logRelabellings, logAsExtreme(sizes, settings), Math.min(...sizes));
}

/** ln of how many relabellings are as extreme as the observed one whatever the data, itself included. */
function logAsExtreme(sizes: readonly number[], settings: DesignSettings): number {
  const logDoubling = doublesTail(settings) ? Math.LN2 : 0;
  if (sizes.length === 2) return sizes[0] === sizes[1] && countsBothSides(settings) ? Math.LN2 : logDoubling;
  // Statistics for several groups, such as F, stay the same when groups of one size swap their names.
  const swaps = [...new Set(sizes)].map((size) => logFactorial(sizes.filter((other) => other === size).length));
  return logDoubling + sum(swaps);
}
