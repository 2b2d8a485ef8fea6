import type { KnownDesign } from './design';
import type { Pools } from './pooled/pool';
import type { Repeats } from './repeats/repeats';

/** What a test needs to know about the file's other tests. */
export interface StudyContext {
  /** For the `max` constraint and the `observed` cap. */
  readonly largestStatistic?: number;
  readonly largestZ?: number;
  /** For the pooled method. */
  readonly pools?: Pools;
  /** The null holds each permutation's most extreme value, to which one curve is a poor fit. */
  readonly holdsMaxima?: boolean;
  /** One for each length of null in which permutations are repeated, or all listed. */
  readonly repeats?: readonly Repeats[];
  readonly design?: KnownDesign;
}
