import { derive } from '../numeric/kept';

/** A null that lists every relabelling. */
export interface Enumeration {
  /** The observed one included. */
  readonly relabellings: number;
  /** The values are symmetric, occur equally often or follow the order of a listing; or the tool says so. */
  readonly evidence: 'mirror' | 'even' | 'order' | 'record';
}

/** Identical permutations among the nulls of one length. Plain data, because it crosses threads. */
export interface Repeats {
  /** Values a null, missing ones included. */
  readonly length: number;
  /** Where each permutation first occurs, ascending. */
  readonly distinct: Int32Array;
  /** Whether some come back in order or equally often, as from workers that share a seed. */
  readonly isReplayed: boolean;
  /** How many relabellings the design has, where chance repeats reveal it: an estimate and a 95% lower limit, from so many identical pairs. */
  readonly relabellings?: { readonly estimate: number; readonly atLeast: number; readonly pairs: number };
  /** Equal values are then no repeats, and `distinct` is empty. */
  readonly enumeration?: Enumeration;
}

type WithRepeats = { readonly repeats?: readonly Repeats[] };

export const repeatsIn = ({ length }: Float64Array, { repeats }: WithRepeats): Repeats | undefined =>
  repeats?.find((each) => each.length === length);

/** A null with each permutation once, and the repeats that were taken out, if any. */
export function distinctPermutations(
  permuted: Float64Array,
  context: WithRepeats,
): { values: Float64Array; repeats?: Repeats } {
  const repeats = repeatsIn(permuted, context);
  if (!repeats || repeats.enumeration) return { values: permuted };
  const { distinct } = repeats;
  const pick = (): Float64Array => new Float64Array(distinct.length).map((_, at) => permuted[distinct[at]]);
  return { values: derive(permuted, ['distinct'], pick), repeats };
}
