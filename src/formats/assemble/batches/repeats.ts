import { NO_VALUES } from '../../decode/row-plan';
import { type NullPrefixes, PrefixTree } from './prefix-tree';

export const PROBED_TESTS = 12;
const PROBED_VALUES = 20;
/** Agreement on this much information is no chance, even for a statistic with few values. */
const CONVINCING_BITS = 40;
/** Of the values' range. It lets one batch be printed shorter than the other. */
const PRINTING_ERROR = 2e-3;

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

/** Finds batches that were run with one seed. */
export class RepeatedBatches {
  private readonly earlier = new PrefixTree<{ name: string; order: number; prefixes: NullPrefixes }>();
  private count = 0;

  /** Adds a batch, and names the first that it begins like: the `base`, or one that was added before. */
  add(name: string, prefixes: NullPrefixes, base: { name: string; prefixes: NullPrefixes }): string | undefined {
    const tests = [...prefixes];
    const leeways = new Map(tests.map(([test, values]) => [test, leewayOf(values)]));
    const leeway = (test: number): number => leeways.get(test) ?? 0;
    const agrees = (other: NullPrefixes): boolean =>
      tests.every(([test, values]) =>
        (other.get(test) ?? NO_VALUES).every(
          (value, at) =>
            at >= values.length || Object.is(value, values[at]) || Math.abs(value - values[at]) <= leeway(test),
        ),
      );
    const convinces = (other: NullPrefixes): boolean =>
      bitsIn(tests.flatMap(([test, values]) => [...values.subarray(0, other.get(test)?.length ?? 0)])) >=
      CONVINCING_BITS;
    const isLike = (other: typeof base): boolean => agrees(other.prefixes) && convinces(other.prefixes);
    // Nearly constant nulls agree with many others, and prove nothing.
    const near = convinces(prefixes) ? this.earlier.near(prefixes, leeway) : [];
    const repeated = near.flatMap((group) => group.find(isLike) ?? []).sort((a, b) => a.order - b.order);
    this.earlier.add({ name, order: this.count++, prefixes });
    return isLike(base) ? base.name : repeated.at(0)?.name;
  }
}
