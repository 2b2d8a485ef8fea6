import type { ComputedP } from '../../engine/computed/compute-p';
import type { FitSettings } from '../../engine/settings';
import type { ReportedP } from '../../formats/dataset';

/** What the user can say about the raw data. */
export interface RawDataOptions {
  readonly testStatistic?: string;
  readonly labelColumn?: string;
  readonly blockColumn?: string;
  /** In decades. */
  readonly standardError?: number;
}

/** A test as the result file gives it. */
export interface FileTest {
  readonly index: number;
  readonly id: string;
  /** NaN in a table that holds only p-values, where `permuted` is empty. */
  readonly observed: number;
  readonly permuted: Float64Array;
  readonly reported?: ReportedP;
  readonly settings: FitSettings;
}

/** What became of a test whose p was to be computed. `counted`: its count is good enough. `refused`: it keeps its p. */
export type Outcome = ComputedP | { readonly how: 'counted' } | { readonly how: 'refused'; readonly reason: string };

/** How the raw data were understood. Plain data, because it crosses threads. */
export interface Computation {
  /** Such as `Welch’s t statistic of “case” against “control” in the column condition`. */
  readonly test: string;
  /** What showed that this is the file's test. */
  readonly evidence: 'null' | 'p-values';
  /** Why no p-value was replaced, where the file was permuted in another way. */
  readonly mismatch?: string;
  readonly warnings: readonly string[];
}
