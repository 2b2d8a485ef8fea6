import type { Choice } from '../settings';
import type { CandidateThreshold, ThresholdSearch } from './search';

export interface ThresholdRule extends Choice {
  /**
   * Picks one of the search's candidates, or any threshold below the statistic through `search.evaluate`.
   * Undefined if none will do.
   */
  readonly choose: (search: ThresholdSearch) => CandidateThreshold | undefined;
}
