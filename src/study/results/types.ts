import type { ComputedP } from '../../engine/computed/compute-p';
import type { StudyContext } from '../../engine/context';
import type { Design } from '../../engine/design';
import type { DesignLimits } from '../../engine/design-limits';
import type { Repeats } from '../../engine/repeats/repeats';
import type { FitSettings, MethodName } from '../../engine/settings';
import type { TestFit } from '../../engine/test-fit';
import type {
  Companion,
  Dataset,
  DatasetInfo,
  RawDataPaths,
  ReportedP,
  Span,
  TestProblem,
} from '../../formats/dataset';
import type { Computation, ComputeRefusal } from '../computed/types';
import type { Settings, SettingsLayer, SettingsPatch } from '../settings/options';
import type { Reading } from '../source/conventions';
import type { RerunObstacle } from '../source/setup';
import type { TestTable } from '../tables/test-table';
import type { Answer } from './answer';

/** `resolved`: significant on the permutation counts alone. `safe`: significant even at its upper bound. */
export type Grade = 'resolved' | 'safe' | 'fragile';

export interface Refit {
  readonly settings: SettingsLayer;
  /** The same test under the file's own settings, shown beside every re-fit so that none can pass unnoticed. */
  readonly byDefault: Answer;
  /** The test's data are no longer those that it was re-fitted on. The re-fit is still applied. */
  readonly dataChanged: boolean;
}

/** What would settle a fragile call or a near miss. */
export interface Fragility {
  /** The largest p with which the test would be significant. */
  readonly logPCutoff: number;
  /** Infinity where no practical number would do. */
  readonly permutationsNeeded: number;
  /** Those are all the design's relabellings, each to be run once. */
  readonly needsEnumeration: boolean;
}

type Counts = Pick<TestFit, 'permutations' | 'missing' | 'exceeding' | 'logPEmpirical' | 'doubled'>;

export interface TestResult extends Readonly<
  Counts & Pick<TestFit, 'offCentre' | 'skewed' | 'unclearTies' | 'unclearConvention' | 'logPOriginal'>
> {
  readonly index: number;
  readonly id: string;
  /** Its result file, to which its spans refer, where a family's are listed together. */
  readonly file?: string;
  readonly observed: number;
  readonly effect: number;
  readonly span?: Span;
  readonly reported?: ReportedP;
  readonly problem?: TestProblem;
  /** The method in force, which need not be the one that gave the answer. */
  readonly method: MethodName;
  readonly answer: Answer;
  /** The answer's. */
  readonly logP: number;
  readonly refit?: Refit;
  readonly notComputed?: ComputeRefusal;
  /** It is still to be computed from the raw data, so its answer is not the final one. */
  readonly isPending: boolean;
  /** The 95% upper bound. Without the option `bounds` it is NaN, unless the answer lies far beyond the permutations. */
  readonly logPUpper: number;
  /** NaN while tests are still coming in, and for p-values that are not adjusted. */
  readonly logPAdjusted: number;
  /** For an answer far beyond the permutations, its adjusted bound. Else NaN. */
  readonly logPUpperAdjusted: number;
  readonly significant: boolean;
  /** Whether it is significant when the empirical p-values are adjusted instead. */
  readonly significantBefore: boolean;
  /** For significant tests, once bounds are known. Absent too where the group sizes are needed to tell. */
  readonly grade?: Grade;
  /** Not significant, but it would be at the low end of its 95% interval. Like a grade, it needs the option `bounds`. */
  readonly isNearMiss: boolean;
  readonly fragility?: Fragility;
}

/** What the command line needs in order to give a result again. */
export interface Rerun {
  readonly files: readonly string[];
  readonly companion?: Companion;
  readonly added: readonly string[];
  readonly rawData?: RawDataPaths;
  readonly flags: SettingsLayer;
  readonly obstacle?: RerunObstacle;
}

/** What is known of one result file as a whole. */
export interface FileFacts extends Reading {
  /** Where a family's files are listed together. */
  readonly name?: string;
  readonly settings: Settings;
  readonly chosen: SettingsLayer;
  /** Known once the p-values are adjusted. */
  readonly design?: DesignFacts;
  readonly computation?: Computation;
  /** A computed table with only small p-values, where the raw data do not show how many were left out. */
  readonly mayLackTests?: boolean;
  /** A study file nearby that has lost its result file, from this file's folder. */
  readonly orphan?: string;
  /** Complaints about its study file. */
  readonly warnings: readonly string[];
  /** Saved re-fits whose test is no longer in the file. */
  readonly goneRefits: readonly string[];
  readonly isRefitAllOutdated: boolean;
  readonly isGuardExhausted: boolean;
}

/** How many tests become significant, and how many cease to be. */
export interface CallChanges {
  readonly gained: number;
  readonly lost: number;
}

export interface StudyFacts {
  readonly path: string;
  readonly companion?: Companion;
  readonly rawData?: RawDataPaths;
  /** One, or each of a whole family. */
  readonly files: readonly FileFacts[];
  /** Its p-values are adjusted, bounded and called significant or not: it has a null, or is computed from raw data. */
  readonly hasCalls: boolean;
  /** Known once the p-values are final, where there are calls. */
  readonly family?: FamilyFacts;
  readonly rerun: Rerun;
  /** Only for a whole family: its files with other settings than `settings`, and how they differ. */
  readonly exceptions?: readonly { readonly file: string; readonly settings: SettingsLayer }[];
  /** Changes whenever the file is read anew, after which an index may mean another test. */
  readonly version: string;
  /** Every file that the result rests on, waits for or names, in all of its family. */
  readonly dependencies: readonly string[];
  readonly info: DatasetInfo;
  /** The file's settings with every layer resolved. */
  readonly settings: Settings;
  /** What the user chose in VS Code's settings, the study file and the flags, merged. */
  readonly chosen: SettingsLayer;
  /** Settings that the file's own columns give test by test. */
  readonly perTest: readonly ('sampleSize' | 'alternative')[];
  /** The study file holds re-fits, whether or not they change a p. */
  readonly hasRefits?: boolean;
  /** Every test is computed from the raw data, as far as it needs to be. */
  readonly computesAll?: boolean;
  /** What the method `auto` would change, where that was tried and is anything. */
  readonly autoChanges?: CallChanges;
  /** The margin's τ that the shared zero guard arrived at. */
  readonly sharedTune?: number;
  /** `fitting`: tests are still coming in. `bounding`: p-values are final, and their upper bounds are coming in. */
  readonly phase: 'fitting' | 'bounding' | 'done';
  /** The fitting phase has reached its last step, and progress is that of computing from the raw data. */
  readonly isComputing?: boolean;
  /** The user has stopped the computing, and it can go on from here. */
  readonly isPaused?: boolean;
}

/** A test's data with all that the engine needs to fit it. */
export interface LoadedTest {
  readonly observed: number;
  readonly permuted: Float64Array;
  readonly settings: FitSettings;
  readonly context: StudyContext;
  readonly computed?: ComputedP;
}

/** A read-only view of a study's results, for everything that shows them. Until the `fitting` phase ends, some tests are absent. */
export interface Analysis {
  readonly study: StudyFacts;
  readonly dataset: Pick<Dataset, 'count' | 'batchSize' | 'ownCells' | 'testAt'>;
  /** Names and places, without the cost of `result`. */
  readonly tests: Pick<TestTable, 'count' | 'ids' | 'line' | 'span'>;
  has(index: number): boolean;
  logP(index: number): number;
  /** Built on each call from packed storage: keep only what is needed when going over all tests. */
  result(index: number): TestResult;
  /** Whether the study file holds a re-fit that applies to the test. */
  hasRefit(index: number): boolean;
  /** Reads a test's null again. `patch` goes over its re-fit, for previews; an impossible pairing throws an `InputError`. */
  load(index: number, patch?: SettingsPatch): LoadedTest;
  withAutoChanges(autoChanges: CallChanges): Analysis;
  /** Throws if an input has changed since it was analysed. Call it after reading from `dataset`. */
  assertUnchanged(): void;
  /** SHA-256 of each input as it was analysed, unsaved edits included, and of the study file. */
  checksums(): { readonly name: string; readonly sha256: string }[];
}

/** The results that are in so far. */
export function* resultsOf(analysis: Analysis): Generator<TestResult> {
  for (let index = 0; index < analysis.dataset.count; index++) if (analysis.has(index)) yield analysis.result(index);
}

/** The tests that are adjusted together. */
export interface FamilyFacts {
  /** How many the adjustment covers, and how many of them have a p-value. The others count as p = 1. */
  readonly size: number;
  readonly tested: number;
  /** Tests that only a null or the raw data have, and tests that were run but have no usable null or p. */
  readonly unlisted: number;
  readonly withoutNull: number;
  /** How many there are at least, going by the files. */
  readonly known: number;
  readonly files: readonly string[];
  readonly dependencies: readonly string[];
  /** The family file, and complaints about it. */
  readonly path?: string;
  readonly warnings?: readonly string[];
  /** A setting takes a limit from all tests, and it was found file by file. */
  readonly hasLimitsByFile?: boolean;
}

/** Repeats without their places, as a shard file can hold them. */
export type RepeatCounts = Omit<Repeats, 'distinct'> & { readonly distinct: number };

/** What the design, as given or as repeats reveal it, means for a file. */
export interface DesignFacts {
  readonly given?: Design;
  /** For the nulls that show the fewest relabellings. */
  readonly limits: DesignLimits;
  readonly repeats: readonly RepeatCounts[];
  readonly longestNull: number;
  /** No test would be significant even if all had the least p. */
  readonly isTooSmall: boolean;
}
