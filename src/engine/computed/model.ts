import type { Choice } from '../settings';
import type { LabelledValues, Seating } from './seating';

/**
 * Follows a score through swaps. The score rises with the statistic but is cheaper, as one group's sum is for a t.
 * It must depend on the labelling alone, to the last bit, or a tie would be broken by the way that led to it.
 */
export interface Tracker {
  /** Starts from these seated values, and gives their score. */
  reset(values: Float64Array): number;
  /** The score if the value `leaving` in seat `here` and the value `coming` in seat `there` changed places. */
  trySwap(here: number, there: number, leaving: number, coming: number): number;
  /** Makes the last swap that was tried. */
  accept(): void;
}

/** One feature under one statistic, ready to be relabelled. */
export interface Model {
  readonly seating: Seating;
  /** As observed. They may be centred or ranked. */
  readonly values: Float64Array;
  readonly tracker: Tracker;
  /** How far rounding can part two equal scores of about this size. */
  readonly tolerance: (score: number) => number;
  /** The mean score over all labellings, where it is known. */
  readonly meanScore?: number;
  /** From the score to each of the statistic's `forms`. None of them falls as the score rises. */
  readonly forms: readonly ((score: number) => number)[];
}

export interface TestStatistic extends Choice {
  /** What the labels must be. `signs` takes pairs, or one group whose values are differences already. */
  readonly needs: 'two-groups' | 'groups' | 'scores' | 'signs';
  /** The ways in which tools write it, as a sentence names them. The first is 0 where there is no effect. */
  readonly forms: readonly string[];
  /** The places of those forms that are not 0 where there is no effect. */
  readonly shifted?: readonly number[];
  readonly prepare: (data: LabelledValues) => Model;
}

export const observedScore = ({ tracker, values }: Model): number => tracker.reset(values);
