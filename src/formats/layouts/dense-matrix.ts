import type { TestProblem } from '../dataset';
import type { Axis, Lanes, Matrix, Recipe } from './halves';

const VALUES_PER_BATCH = 250_000;
const MOST_TESTS_PER_BATCH = 2000;

/** The number of tests that take some milliseconds to read and fit. */
export const batchSizeFor = (permutations: number): number =>
  Math.max(1, Math.min(MOST_TESTS_PER_BATCH, Math.floor(VALUES_PER_BATCH / Math.max(1, permutations))));

export function sharedFloats(length: number): Float64Array {
  return new Float64Array(new SharedArrayBuffer(length * Float64Array.BYTES_PER_ELEMENT));
}

export interface DenseRecipe extends Recipe {
  readonly kind: 'dense';
  readonly values: Float64Array;
  readonly length: number;
  /** The distance between a lane's values: 1 where each lane lies in one piece. */
  readonly step: number;
}

export function denseLanes(recipe: DenseRecipe): Lanes {
  const { values, length, step } = recipe;
  const gather = (index: number, lane: Float64Array): Float64Array => {
    for (let i = 0; i < length; i++) lane[i] = values[index + i * step];
    return lane;
  };
  return {
    batchSize: batchSizeFor(length),
    // Any other memory would be copied to each thread.
    recipe: values.buffer instanceof SharedArrayBuffer ? recipe : undefined,
    read(from, to, visit) {
      const lane = new Float64Array(step === 1 ? 0 : length);
      for (let i = from; i < to; i++)
        visit(step === 1 ? values.subarray(i * length, (i + 1) * length) : gather(i, lane), i);
    },
  };
}

export interface RaggedRecipe extends Recipe {
  readonly kind: 'ragged';
  /** From `sharedFloats`. */
  readonly values: Float64Array;
  /** Where each lane starts, and where the last one ends. */
  readonly offsets: Float64Array;
  readonly problems: ReadonlyMap<number, TestProblem>;
}

/** Lanes of different lengths, one after another. */
export function raggedLanes(recipe: RaggedRecipe): Lanes {
  const { values, offsets, problems } = recipe;
  return {
    batchSize: batchSizeFor(values.length / (offsets.length - 1)),
    recipe,
    read(from, to, visit) {
      for (let i = from; i < to; i++) visit(values.subarray(offsets[i], offsets[i + 1]), i, problems.get(i));
    },
  };
}

/** A matrix in memory, where the lanes of the `major` axis lie in one piece. Threads share values that come from `sharedFloats`. */
export function denseMatrix(shape: Omit<Matrix, 'lanes'>, values: Float64Array, major: Axis): Matrix {
  return {
    ...shape,
    lanes(axis) {
      const [count, length] = axis === 'rows' ? [shape.rows, shape.columns] : [shape.columns, shape.rows];
      return denseLanes({ kind: 'dense', values, length, step: axis === major ? 1 : count });
    },
  };
}
