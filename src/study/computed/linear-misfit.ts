import { centred } from '../../engine/computed/arithmetic';
import { orthonormalBasis } from '../../engine/computed/basis';
import type { TestModel, VariancePrior } from '../../engine/computed/statistic';
import { completeCases, type ModelColumns } from './columns';

/** Two constants fit a few values whatever the model, so a prior is looked for only among so many. */
const FEWEST_FOR_PRIOR = 6;
/** The share of the tests that count. The others may have been edited, or matched with the wrong feature. */
const KEPT = 0.85;
/** limma's prior variance lies among the features' own. Further off than this factor, the column is something else. */
const PRIOR_REACH = 3;

/** A test's observed value, with the values that it may have come from. */
export interface ObservedResponse {
  readonly observed: number;
  readonly values: Float64Array;
}

interface LeastSquares {
  readonly observed: number;
  /** The root of the tested term's mean square, signed if the term is one column. */
  readonly effect: number;
  readonly residual: number;
  readonly freedom: number;
}

/** How far a linear model's statistics are from the file's. */
export interface LinearMisfit {
  readonly misfit: number;
  readonly prior?: VariancePrior;
}

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < a.length; at++) sum += a[at] * b[at];
  return sum;
}

/** Far quicker than compiling each test, since complete features share one basis. */
function fitAll(responses: readonly ObservedResponse[], columns: ModelColumns): LeastSquares[] {
  let last: { model: TestModel; basis: Float64Array[]; before: number } | undefined;
  return responses.flatMap(({ observed, values }) => {
    const { response, model } = completeCases(values, columns);
    if (last?.model !== model) {
      const terms = [...(model.covariates ?? []), ...model.tested];
      const [before, basis] = [terms.slice(0, -1), terms].map((each) => orthonormalBasis(each, response.length));
      last = { model, basis, before: before.length };
    }
    const { basis, before } = last;
    const centredValues = centred(response);
    const parts = basis.map((column) => dot(column, centredValues));
    const tested = parts.slice(before);
    const residual = parts.reduce((left, part) => left - part * part, dot(centredValues, centredValues));
    const effect = tested.length === 1 ? tested[0] : Math.hypot(...tested) / Math.sqrt(tested.length);
    const freedom = response.length - basis.length;
    return tested.length > 0 && freedom > 0 && residual > 0 ? [{ observed, effect, residual, freedom }] : [];
  });
}

const tOf = ({ effect, residual, freedom }: LeastSquares, prior?: VariancePrior): number => {
  const weight = prior ? 1 / (1 + freedom / prior.freedom) : 0;
  return effect / Math.sqrt(weight * (prior?.variance ?? 0) + ((1 - weight) * residual) / freedom);
};

/** The variance that each t implies is linear in the residual sum of squares, and the line's two constants give limma's. */
function recoverPrior(fits: readonly LeastSquares[]): VariancePrior | undefined {
  const usual = fits[0].freedom;
  const points = fits
    .filter(({ observed, effect }) => observed * effect !== 0)
    .map(({ observed, effect, residual, freedom }) => {
      const y = (effect / observed) ** 2;
      // Rounding moves every t alike, and so y by this much less.
      return { x: residual - (freedom - usual) * y, y, weight: (observed / y) ** 2 };
    });
  const total = points.reduce((sum, { weight }) => sum + weight, 0);
  const meanOf = (of: (point: (typeof points)[number]) => number): number =>
    points.reduce((sum, point) => sum + point.weight * of(point), 0) / total;
  const [meanX, meanY] = [meanOf(({ x }) => x), meanOf(({ y }) => y)];
  const slope = Math.max(0, meanOf(({ x, y }) => (x - meanX) * (y - meanY)) / meanOf(({ x }) => (x - meanX) ** 2));
  const [freedom, variance] = [1 / slope - usual, (meanY - slope * meanX) / (1 - slope * usual)];
  const own = fits.map((fit) => fit.residual / fit.freedom);
  const isLikely = variance > Math.min(...own) / PRIOR_REACH && variance < Math.max(...own) * PRIOR_REACH;
  return freedom > 0 && isLikely ? { freedom: freedom > 1e6 ? Infinity : freedom, variance } : undefined;
}

/** `observed` are t statistics, or the roots of F. Nothing where the model can be fitted to few of them. */
export function linearMisfit(
  responses: readonly ObservedResponse[],
  columns: ModelColumns,
  { isSigned, mayBeModerated }: { readonly isSigned: boolean; readonly mayBeModerated: boolean },
): LinearMisfit | undefined {
  const fits = fitAll(responses, columns);
  if (2 * fits.length <= responses.length) return undefined;
  const judge = (prior?: VariancePrior): LinearMisfit & { readonly closest: LeastSquares[] } => {
    const gaps = fits
      .map((fit) => {
        const t = tOf(fit, prior);
        return { fit, gap: Math.abs((isSigned ? t : Math.abs(t)) - fit.observed) / (1 + Math.abs(fit.observed)) };
      })
      .sort((a, b) => a.gap - b.gap)
      .slice(0, Math.ceil(KEPT * fits.length));
    return {
      prior,
      misfit: gaps.reduce((sum, { gap }) => sum + gap, 0) / gaps.length,
      closest: gaps.map(({ fit }) => fit),
    };
  };
  const ordinary = judge();
  const rough = mayBeModerated && fits.length >= FEWEST_FOR_PRIOR ? recoverPrior(fits) : undefined;
  const prior = rough && recoverPrior(judge(rough).closest);
  const moderated = prior && judge(prior);
  // Two more constants always fit a little better.
  return moderated && 2 * moderated.misfit + 1e-9 < ordinary.misfit ? moderated : ordinary;
}
