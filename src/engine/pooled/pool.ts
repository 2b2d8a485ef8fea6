import type { Alternative } from '../settings';
import type { TraitRanges } from './likeness';
import type { PooledTail } from './pooled-tail';

/** What a study's nulls have in common on one side. Plain data, because it crosses threads. */
export interface Pool {
  /** Differs whenever the sampled nulls do. */
  readonly key: number;
  readonly nulls: number;
  /** How many independent nulls they are worth. */
  readonly independent: number;
  /** The calibrated model's prior, as these nulls suggest it. */
  readonly logPriors: Float32Array;
  /** The mean of ln(unit), and its variance between the nulls beyond sampling error. */
  readonly logUnit: { readonly mean: number; readonly variance: number };
  /** What a null must resemble to borrow. */
  readonly traits: TraitRanges;
  readonly tail: PooledTail;
  /** Where a null's own tail is compared with the pooled one: a level, and the standardized value there. */
  readonly reference: { readonly level: number; readonly value: number };
  /** The variance of the nulls' gaps from the pooled tail there. */
  readonly gapVariance: number;
}

/** A side is absent where too few nulls can lend to it. */
export type Pools = Readonly<Partial<Record<Alternative, Pool>>>;
