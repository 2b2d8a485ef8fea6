import { NO_VALUES } from '../../decode/row-plan';

export const PROBED_TESTS = 12;
const PROBED_VALUES = 20;
/** Agreement on this much information is no chance, even for a statistic with few values. */
const CONVINCING_BITS = 40;
/** Of the values' range. It lets one batch be printed shorter than the other. */
const PRINTING_ERROR = 2e-3;

/** How the nulls of a batch's first tests begin. Jobs with one seed agree there, however long each ran. */
export type NullPrefixes = Map<number, Float64Array>;

export const beginningOf = (permuted: Float64Array): Float64Array => permuted.slice(0, PROBED_VALUES);

function bitsIn(values: readonly number[]): number {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts.values()].reduce((bits, count) => bits + count * Math.log2(values.length / count), 0);
}

function leewayOf(values: Float64Array): number {
  const finite = values.filter(Number.isFinite);
  return finite.length > 0 ? PRINTING_ERROR * (Math.max(...finite) - Math.min(...finite)) : 0;
}

/** A test of whether another batch begins like this one. */
export function beginsLike(probe: NullPrefixes): (other: NullPrefixes) => boolean {
  const tests = [...probe].map(([test, values]) => ({ test, values, leeway: leewayOf(values) }));
  return (other) => {
    const agrees = tests.every(({ test, values, leeway }) =>
      (other.get(test) ?? NO_VALUES).every(
        (value, at) => at >= values.length || Object.is(value, values[at]) || Math.abs(value - values[at]) <= leeway,
      ),
    );
    return (
      agrees &&
      bitsIn(tests.flatMap(({ test, values }) => [...values.subarray(0, other.get(test)?.length ?? 0)])) >=
        CONVINCING_BITS
    );
  };
}
