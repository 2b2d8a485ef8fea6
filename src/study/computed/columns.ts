import { orthonormalBasis } from '../../engine/computed/basis';
import type { Term, TestData, TestModel } from '../../engine/computed/statistic';

/** A model over all samples. NaN in any column leaves a sample out. */
export interface ModelColumns extends Pick<TestModel, 'tested' | 'covariates' | 'later' | 'matrix'> {
  readonly blocks: Float64Array;
}

const valuesAt = (values: Float64Array, samples: readonly number[]): Float64Array => {
  if (samples.length === values.length) return values;
  const taken = new Float64Array(samples.length);
  for (let at = 0; at < taken.length; at++) taken[at] = values[samples[at]];
  return taken;
};

function matrixAt(matrix: Float64Array, samples: readonly number[]): Float64Array {
  const count = Math.sqrt(matrix.length);
  if (samples.length === count) return matrix;
  const taken = new Float64Array(samples.length ** 2);
  samples.forEach((row, at) =>
    taken.set(valuesAt(matrix.subarray(row * count, (row + 1) * count), samples), at * samples.length),
  );
  return taken;
}

function modelAt({ tested, covariates, later, matrix, blocks }: ModelColumns, samples: readonly number[]): TestModel {
  const termAt = ({ kind, values }: Term): Term => ({ kind, values: valuesAt(values, samples) });
  return {
    tested: tested.map(termAt),
    blocks: new Int32Array(valuesAt(blocks, samples)),
    covariates: covariates?.map(termAt),
    later: later?.map(termAt),
    matrix: matrix && matrixAt(matrix, samples),
  };
}

/** Most features have no missing value, and share one model. */
const wholeModels = new WeakMap<ModelColumns, { readonly samples: number[]; readonly model: TestModel }>();

/** The samples that have all that a test needs, with their response and model. `response` is a vector or a matrix. */
export function completeCases(response: Float64Array, columns: ModelColumns): Pick<TestData, 'response' | 'model'> {
  const { tested, covariates = [], later = [], blocks } = columns;
  let whole = wholeModels.get(columns);
  if (!whole) {
    const needed = [blocks, ...[...tested, ...covariates, ...later].map(({ values }) => values)].filter((values) =>
      values.includes(NaN),
    );
    const samples = [...blocks.keys()].filter((sample) => !needed.some((values) => Number.isNaN(values[sample])));
    wholeModels.set(columns, (whole = { samples, model: modelAt(columns, samples) }));
  }
  if (response.length !== blocks.length) return { response: matrixAt(response, whole.samples), model: whole.model };
  if (!response.includes(NaN)) return { response: valuesAt(response, whole.samples), model: whole.model };
  const samples = whole.samples.filter((sample) => !Number.isNaN(response[sample]));
  return { response: valuesAt(response, samples), model: modelAt(columns, samples) };
}

/** The model for a response that has no missing value. */
export const completeModel = (columns: ModelColumns): TestModel =>
  completeCases(new Float64Array(columns.blocks.length), columns).model;

/** How many columns some of a model's terms span, with the intercept. */
export const modelRank = (terms: readonly Term[], { blocks }: TestModel): number =>
  orthonormalBasis(terms, blocks.length).length;
