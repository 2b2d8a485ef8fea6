/**
 * A statistic as plain data, so that one sampler serves them all. Each seat has fixed weights, each sample has values, and a
 * labelling says which sample is in which seat. As observed, sample i is in seat i. The score rises with the statistic.
 */
export type Score = SumsScore | PairsScore | QuantilesScore;

/** The k-th sum is Σ weights[k][seat] · values[k][sample], over the seats. */
export interface SumsScore {
  readonly kind: 'sums';
  readonly values: readonly Float64Array[];
  readonly weights: readonly Float64Array[];
  readonly finish: Finish;
}

/** From the sums s to the score. */
export type Finish =
  /** s[0] itself. */
  | { readonly kind: 'sum' }
  /** Welch's t, from the sum and the sum of squares of a group of `own` samples, and the totals over both groups. */
  | {
      readonly kind: 'welch';
      readonly own: number;
      readonly others: number;
      readonly total: number;
      readonly totalSquares: number;
    }
  /** Σ scales[k] · s[k]², over `total` less the squares of the sums that have no scale. If signed, it takes the sign of s[0]. */
  | { readonly kind: 'ratio'; readonly scales: readonly number[]; readonly total: number; readonly isSigned: boolean }
  /**
   * A regression on q permuted columns, whose products with each other are `gram` (q × q). Each column has a run of sums: with the
   * response, then with each covariate. The score is R², or if signed the last column's signed share of what the others leave of `total`.
   */
  | { readonly kind: 'regression'; readonly gram: Float64Array; readonly total: number; readonly isSigned: boolean };

/** Σ weights[seat, seat'] · values[sample, sample'], over all n² pairs. The matrices are symmetric, and stored by rows. */
export interface PairsScore {
  readonly kind: 'pairs';
  readonly values: Float64Array;
  readonly weights: Float64Array;
  /** That sum is divided by `total` less the same sum under these weights. */
  readonly residual?: { readonly weights: Float64Array; readonly total: number };
}

/** The squared 2-Wasserstein distance between the values in the seats of group 0 and those of group 1. */
export interface QuantilesScore {
  readonly kind: 'quantiles';
  readonly values: Float64Array;
  readonly groups: Float64Array;
}

/** A column or a response of which the covariates leave less than this share has nothing left to test. */
export const LEAST_SHARE_LEFT = 1e-10;
