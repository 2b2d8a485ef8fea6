import { NO_VALUES } from '../../decode/row-plan';

export const PROBED_TESTS = 12;
const PROBED_VALUES = 20;
/** Agreement on this much information is no chance, even for a statistic with few values. */
const CONVINCING_BITS = 40;
/** Of the values' range. It lets one batch be printed shorter than the other. */
const PRINTING_ERROR = 2e-3;

/** How the nulls of a batch's first tests begin. Jobs with one seed agree there, however long each ran. */
export type Probe = Map<number, Float64Array>;

export const beginningOf = (permuted: Float64Array): Float64Array => permuted.slice(0, PROBED_VALUES);

function bitsIn(values: readonly number[]): number {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts.values()].reduce((bits, count) => bits + count * Math.log2(values.length / count), 0);
}

export function isRepeat(probe: Probe, earlier: Probe): boolean {
  const agreed: number[] = [];
  for (const [test, values] of probe) {
    const other = earlier.get(test) ?? NO_VALUES;
    const shared = values.subarray(0, other.length);
    const finite = shared.filter(Number.isFinite);
    const leeway = finite.length > 0 ? PRINTING_ERROR * (Math.max(...finite) - Math.min(...finite)) : 0;
    if (!shared.every((value, at) => Object.is(value, other[at]) || Math.abs(value - other[at]) <= leeway))
      return false;
    agreed.push(...finite);
  }
  return bitsIn(agreed) >= CONVINCING_BITS;
}
