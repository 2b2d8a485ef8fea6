import { deviationsOf, exactly, innerProduct, lazily, rescaled } from '../arithmetic';
import { Basis, type UnitResidual } from '../basis';
import { type Finish, LEAST_SHARE_LEFT, type SumsScore } from '../score';
import type { CompiledTest, TestFault, TestModel } from '../statistic';
import { asWeights, classesOf, columnsOfTerm, faultOfTerms, isFixedByBlocks } from '../terms';
import { type FormOfScore, sumTest } from './one-sum';

/** With more degrees of freedom, a prior's variance is the residual variance to the last bit. */
const MOST_PRIOR_FREEDOM = 1e18;
/** For each sample, what rounding adds to a partial correlation. A labelling whose covariates leave little magnifies it. */
const ROUNDING = 2e-13;

export interface Freedoms {
  readonly tested: number;
  readonly residual: number;
}

/** What a linear model's statistic is made from. */
export interface LinearStatistic {
  /** It is the last tested column's alone, and has its sign. */
  readonly isSigned: boolean;
  /** The forms, as functions of the partial correlation, which is the root of the partial R². */
  readonly formsFor: (freedoms: Freedoms) => FormOfScore[];
}

/** The columns of the covariates that no permutation within the blocks changes, and those of the others. */
export function covariateColumns({ covariates = [], blocks }: TestModel): [Float64Array[], Float64Array[]] {
  const areFixed = covariates.map((term) => isFixedByBlocks(term, blocks));
  const columnsWhere = (isFixed: boolean): Float64Array[] =>
    covariates.filter((_, at) => areFixed[at] === isFixed).flatMap(columnsOfTerm);
  return [columnsWhere(true), columnsWhere(false)];
}

/** The model's columns in the order in which they are fitted, each orthogonal to those before it and to the fixed covariates. */
interface Fit {
  readonly basis: Basis;
  /** The tested terms' columns, as given. */
  readonly columns: Float64Array[];
  readonly covariates: Float64Array[];
  /** For a t, the other levels of its factor. */
  readonly beside: Float64Array[];
  readonly tested: Float64Array[];
  readonly later: Float64Array[];
  /** What is permuted. */
  readonly response: UnitResidual;
}

function fitOf(raw: Float64Array, model: TestModel, isSigned: boolean): Fit | TestFault {
  const { scheme = 'freedman-lane', later = [] } = model;
  const [fixed, moving] = covariateColumns(model);
  const columns = model.tested.flatMap(columnsOfTerm);
  const deviations = deviationsOf(raw);
  const basis = new Basis();
  const rest = (): UnitResidual | undefined => basis.unitResidualOf(deviations, LEAST_SHARE_LEFT);
  basis.extend(fixed);
  const besideFixed = scheme === 'response' ? rest() : undefined;
  const covariates = basis.extend(moving);
  const besideCovariates = scheme === 'labels' ? rest() : undefined;
  const beside = basis.extend(isSigned ? columns.slice(0, -1) : [], LEAST_SHARE_LEFT);
  const residual = rest();
  const tested = basis.extend(isSigned ? columns.slice(-1) : columns, LEAST_SHARE_LEFT);
  if (tested.length === 0) return 'collinear';
  if (!residual) return 'explained';
  const response = besideFixed ?? besideCovariates ?? residual;
  return { basis, columns, covariates, beside, tested, later: basis.extend(later.flatMap(columnsOfTerm)), response };
}

/** The response moves, and the model stays in the seats. */
function movingResponse(
  { covariates, beside, tested, later, response }: Fit,
  total: number,
  isSigned: boolean,
): SumsScore {
  const weights = [...tested, ...covariates, ...beside, ...later];
  const finish: Finish = { kind: 'ratio', scales: tested.map(() => 1), total, isSigned };
  return { kind: 'sums', values: weights.map(() => response.unit), weights, finish };
}

/**
 * The tested columns stay in the seats, and the response moves with the covariates. That is the inverse of permuting
 * the columns, which gives the same law, and has far fewer labellings where the columns are groups.
 */
function movingLabels(
  { covariates, response }: Fit,
  columns: Float64Array[],
  total: number,
  isSigned: boolean,
): SumsScore {
  const run = [rescaled(response.unit, 1 / Math.sqrt(total)), ...covariates];
  const size = columns.length;
  const gram = new Float64Array(size * size);
  for (let at = 0; at < size; at++) gram[at * size + at] = 1;
  return {
    kind: 'sums',
    values: columns.flatMap(() => run),
    weights: columns.flatMap((column) => run.map(() => column)),
    finish:
      size === 1
        ? { kind: 'ratio', scales: [1], total: 1, isSigned }
        : { kind: 'regression', gram, total: 1, isSigned },
  };
}

/** The tested columns for `movingLabels`, orthonormal beside the fixed covariates. */
function permutedColumns({ columns }: Fit, model: TestModel): Float64Array[] {
  const basis = new Basis();
  basis.extend(covariateColumns(model)[0]);
  return basis.extend(columns, LEAST_SHARE_LEFT);
}

/** The t or F of a term in a linear model. A prior adds its degrees of freedom and its squares to the residual's. */
export function linearTest(
  raw: Float64Array,
  model: TestModel,
  { isSigned, formsFor }: LinearStatistic,
): CompiledTest | TestFault {
  const fit = faultOfTerms(raw, model) ?? fitOf(raw, model, isSigned);
  if (typeof fit === 'string') return fit;
  const { basis, covariates, beside, tested, later, response } = fit;
  const { prior, blocks, scheme } = model;
  const priorFreedom = Math.min(prior?.freedom ?? 0, MOST_PRIOR_FREEDOM);
  const residual = raw.length - 1 - basis.columns.length + priorFreedom;
  if (!(residual > 0)) return 'too-few-values';
  if (scheme === 'labels' && later.length > 0) return 'unsupported-scheme';
  const total = 1 + (priorFreedom * (prior?.variance ?? 0)) / response.squares;
  const forms = formsFor({ tested: tested.length, residual });
  const noise = ROUNDING * raw.length + 8 * (basis.noise + response.noise);

  const isAlone = covariates.length + beside.length + later.length === 0;
  if (isSigned && (isAlone || (priorFreedom === MOST_PRIOR_FREEDOM && scheme !== 'labels'))) {
    const weights = isAlone ? asWeights(fit.columns[fit.columns.length - 1]) : exactly(tested[0]);
    const length = innerProduct(weights.values, tested[0]);
    const ofSum = forms.map((form) => (sum: number) => form(sum / (length * Math.sqrt(total))));
    const test = sumTest(exactly(response.unit), weights, blocks, () => ofSum);
    return { ...test, tolerance: lazily(() => test.tolerance(0) + noise * length) };
  }

  const movesLabels = scheme === 'labels' && covariates.length > 0;
  const columns = movesLabels ? permutedColumns(fit, model) : [];
  // Other labellings would have more degrees of freedom than the observed one.
  if (columns.length > beside.length + tested.length) return 'collinear';
  const seated = movesLabels ? model.tested : [...model.tested, ...(model.covariates ?? []), ...(model.later ?? [])];
  const step = noise / Math.sqrt(total);
  return {
    score: movesLabels ? movingLabels(fit, columns, total, isSigned) : movingResponse(fit, total, isSigned),
    classes: classesOf(seated),
    blocks,
    tolerance: (share) => step * (step + 2 * Math.sqrt(Math.abs(share))),
    forms: forms.map((form) => (share) => form(Math.sign(share) * Math.sqrt(Math.abs(share)))),
  };
}
