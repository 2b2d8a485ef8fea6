import type { Dataset, DatasetInfo, ReaderRecipe, Span, TestProblem, TestReader } from '../dataset';
import { InputError } from '../errors';
import { assertTestCount, assertWithin, LIMITS } from '../limits';
import { isShared, sharedMemory } from '../shared-memory';

export type Axis = 'rows' | 'columns';

export type SliceVisitor = (values: Float64Array, index: number, problem?: TestProblem) => void;

/** A matrix cut into its rows, or into its columns. Each of them is a slice. */
export interface Slices extends Pick<DatasetInfo, 'warningSpans'> {
  /** How many slices are best read at once. */
  readonly batchSize: number;
  /** One slice costs about as much as a batch, so reading them out of order is slow. */
  readonly strided?: boolean;
  readonly recipe?: ReaderRecipe;
  /** Doubts that arose while cutting, such as lines that were left out. */
  readonly warnings?: readonly string[];
  /** Visits the slices `from` ≤ index < `to` in order. The values are read-only, and valid only during the visit. */
  read(from: number, to: number, visit: SliceVisitor): void;
}

/** Numbers that are read on demand. A vector is a matrix with one column. */
export interface Matrix {
  /** The file's name, for messages. */
  readonly file: string;
  readonly rows: number;
  readonly columns: number;
  readonly rowNames?: readonly string[];
  readonly columnNames?: readonly string[];
  /** The axis whose slices are the tests, where the format fixes it. */
  readonly testsIn?: Axis;
  slices(axis: Axis): Slices;
  /** The cells that name the slices, in a file that an editor shows. */
  spans?(axis: Axis): readonly (Span | undefined)[];
  /** Finds slices by their place in such a file. */
  locator?(axis: Axis): Pick<Dataset, 'testAt' | 'testAtLine'>;
}

const VALUES_PER_BATCH = 250_000;
const MOST_TESTS_PER_BATCH = 2000;

/** The number of tests that take some milliseconds to read and fit. */
export const batchSizeFor = (permutations: number): number =>
  Math.max(1, Math.min(MOST_TESTS_PER_BATCH, Math.floor(VALUES_PER_BATCH / Math.max(1, permutations))));

export const sharedFloats = (length: number): Float64Array =>
  new Float64Array(sharedMemory(length * Float64Array.BYTES_PER_ELEMENT));

export interface DenseRecipe extends ReaderRecipe {
  readonly kind: 'dense';
  readonly values: Float64Array;
  readonly length: number;
  /** The distance between a slice's values: 1 where each slice lies in one piece. */
  readonly step: number;
}

export function denseSlices(recipe: DenseRecipe): Slices {
  const { values, length, step } = recipe;
  const gather = (index: number, slice: Float64Array): Float64Array => {
    for (let i = 0; i < length; i++) slice[i] = values[index + i * step];
    return slice;
  };
  return {
    batchSize: batchSizeFor(length),
    // Any other memory would be copied to each thread.
    recipe: isShared(values.buffer) ? recipe : undefined,
    read(from, to, visit) {
      const slice = new Float64Array(step === 1 ? 0 : length);
      for (let i = from; i < to; i++)
        visit(step === 1 ? values.subarray(i * length, (i + 1) * length) : gather(i, slice), i);
    },
  };
}

export interface RaggedRecipe extends ReaderRecipe {
  readonly kind: 'ragged';
  /** From `sharedFloats`. */
  readonly values: Float64Array;
  /** Where each slice starts, and where the last one ends. */
  readonly offsets: Float64Array;
  readonly problems: ReadonlyMap<number, TestProblem>;
}

/** Slices of different lengths, one after another. */
export function raggedSlices(recipe: RaggedRecipe): Slices {
  const { values, offsets, problems } = recipe;
  return {
    batchSize: batchSizeFor(values.length / (offsets.length - 1)),
    recipe,
    read(from, to, visit) {
      for (let i = from; i < to; i++) visit(values.subarray(offsets[i], offsets[i + 1]), i, problems.get(i));
    },
  };
}

/** A matrix in memory, where the slices of the `major` axis lie in one piece. Threads share values that come from `sharedFloats`. */
export function denseMatrix(shape: Omit<Matrix, 'slices'>, values: Float64Array, major: Axis): Matrix {
  return {
    ...shape,
    slices(axis) {
      const [count, length] = axis === 'rows' ? [shape.rows, shape.columns] : [shape.columns, shape.rows];
      return denseSlices({ kind: 'dense', values, length, step: axis === major ? 1 : count });
    },
  };
}

export const otherAxis = (axis: Axis): Axis => (axis === 'rows' ? 'columns' : 'rows');
export const sliceCount = (matrix: Matrix, axis: Axis): number => (axis === 'rows' ? matrix.rows : matrix.columns);
export const sliceLength = (matrix: Matrix, axis: Axis): number => sliceCount(matrix, otherAxis(axis));
export const sliceNames = (matrix: Matrix, axis: Axis): Matrix['rowNames'] =>
  axis === 'rows' ? matrix.rowNames : matrix.columnNames;

export function cutMatrix(matrix: Matrix, axis: Axis): Slices {
  assertTestCount(matrix.file, sliceCount(matrix, axis));
  assertWithin(matrix.file, sliceLength(matrix, axis), LIMITS.permutations, 'permutations');
  return matrix.slices(axis);
}

/** All the numbers of a matrix with one row or one column. */
export function readVector(matrix: Matrix): { values: Float64Array; warnings: Slices['warnings'] } {
  const slices = cutMatrix(matrix, matrix.columns === 1 ? 'columns' : 'rows');
  let values = new Float64Array(0);
  slices.read(0, 1, (vector, _, problem) => {
    if (problem) throw new InputError(problem.message, problem);
    values = vector.slice();
  });
  return { values, warnings: slices.warnings };
}

/** A vector in memory, as a matrix with one column. */
export const columnMatrix = (file: string, values: Float64Array): Matrix =>
  denseMatrix({ file, rows: values.length, columns: 1, testsIn: 'columns' }, values, 'columns');

export interface RecordsRecipe extends ReaderRecipe {
  readonly kind: 'nulls-of';
  readonly records: ReaderRecipe;
}

/** The permuted values that a reader gives with each test. */
export function slicesOfRecords(records: TestReader, batchSize: number): Slices {
  const recipe: RecordsRecipe | undefined = records.recipe && { kind: 'nulls-of', records: records.recipe };
  return {
    batchSize,
    recipe,
    read: (from, to, visit) => records.read(from, to, (test, index) => visit(test.permuted, index, test.problem)),
  };
}

export function concatenate(pieces: readonly Float64Array[]): Float64Array {
  const whole = new Float64Array(pieces.reduce((total, { length }) => total + length, 0));
  pieces.reduce((at, piece) => (whole.set(piece, at), at + piece.length), 0);
  return whole;
}
