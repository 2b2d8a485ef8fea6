/** In the order of assembly/sampler/scores.ts. */
export const SCORE_KINDS = ['sums', 'pairs', 'class-pairs', 'quantiles'] as const;

/** A score that lies in the sampler's memory. */
export interface LoadedScore {
  readonly kind: (typeof SCORE_KINDS)[number];
  /** What a labelling keeps besides its samples. A multiple of 16. */
  readonly tallyBytes: number;
  /** The observed sample in each seat, if it is not the seat's own number. */
  readonly samples?: Int32Array;
  /** Rough nanoseconds, which decide how to sample and how often to pause. They are never measured, or results would vary. */
  readonly swapCost: number;
  readonly shuffleCost: number;
}
