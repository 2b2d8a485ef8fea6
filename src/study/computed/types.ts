import type { ComputedP } from '../../engine/computed/compute-p';
import type { FitSettings } from '../../engine/settings';
import type { ReportedP } from '../../formats/dataset';
import type { Settings } from '../types';

/** A count of this many has a standard error of 0.08 decades, which is as good as computing gives. */
export const ENOUGH_TO_COUNT = 30;
/** In decades. */
export const DEFAULT_STANDARD_ERROR = 0.1;

export type RawDataOptions = Pick<Settings, 'testStatistic' | 'labelColumn' | 'blockColumn' | 'standardError'>;

/** What a test's result says of its computed p. `logPFitted` is what its tail fit gave, or NaN. */
export type ComputedResult = Pick<ComputedP, 'how' | 'logPLower' | 'logPUpper' | 'logCount'> & {
  readonly logPFitted: number;
};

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
  /** Columns of the sample sheet that could hold blocks, and are not in use. */
  readonly blockColumns: readonly string[];
  readonly warnings: readonly string[];
}
