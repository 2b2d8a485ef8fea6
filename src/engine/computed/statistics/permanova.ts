import { exactly, innerProduct, lazily, sumOfSquares } from '../arithmetic';
import { Basis } from '../basis';
import { DISTANCE_ERROR } from '../distances';
import { LEAST_SHARE_LEFT } from '../score';
import type { CompiledTest, Statistic, TestFault, TestModel } from '../statistic';
import { classesOf, columnsOfTerm, faultOfTerms } from '../terms';
import { covariateColumns } from './linear-model';
import { outerProducts, pairsTest } from './over-pairs';

/** Takes an orthonormal column out of both sides of a symmetric matrix, which stays symmetric to the last bit. */
function takeOut(matrix: Float64Array, column: Float64Array): void {
  const count = column.length;
  const along = new Float64Array(count);
  for (let row = 0, cell = 0; row < count; row++)
    for (let other = 0; other < count; other++) along[row] += matrix[cell++] * column[other];
  const half = innerProduct(along, column) / 2;
  for (let row = 0; row < count; row++) along[row] -= half * column[row];
  for (let row = 0, cell = 0; row < count; row++)
    for (let other = 0; other < count; other++)
      matrix[cell++] -= along[row] * column[other] + column[row] * along[other];
}

/** Gower's doubly centred −D²/2. */
function gowerMatrix(distances: Float64Array, count: number): Float64Array {
  const matrix = new Float64Array(count * count);
  for (let row = 0; row < count; row++)
    for (let other = 0; other < row; other++) {
      const distance = (distances[row * count + other] + distances[other * count + row]) / 2;
      matrix[row * count + other] = matrix[other * count + row] = (-distance * distance) / 2;
    }
  takeOut(matrix, new Float64Array(count).fill(1 / Math.sqrt(count)));
  return matrix;
}

function traceOf(matrix: Float64Array, count: number): number {
  let trace = 0;
  for (let row = 0; row < count; row++) trace += matrix[row * count + row];
  return trace;
}

function compile(distances: Float64Array, model: TestModel): CompiledTest | TestFault {
  const { blocks, scheme = 'response' } = model;
  const count = blocks.length;
  const basis = new Basis();
  const [fixed, covariates] = covariateColumns(model).map((columns) => basis.extend(columns));
  const tested = basis.extend(model.tested.flatMap(columnsOfTerm), LEAST_SHARE_LEFT);
  const others = [...covariates, ...basis.extend((model.later ?? []).flatMap(columnsOfTerm))];
  const freedom = (count - 1 - basis.columns.length) / tested.length;
  if (tested.length === 0) return 'collinear';
  if (freedom <= 0) return 'too-few-values';
  if (scheme === 'labels' && others.length > 0) return 'unsupported-scheme';

  const values = gowerMatrix(distances, count);
  const [whole, size] = [traceOf(values, count), Math.sqrt(sumOfSquares(values))];
  for (const column of scheme === 'freedman-lane' ? [...fixed, ...covariates] : fixed) takeOut(values, column);
  const total = traceOf(values, count);
  const explained =
    scheme === 'response' && covariates.length > 0 ? innerProduct(outerProducts(covariates, count), values) : 0;
  if (!(total > LEAST_SHARE_LEFT * whole && Math.abs(total - explained) > LEAST_SHARE_LEFT * whole)) return 'explained';

  const weights = outerProducts(tested, count);
  const classes = classesOf([...model.tested, ...(model.covariates ?? []), ...(model.later ?? [])]);
  const noise = 8 * (DISTANCE_ERROR + basis.noise) * size;
  if (others.length === 0) {
    const forms = [(sum: number) => (freedom * sum) / Math.max(0, total - sum), (sum: number) => sum / whole];
    const test = pairsTest(exactly(values), exactly(weights), classes, blocks, forms);
    return { ...test, tolerance: lazily(() => test.tolerance(0) + noise) };
  }
  return {
    score: {
      kind: 'pairs',
      values,
      weights,
      residual: { weights: outerProducts([...tested, ...others], count), total },
    },
    classes,
    blocks,
    // The larger the ratio, the smaller its residual, which is a difference of large sums.
    tolerance: (ratio) => (noise / total) * Math.min(1 + Math.abs(ratio), 1e6) * (1 + Math.abs(ratio)),
    forms: [(ratio) => freedom * ratio, () => NaN],
  };
}

export const permanova: Statistic = {
  name: 'permanova',
  description: 'PERMANOVA’s pseudo-F for a term, or its R²',
  needs: 'distance-model',
  forms: [{ name: 'PERMANOVA’s pseudo-F' }, { name: 'PERMANOVA’s R²' }],
  // Distances that are not Euclidean can make it negative.
  isOneSided: true,
  compile: (distances, model) => faultOfTerms(distances, model) ?? compile(distances, model),
};
