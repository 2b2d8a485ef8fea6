import type { NullSketch } from '../../engine/computed/compare-nulls';
import type { ComputedP } from '../../engine/computed/compute-p';
import type { TestFault } from '../../engine/computed/statistic';
import type { FitSettings } from '../../engine/settings';
import type { DatasetInfo, ReportedP } from '../../formats/dataset';
import type { Feature } from '../../formats/detect/raw-data/read-features';
import type { Settings } from '../settings/options';
import type { Implication } from '../settings/test-settings';

/** A count of this many has a standard error of 0.08 decades, which is as good as computing gives. */
export const ENOUGH_TO_COUNT = 30;
/** What the user can say of the analysis. */
export const RAW_DATA_ANSWERS = [
  'testStatistic',
  'labelColumn',
  'testedGroup',
  'blockColumn',
  'covariates',
  'scheme',
  'transform',
  'distance',
] as const;
export type RawDataOptions = Pick<Settings, (typeof RAW_DATA_ANSWERS)[number] | 'standardError'>;

/** A test as the result file gives it. */
export interface FileTest {
  readonly index: number;
  readonly id: string;
  /** In a table of p-values, where `permuted` is empty, it is from the column of statistics, or NaN. */
  readonly observed: number;
  readonly permuted: Float64Array;
  readonly reported?: ReportedP;
  readonly settings: FitSettings;
}

/** A test of distances, which only its row can tell from the others. */
export interface NamedTest {
  readonly index: number;
  readonly id: string;
  readonly cells: readonly string[];
  /** Its term's degrees of freedom, where the table gives them. */
  readonly freedom?: number;
}

/** A test with its feature's values, by which the analysis is recognised. */
export interface Probe {
  readonly test: FileTest;
  readonly feature: Feature;
  /** The standard deviation of its null. */
  readonly width: number;
}

/** Why a test keeps its p, though a computed one was asked for. */
export type ComputeRefusal = { readonly how: 'refused' } & (
  | { readonly cause: 'unreadable'; readonly message: string }
  | { readonly cause: TestFault | 'not-finite' | 'no-model'; readonly dataName: string }
  | { readonly cause: 'other-statistic'; readonly dataName: string; readonly ours: number; readonly theirs: number }
  | { readonly cause: 'ruled-out'; readonly logP: number }
  | { readonly cause: 'other-design' | 'absolute' | 'smaller' | 'other-null' | 'no-agreement' }
);

/** What became of a test whose p was to be computed. `counted`: its count is good enough. */
export type Outcome = ComputedP | { readonly how: 'counted' } | ComputeRefusal;

/** One test on which the file and our own permutations differ: in the null's mean and deviation, or in p. */
export type Discrepancy = { readonly id: string } & (
  | { readonly in: 'null'; readonly theirs: NullSketch; readonly ours: NullSketch }
  | { readonly in: 'p'; readonly theirs: number; readonly ours: number }
);

/** How the raw data were understood. Plain data, because it crosses threads. */
export interface Computation {
  /** The name of the test, such as `Welch’s t statistic of “case” against “control” in condition`. */
  readonly test: string;
  /** What our shuffles were compared with. */
  readonly evidence: 'null' | 'p-values';
  /** The tests on which that could have shown a difference and showed none, and those whose observed value is ours. */
  readonly agreeing: number;
  readonly reproduced: number;
  /**
   * What too little was compared to confirm. `model`: so few digits may have been reproduced by luck. `shuffling`: the statistic is
   * right, but there may have been blocks.
   */
  readonly unconfirmed?: 'statistic' | 'model' | 'shuffling';
  /** What decided the scheme, where it matters and the user has not named it. */
  readonly schemeFrom?: 'tool' | 'null';
  /** limma's constants, as they were recovered from the table. The freedom is absent where it is infinite. */
  readonly prior?: { readonly freedom?: number; readonly variance: number };
  /** How the statistic must be read, where the user has not said. */
  readonly implies?: Implication;
  /** The table's statistics all have one sign, as a one-sided test's hits do, and nothing shows which tails were counted. */
  readonly isOneSigned?: boolean;
  /** Set where the file was permuted in another way, so that no p-value was replaced. */
  readonly mismatch?: Discrepancy;
  /** Columns of the sample sheet that could hold blocks, and are not in use. */
  readonly blockColumns: readonly string[];
  /** The reader's, and that of a table's column of statistics which is not ours. */
  readonly warnings: readonly string[];
  /** The data's file, if it reproduces the observed values only as rounded data would. */
  readonly roundedData?: string;
}

/** The compute stage's table: by test, the outcomes under the file's settings, and under a test's re-fit. */
export interface ComputedTable {
  readonly computation?: Computation;
  readonly outcomes: ReadonlyMap<number, Outcome>;
  readonly refitted: ReadonlyMap<number, Outcome>;
}

/** The raw data give each test's own permutation p, which is not what every file asks for. */
export function obstacleToComputing({ info, settings }: { info: DatasetInfo; settings: Settings }): string | undefined {
  if (info.familyWise) return 'its p-values are family-wise, and a computed one would be that of a single test';
  if (info.isShared) return 'its tests share one null, and a computed p would come from each test’s own';
  return settings.statistic === 'p-value' ? 'its statistics are p-values, which cannot be reproduced' : undefined;
}
