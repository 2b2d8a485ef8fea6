import type { Dataset, DatasetInfo, Span, TestProblem, TestReader, TestRecord } from '../dataset';

export type Axis = 'rows' | 'columns';

/** Cloneable data from which reopen.ts builds the same reader in another thread. */
export interface Recipe {
  readonly kind: string;
}

export type LaneVisitor = (values: Float64Array, index: number, problem?: TestProblem) => void;

/** A matrix cut into its rows, or into its columns. */
export interface Lanes extends Pick<DatasetInfo, 'warningSpans'> {
  /** How many lanes are best read at once. */
  readonly batchSize: number;
  /** One lane costs about as much as a batch, so reading them out of order is slow. */
  readonly strided?: boolean;
  readonly recipe?: Recipe;
  /** Doubts that arose while cutting, such as lines that were left out. */
  readonly warnings?: readonly string[];
  /** Visits the lanes `from` ≤ index < `to` in order. The values are read-only, and valid only during the visit. */
  read(from: number, to: number, visit: LaneVisitor): void;
}

/** Numbers that are read on demand. A vector is a matrix with one column. */
export interface Matrix {
  /** The file's name, for messages. */
  readonly file: string;
  readonly rows: number;
  readonly columns: number;
  readonly rowNames?: readonly string[];
  readonly columnNames?: readonly string[];
  /** The axis whose lanes are the tests, where the format fixes it. */
  readonly testsIn?: Axis;
  lanes(axis: Axis): Lanes;
  /** The cells that name the lanes, in a file that an editor shows. */
  spans?(axis: Axis): readonly (Span | undefined)[];
  /** Finds lanes by their place in such a file. */
  locator?(axis: Axis): Pick<Dataset, 'testAt' | 'testAtLine'>;
}

export type TestDetails = Omit<TestRecord, 'id' | 'observed' | 'permuted'>;

/** One observed value a test. */
export interface Observed extends Partial<Pick<Dataset, 'ownCells' | 'testAtLine' | 'testAt'>> {
  /** The file's name, for messages. */
  readonly file: string;
  readonly values: Float64Array;
  readonly names?: readonly string[];
  /** Other names of the same tests, such as symbols beside ids, which the null may go by. */
  aliases?(): readonly (readonly string[])[];
  readonly details?: readonly (TestDetails | undefined)[];
  /** Stands in for `details` where these are many and can be read again. */
  readonly records?: TestReader & { readonly recipe?: Recipe };
  readonly ownColumns?: readonly string[];
  readonly effectColumn?: string;
}

/** Observed values, a null, or both. */
export interface Halves {
  readonly format: string;
  /** Replaces `a row a test` or `a column a test`. */
  readonly layout?: string;
  readonly observed?: Observed;
  readonly nulls?: Matrix;
  /** What the format fixes, so that the user is not asked. */
  readonly sharedNull?: 'maxima' | 'pooled';
  /** `first`: every null starts with the unpermuted value. `somewhere`: it is in there, at any place. */
  readonly observedInNull?: 'first' | 'somewhere' | 'no';
  readonly info?: Partial<Pick<DatasetInfo, 'implied' | 'notes' | 'warnings' | 'toolRule' | 'nullMethod'>>;
}
