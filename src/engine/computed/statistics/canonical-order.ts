import { gridShift, largestSize, toGrid } from '../arithmetic';
import type { Term, TestData } from '../statistic';

type Key = Float64Array | Int32Array;

const comparing =
  (keys: readonly Key[]) =>
  (first: number, second: number): number => {
    for (let at = 0; at < keys.length; at++) {
      const difference = keys[at][first] - keys[at][second];
      if (difference !== 0) return difference;
    }
    return 0;
  };

/** The samples in ascending order, as runs of those that the keys do not tell apart. */
function runsOf(samples: number[], keys: readonly Key[]): number[][] {
  const compare = comparing(keys);
  const runs: number[][] = [];
  samples.sort(compare).forEach((sample, at) => {
    if (at > 0 && compare(samples[at - 1], sample) === 0) runs[runs.length - 1].push(sample);
    else runs.push([sample]);
  });
  return runs;
}

/** Each row's sum of squares, the same in any order of its cells. */
function rowSquares(matrix: Float64Array, count: number): Float64Array {
  const shift = gridShift(count * largestSize(matrix) ** 2);
  const sums = new Float64Array(count);
  for (let row = 0, cell = 0; row < count; row++)
    for (let other = 0; other < count; other++, cell++) sums[row] += toGrid(matrix[cell] * matrix[cell], shift);
  return sums;
}

/**
 * Parts tied samples by their cells with each sample whose place is settled. Where none is left to go by, those still
 * tied are alike in all but contrived matrices, so any of them can go first.
 */
function orderByMatrices(tied: number[][], matrices: readonly Float64Array[], count: number): number[] {
  const used = new Int32Array(count);
  let runs = tied;
  while (runs.length < count) {
    const settled = runs.findIndex((run) => run.length === 1 && !used[run[0]]);
    const [anchor] = runs[settled >= 0 ? settled : runs.findIndex((run) => run.length > 1)];
    used[anchor] = 1;
    const keys = matrices.flatMap((matrix) => {
      const row = matrix.subarray(anchor * count, (anchor + 1) * count);
      return [row, row.map((_, other) => matrix[other * count + anchor])];
    });
    runs = runs.flatMap((run) => (run.length > 1 ? runsOf(run, [used, ...keys]) : [run]));
  }
  return runs.flat();
}

function picked(values: Key, order: readonly number[]): Float64Array {
  const result = new Float64Array(order.length);
  for (let at = 0; at < order.length; at++) result[at] = values[order[at]];
  return result;
}

function pickedMatrix(matrix: Float64Array, order: readonly number[]): Float64Array {
  const count = order.length;
  const result = new Float64Array(matrix.length);
  for (let row = 0, cell = 0; row < count; row++)
    for (let other = 0; other < count; other++) result[cell++] = matrix[order[row] * count + order[other]];
  return result;
}

/** The same test with its samples by block, by their row of the model and by value, in whatever order they came. */
export function inCanonicalOrder(test: TestData): TestData {
  const { response, model } = test;
  const { blocks, tested, covariates, later, matrix } = model;
  const count = blocks.length;
  const isMatrix = response.length > count;
  const matrices = [...(isMatrix ? [response] : []), ...(matrix ? [matrix] : [])];
  const keys = [
    blocks,
    ...[...tested, ...(covariates ?? []), ...(later ?? [])].map(({ values }) => values),
    ...(isMatrix ? [] : [response]),
    ...matrices.map((each) => rowSquares(each, count)),
  ];
  const samples: number[] = [];
  for (let sample = 0; sample < count; sample++) samples.push(sample);
  const order =
    matrices.length > 0 ? orderByMatrices(runsOf(samples, keys), matrices, count) : samples.sort(comparing(keys));
  const inOrder = ({ kind, values }: Term): Term => ({ kind, values: picked(values, order) });
  return {
    ...test,
    response: isMatrix ? pickedMatrix(response, order) : picked(response, order),
    model: {
      ...model,
      blocks: new Int32Array(picked(blocks, order)),
      tested: tested.map(inOrder),
      covariates: covariates?.map(inOrder),
      later: later?.map(inOrder),
      matrix: matrix && pickedMatrix(matrix, order),
    },
  };
}
