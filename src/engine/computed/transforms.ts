import type { Choice } from '../settings';
import { midranks } from './arithmetic';

/** What is done to the data before they are tested. Its description follows "on" in a sentence. */
export interface Transform extends Choice {
  /** The sample's sum of this, over all features, is what `apply` gets beside each value. */
  readonly summed?: (value: number) => number;
  readonly apply: (values: Float64Array, sums: Float64Array, features: number) => Float64Array;
  /** An earlier transform that orders each feature's values alike. */
  readonly ordersLike?: string;
  /** It differs from an earlier one by a factor only, which most statistics do not see. */
  readonly isMultiple?: boolean;
}

const same = (value: number): number => value;

const ofEach = (change: (value: number) => number): Pick<Transform, 'apply' | 'ordersLike'> => ({
  apply: (values) => values.map(change),
  ordersLike: 'none',
});

const ofShare = (change: (share: number) => number): Pick<Transform, 'apply' | 'summed' | 'ordersLike'> => ({
  summed: same,
  apply: (values, totals) => values.map((value, sample) => change(value / totals[sample])),
  ordersLike: 'shares',
});

const logRatio = (added: number): Pick<Transform, 'apply' | 'summed'> => ({
  summed: (value) => Math.log(value + added),
  apply: (values, sums, features) => values.map((value, sample) => Math.log(value + added) - sums[sample] / features),
});

function ranked(values: Float64Array): Float64Array {
  const ranks = midranks(values.filter((value) => !Number.isNaN(value)));
  let next = 0;
  return values.map((value) => (Number.isNaN(value) ? NaN : ranks[next++]));
}

/** In the order in which they are tried. */
export const TRANSFORMS: readonly Transform[] = [
  { name: 'none', description: 'the values as they are', apply: (values) => values },
  { name: 'log2p1', description: 'log2(x + 1)', ...ofEach((value) => Math.log2(value + 1)) },
  { name: 'log2', description: 'log2(x)', ...ofEach(Math.log2) },
  { name: 'ranks', description: 'each feature’s ranks', apply: ranked, ordersLike: 'none' },
  { name: 'sqrt', description: 'square roots', ...ofEach(Math.sqrt) },
  { name: 'shares', description: 'each sample’s shares', ...ofShare(same), ordersLike: undefined },
  { name: 'log2-cpm', description: 'log2(counts per million + 1)', ...ofShare((share) => Math.log2(1e6 * share + 1)) },
  { name: 'clr', description: 'centred log-ratios of x + 1', ...logRatio(1) },
  { name: 'clr-half', description: 'centred log-ratios of x + 0.5', ...logRatio(0.5) },
  { name: 'clr-plain', description: 'centred log-ratios', ...logRatio(0) },
  { name: 'hellinger', description: 'square roots of each sample’s shares', ...ofShare(Math.sqrt) },
  { name: 'log1p', description: 'ln(x + 1)', ...ofEach(Math.log1p), isMultiple: true },
  { name: 'log', description: 'ln(x)', ...ofEach(Math.log), isMultiple: true },
  { name: 'log10', description: 'log10(x)', ...ofEach(Math.log10), isMultiple: true },
  { name: 'cpm', description: 'counts per million', ...ofShare((share) => 1e6 * share), isMultiple: true },
];
