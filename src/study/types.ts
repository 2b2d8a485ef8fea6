import type { ComputedP } from '../engine/computed/compute-p';
import type { StudyContext } from '../engine/context';
import type { FitSettings } from '../engine/settings';
import type { Status, TestFit } from '../engine/test-fit';
import type {
  Companion,
  Dataset,
  DatasetInfo,
  RawDataPaths,
  ReadOptions,
  ReportedP,
  Span,
  TestProblem,
} from '../formats/dataset';
import type { Computation, ComputedResult } from './computed/types';
import type { TestTable } from './run/test-table';

/** Settings that concern all of a file's tests together. */
export interface FileSettings {
  readonly adjust: string;
  /** For `adaptive-bh`: a share, or the name of its estimator. */
  readonly trueNullShare: number | string;
  readonly familySize?: number;
  readonly alpha: number;
  readonly zeroGuard: 'log' | 'shared';
  readonly bounds: boolean;
  /** Of a computed p, in decades. */
  readonly standardError?: number;
}

export type Settings = Omit<FitSettings, 'rounding'> & FileSettings & ReadOptions & { readonly preset?: string };
export type OptionKey = keyof Settings;
export type OptionValue = string | number | boolean;

/** Some settings, as a study file or the flags give them. */
export type SettingsLayer = Partial<Settings>;
/** A change to a layer: null removes a key. */
export type SettingsPatch = Readonly<Partial<Record<OptionKey, OptionValue | null>>>;

/** An option as pickers, flags, the schema and the docs see it. */
export interface OptionInfo {
  readonly key: OptionKey;
  readonly title: string;
  readonly description: string;
  /** `test` options can also be set for single tests; `reading` ones say how to read the file. */
  readonly scope: 'test' | 'file' | 'reading';
  readonly choices?: readonly { readonly name: string; readonly description: string }[];
  /** The numbers that it takes, instead of or beside `choices`. */
  readonly range?: {
    readonly above?: number;
    readonly min?: number;
    readonly max?: number;
    readonly integer?: boolean;
  };
  readonly type?: 'boolean' | 'text';
  readonly default?: OptionValue;
}

export interface Refit {
  readonly settings: SettingsLayer;
  /** The same test under the file's own settings, shown beside every re-fit so that none can pass unnoticed. */
  readonly defaultLogP: number;
  /** The test's data are no longer those that it was re-fitted on. The re-fit is still applied. */
  readonly dataChanged: boolean;
}

/** `resolved`: significant on the permutation counts alone. `safe`: significant even at its upper bound. */
export type Grade = 'resolved' | 'safe' | 'fragile';

export interface TestResult extends Readonly<TestFit> {
  readonly index: number;
  readonly id: string;
  /** Its result file, where a family's are listed together. */
  readonly file?: string;
  readonly observed: number;
  readonly effect: number;
  readonly span?: Span;
  readonly reported?: ReportedP;
  readonly problem?: TestProblem;
  /** NaN while tests are still coming in, and for p-values that are not adjusted. */
  readonly logPAdjusted: number;
  readonly significant: boolean;
  /** Whether it is significant when the empirical p-values are adjusted instead. */
  readonly significantBefore: boolean;
  /** For significant tests, once bounds are known. */
  readonly grade?: Grade;
  /** For a fragile test, the largest p with which it would be significant. Else NaN. */
  readonly logPCutoff: number;
  /** For a fragile test, how many permutations would settle it; Infinity where no practical number would. Else NaN. */
  readonly permutationsNeeded: number;
  /** Those are all the design's relabellings, each to be run once. */
  readonly needsEnumeration: boolean;
  /** The p-value lies far beyond what the permutations show. */
  readonly farExtrapolation: boolean;
  readonly refit?: Refit;
  readonly computed?: ComputedResult;
  /** Why it keeps its p, though a computed one was asked for. */
  readonly notComputed?: string;
}

export type FindingCode =
  | 'zero-p'
  | 'floor-p'
  | 'underflow-p'
  | 'unconstrained-zero'
  | 'not-refined'
  | 'not-computed'
  | 'assumed-sample-size'
  | 'off-centre-null'
  | 'skewed-null'
  | 'unclear-ties'
  | 'missing-values'
  | 'far-extrapolation'
  | 'fragile-call'
  | 'bad-test'
  | 'p-mismatch'
  | 'contradicts-counts'
  | 'design-floor'
  | 'design-too-small'
  | 'can-enumerate'
  | 'repeated-permutations'
  | 'doubtful-file'
  | 'partial-family'
  | 'orphaned-study-file'
  | 'refit-data-changed'
  | 'refit-test-gone'
  | 'zero-guard-exhausted';

export interface Finding {
  readonly code: FindingCode;
  readonly severity: 'warning' | 'info';
  /** Plain text, which may quote the user's names. */
  readonly message: string;
  readonly index?: number;
  readonly test?: string;
  /** The result file that `span` refers to, where a family's are listed together. */
  readonly file?: string;
  readonly span?: Span;
  readonly column?: string;
}

export interface StudyCounts {
  readonly tests: number;
  readonly byStatus: Readonly<Partial<Record<Status, number>>>;
  readonly byGrade: Readonly<Partial<Record<Grade, number>>>;
  readonly byFinding: Readonly<Partial<Record<FindingCode, number>>>;
  readonly warnings: number;
  readonly refitted: number;
  readonly computed: number;
  readonly significant: number;
  /** Significant now but not on the empirical p-values, and the reverse. */
  readonly gained: number;
  readonly lost: number;
}

/** What the command line needs in order to give a result again. */
export interface Rerun {
  readonly files: readonly string[];
  readonly companion?: Companion;
  readonly added: readonly string[];
  readonly rawData?: RawDataPaths;
  readonly flags: SettingsLayer;
  /** Why it would not give this result after all. */
  readonly obstacle?: string;
}

/** The tests that are adjusted together. */
export interface FamilySummary {
  /** How many the adjustment covers, and how many of them have a p-value. The others count as p = 1. */
  readonly size: number;
  readonly tested: number;
  /** How many there are at least, going by the files. */
  readonly known: number;
  readonly files: readonly string[];
  /** The family file. */
  readonly path?: string;
}

export interface StudySummary {
  readonly path: string;
  readonly companion?: Companion;
  readonly rawData?: RawDataPaths;
  /** How the raw data were understood, for each file that was computed. */
  readonly computations?: readonly Computation[];
  /** Known once the p-values are final, where there is a null. */
  readonly family?: FamilySummary;
  readonly rerun: Rerun;
  /** Only for a whole family: its files with other settings than `settings`, and how they differ. */
  readonly exceptions?: readonly { readonly file: string; readonly settings: SettingsLayer }[];
  /** Changes whenever the file is read anew, after which an index may mean another test. */
  readonly version: string;
  /** Every file that the result rests on. */
  readonly dependencies: readonly string[];
  readonly info: DatasetInfo;
  /** The file's settings with every layer resolved. */
  readonly settings: Settings;
  /** What the user chose in VS Code's settings, the study file and the flags, merged. */
  readonly chosen: SettingsLayer;
  /** Settings that the file's own columns give test by test. */
  readonly perTest: readonly ('sampleSize' | 'alternative')[];
  /** The least and the greatest B among the tests. */
  readonly permutations?: readonly [number, number];
  /** Such as `BH`. Absent where nothing is adjusted. */
  readonly adjustmentLabel?: string;
  /** The margin's τ that the shared zero guard arrived at. */
  readonly sharedTune?: number;
  /** `fitting`: tests are still coming in. `bounding`: p-values are final, and their upper bounds are coming in. */
  readonly phase: 'fitting' | 'bounding' | 'done';
  /** The fitting phase has reached its last step, and progress is that of computing from the raw data. */
  readonly isComputing?: boolean;
  readonly counts: StudyCounts;
  /** How many of each kind of finding are warnings. */
  readonly warned: StudyCounts['byFinding'];
}

/** A test's data with all that the engine needs to fit it. */
export interface LoadedTest {
  readonly observed: number;
  readonly permuted: Float64Array;
  readonly settings: FitSettings;
  readonly context: StudyContext;
  readonly computed?: ComputedP;
}

/** A file's results, for everything that shows or exports them. Until the `fitting` phase ends, some tests are absent. */
export interface Analysis {
  readonly summary: StudySummary;
  /** Grows whenever any result changes, so that it can key a cache. */
  readonly revision: number;
  readonly dataset: Pick<Dataset, 'count' | 'batchSize' | 'ownCells' | 'testAt'>;
  /** Names and places, without the cost of `result`. */
  readonly tests: Pick<TestTable, 'count' | 'ids' | 'line' | 'span'>;
  logP(index: number): number;
  has(index: number): boolean;
  /** Built on each call from packed storage: keep only what is needed when going over all tests. */
  result(index: number): TestResult;
  indexOf(id: string): number | undefined;
  findings(): Iterable<Finding>;
  findingsOf(index: number): Finding[];
  /** Those that belong to no test. */
  fileFindings(): Finding[];
  /** Reads a test's null again. `patch` goes over its re-fit, for previews; an impossible pairing throws an `InputError`. */
  load(index: number, patch?: SettingsPatch): LoadedTest;
  /** Throws if an input has changed since it was analysed. Call it after reading from `dataset`. */
  assertUnchanged(): void;
  /** SHA-256 of each input as it was analysed, unsaved edits included, and of the study file. */
  checksums(): { readonly name: string; readonly sha256: string }[];
}
