import type { Precision } from './precision';

/** A cell as an editor shows it: the line counts from 0, `start` and `end` are UTF-16 offsets in that line. */
export interface Span {
  readonly line: number;
  readonly start: number;
  readonly end: number;
}

/** The user's answers about how to read a file. A reader asks for one by throwing an `AmbiguityError`. */
export interface ReadOptions {
  /** One row per test, one column per test, or one row per permuted value. */
  readonly layout?: 'rows' | 'columns' | 'long';
  /** Where an unlabelled matrix keeps its observed values. */
  readonly observedAt?: 'first' | 'last';
  /** The column, array or list element that holds the observed values. */
  readonly observedName?: string;
  /** The observed values themselves, as typed, for a file that holds only a null. */
  readonly observedValue?: string;
  /** The array or list element that holds the null. */
  readonly nullName?: string;
  /** Whether the null also holds the unpermuted value, which must then be taken out. */
  readonly observedInNull?: 'yes' | 'no';
  /** What one null shared by all tests holds. */
  readonly sharedNull?: 'maxima' | 'pooled';
  /** How a companion's tests are matched when the names disagree. */
  readonly match?: 'name' | 'position';
  readonly sheet?: string;
  readonly decimal?: 'point' | 'comma';
  readonly pColumn?: string;
  readonly pKind?: 'permutation' | 'parametric';
  /** B, for tables that hold only p-values. */
  readonly permutations?: number;
  /** For computing from raw data: each part of the analysis that the user states. */
  readonly testStatistic?: string;
  readonly labelColumn?: string;
  readonly testedGroup?: string;
  readonly blockColumn?: string;
  readonly covariates?: string;
  readonly scheme?: string;
  readonly transform?: string;
  readonly distance?: string;
}

/** The data matrix that the tests were run on, and the sample sheet. */
export interface RawDataPaths {
  readonly data: string;
  readonly labels: string;
}

/** The p-value that the file itself gives for a test. */
export interface ReportedP {
  /** For a cell such as `<0.001`, the limit that it names. */
  readonly value: number;
  readonly column: string;
  readonly span?: Span;
  /**
   * `zero`: k/B with k = 0. `rounded-zero`: too few digits were printed. `fitted-zero`: the tool's own tail fit gave 0.
   * `floor`: the least that B allows. `below`: written as `<value`. `underflow`: a parametric p.
   * `unexplained-zero`: nothing shows where the p-value comes from.
   * Left out where the test has a null, against which the study then judges it.
   */
  readonly kind?:
    'ordinary' | 'zero' | 'rounded-zero' | 'fitted-zero' | 'floor' | 'below' | 'underflow' | 'unexplained-zero';
  /** B behind this p-value, where known. */
  readonly permutations?: number;
  /** For the zeros: what can honestly be reported in their place, where known. */
  readonly bound?: number;
}

/** A fault confined to one test, which is then `invalid` while the others are analysed. */
export interface TestProblem {
  /** Names the file, the line, the column and the cause. */
  readonly message: string;
  readonly span?: Span;
  readonly column?: string;
  /** All that is wrong is that no null was found for the test. */
  readonly lacksNull?: boolean;
}

export interface InputTest {
  readonly id: string;
  /** As in the file; NaN when missing. */
  readonly observed: number;
  /** Without the observed value; NaN for missing cells; empty when there is no null. Only valid during the visit, and read-only. */
  readonly permuted: Float64Array;
  /** The unpermuted value is known not to be in `permuted`: it was taken out, or the tool never puts it there. */
  readonly observedRemoved?: boolean;
  /** The null holds the sizes of extreme values, so it is compared with −t where small values are the extreme ones. */
  readonly nullHoldsSizes?: boolean;
  /** The cell that names the test, above which its lens stands. */
  readonly span?: Span;
  readonly sampleSize?: number;
  readonly alternative?: 'two-sided' | 'greater' | 'less';
  readonly reported?: ReportedP;
  /** The value in `DatasetInfo.effectColumn`. */
  readonly effect?: number;
  readonly problem?: TestProblem;
}

export interface Presumption {
  readonly alternative?: InputTest['alternative'];
  readonly twoSided?: 'doubled';
  /** Why, in a sentence for the user. */
  readonly note?: string;
  /** A warning for as long as nothing settles the direction. */
  readonly doubt?: string;
}

/** Family-wise p-values that the file or its tool gives, one a test. */
export interface FamilyWiseP {
  readonly column: string;
  readonly values: Float64Array;
}

/** How a file was read. Plain data, because it crosses threads. */
export interface DatasetInfo {
  /** Such as `CSV`, `NumPy .npz` or `GSEA report`. */
  readonly format: string;
  /** Such as `each row is one test` or `null from null.csv, matched by name`. */
  readonly layout: string;
  /** False for a table that holds only p-values. */
  readonly hasNull: boolean;
  /** Settings that the format fixes. The user's own choices override them. */
  readonly implied?: {
    readonly alternative?: 'two-sided' | 'greater' | 'less';
    readonly statistic?: 'statistic' | 'p-value';
    readonly sampleSize?: number;
    readonly groupSizes?: string;
    readonly exact?: boolean;
    readonly adjust?: 'none';
    readonly twoSided?: 'absolute' | 'doubled';
    readonly center?: number | 'mean' | 'median';
  };
  /** What the tool recorded of its design, short of the group sizes. The engine's `KnownDesign` explains each field. */
  readonly design?: {
    readonly ignoresGroupNames?: boolean;
    readonly split?: { readonly samples: number; readonly groups: number };
    readonly permutations?: number;
  };
  /** How the tests were probably run. The file's own p-values overrule it, as does the user. */
  readonly presumed?: Presumption;
  /** The coarser of the printed precisions of the observed values and the null, where the two differ. */
  readonly rounding?: Precision;
  /** The column or array that holds the file's own p-values. */
  readonly reportedColumn?: string;
  /** B follows from the p-values alone. */
  readonly isPermutationCountGuessed?: boolean;
  /** Nothing but a bare name such as `P` suggests that the file holds p-values at all. */
  readonly isUnconfirmed?: boolean;
  /** The p-values are already family-wise, as against a shared null of maxima, and are never adjusted again. */
  readonly familyWise?: boolean;
  /** One null serves many tests. */
  readonly isShared?: boolean;
  /** How many tests the null has that the list of tests lacks. */
  readonly unlistedTests?: number;
  /** The tests that were given further permutations, grouped by how many. `names` are the first few. */
  readonly added?: readonly {
    readonly permutations: number;
    readonly tests: number;
    readonly names: readonly string[];
  }[];
  /** What was assumed or left out, in sentences for the user. */
  readonly notes: readonly string[];
  /** Doubts about the file as a whole that the user should check, such as a last line that may be cut. */
  readonly warnings?: readonly string[];
  /** Signs that the observed values and their null, or two parts of the null, are different quantities. No p is then to be trusted. */
  readonly scaleWarnings?: readonly string[];
  /** Where those of `warnings` lie that concern one place in the opened file. */
  readonly warningSpans?: ReadonlyMap<string, Span>;
  /** A sentence for a paper's methods, where the null is not simply the test's own permutations. */
  readonly nullMethod?: string;
  /** Why the tool's own p-value can differ from our empirical one. */
  readonly toolRule?: string;
  /** What to do about zeros and floors where there is no null, in a sentence or two. */
  readonly advice?: string;
  /** Code that the user can copy to export the null. */
  readonly snippets?: readonly { readonly language: 'R' | 'Python' | 'shell'; readonly code: string }[];
  /** The user's own columns, all but the null's, for export. */
  readonly ownColumns: readonly string[];
  readonly effectColumn?: string;
}

/** Cloneable data from which assemble/reopen.ts builds the same reader in another thread. */
export interface ReaderRecipe {
  readonly kind: string;
}

export interface TestReader {
  /** Absent where another thread could not read the same bytes. */
  readonly recipe?: ReaderRecipe;
  /** Visits the tests `from` ≤ index < `to` in order. Any range works, in any order, any number of times. */
  read(from: number, to: number, visit: (test: InputTest, index: number) => void): void;
}

export interface Dataset extends TestReader {
  readonly info: DatasetInfo;
  readonly count: number;
  /** How many tests are best read at once. Callers read whole batches that start at its multiples. */
  readonly batchSize: number;
  /** Cells of `info.ownColumns` as text, a row for each test in the range. */
  ownCells(from: number, to: number): string[][];
  /** The first test at or after a line of the opened file, where tests have lines of their own. */
  testAtLine?(line: number): number;
  /** The test whose cells surround a position, where tests run down columns or over many lines. */
  testAt?(line: number, character: number): number | undefined;
  /** With a null of maxima, the p-values that it should reproduce. */
  readonly familyWiseP?: FamilyWiseP;
  /** Other names of the same tests, such as symbols beside ids, which a null may go by. */
  readonly aliases?: () => readonly (readonly string[])[];
  /** The same tests without added permutations, as the file's own p-values were counted. */
  readonly original?: Dataset;
  /** A tool's own reader paired the files. */
  readonly isToolRun?: boolean;
}

export function forEachTest(dataset: Dataset, visit: Parameters<Dataset['read']>[2]): void {
  for (let from = 0; from < dataset.count; from += dataset.batchSize)
    dataset.read(from, Math.min(dataset.count, from + dataset.batchSize), visit);
}

/** The files that hold the null for the opened file's observed values, or the one with the observed values for its null. */
export interface Companion {
  readonly role: 'null' | 'observed';
  /** For a null also a pattern or a folder, as are those in `more`. */
  readonly path: string;
  readonly more?: readonly string[];
}

export const pathsOf = (companion: Companion | undefined): string[] =>
  companion ? [companion.path, ...(companion.more ?? [])] : [];
