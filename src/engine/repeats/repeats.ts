import { derive } from '../numeric/kept';

/** Identical permutations among the nulls of one length. Plain data, because it crosses threads. */
export interface Repeats {
  /** Values a null, missing ones included. */
  readonly length: number;
  /** Where each permutation first occurs, ascending. */
  readonly distinct: Int32Array;
  /** Whether some come back in order or equally often, as from workers that share a seed. */
  readonly isReplayed: boolean;
  /** How many relabellings the design has, where chance repeats reveal it: an estimate and a 95% lower limit. */
  readonly relabellings?: { readonly estimate: number; readonly atLeast: number };
}

/** A null with each permutation once, and the repeats that were taken out, if any. */
export function distinctPermutations(
  permuted: Float64Array,
  context: { readonly repeats?: readonly Repeats[] },
): { values: Float64Array; repeats?: Repeats } {
  const repeats = context.repeats?.find(({ length }) => length === permuted.length);
  if (!repeats) return { values: permuted };
  const { distinct } = repeats;
  const pick = (): Float64Array => new Float64Array(distinct.length).map((_, at) => permuted[distinct[at]]);
  return { values: derive(permuted, ['distinct'], pick), repeats };
}
