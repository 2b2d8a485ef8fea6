import { innerProduct, sumOfSquares } from '../../engine/computed/arithmetic';
import type { VariancePrior } from '../../engine/computed/statistic';
import type { TermFit } from './least-squares';

/** Two constants fit a few values whatever the model, so a prior is looked for only among so many. */
const FEWEST_FOR_PRIOR = 6;
/** The share of the tests that count. The others may have been edited, or matched with the wrong feature. */
const KEPT = 0.85;
/** Moderated and ordinary t are always more alike than this. */
const MOST_UNLIKE = 0.4;
/** limma's prior variance lies among the features' own. Further off than this factor, the column is something else. */
const PRIOR_REACH = 3;

/** A test's fit, with the t, or the root of the F, that the file gives it. */
export type ObservedFit = TermFit & { readonly observed: number };

/** How far a linear model's statistics are from the file's. */
export interface LinearMisfit {
  readonly misfit: number;
  /** 1 less their correlation. It shows the tested term even where a missing covariate makes every t far too large. */
  readonly unlikeness: number;
  readonly prior?: VariancePrior;
}

const tOf = ({ effect, residual, freedom }: ObservedFit, prior?: VariancePrior): number => {
  const weight = prior ? 1 / (1 + freedom / prior.freedom) : 0;
  return effect / Math.sqrt(weight * (prior?.variance ?? 0) + ((1 - weight) * residual) / freedom);
};

/** The variance that each t implies is linear in the residual sum of squares, and the line's two constants give limma's. */
function recoverPrior(fits: readonly ObservedFit[]): VariancePrior | undefined {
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

export function linearMisfit(
  fits: readonly ObservedFit[],
  { isSigned, mayBeModerated }: { readonly isSigned: boolean; readonly mayBeModerated: boolean },
): LinearMisfit {
  const written = (t: number): number => (isSigned ? t : Math.abs(t));
  const [ours, theirs] = [fits.map((fit) => written(tOf(fit))), fits.map(({ observed }) => observed)].map((values) => {
    const centre = values.reduce((sum, value) => sum + value) / values.length;
    return Float64Array.from(values, (value) => value - centre);
  });
  const unlikeness = 1 - (innerProduct(ours, theirs) / Math.sqrt(sumOfSquares(ours) * sumOfSquares(theirs)) || 0);
  const judge = (prior?: VariancePrior): LinearMisfit & { readonly closest: ObservedFit[] } => {
    const gaps = fits
      .map((fit) => {
        return { fit, gap: Math.abs(written(tOf(fit, prior)) - fit.observed) / (1 + Math.abs(fit.observed)) };
      })
      .sort((a, b) => a.gap - b.gap)
      .slice(0, Math.ceil(KEPT * fits.length));
    return {
      prior,
      unlikeness,
      misfit: gaps.reduce((sum, { gap }) => sum + gap, 0) / gaps.length,
      closest: gaps.map(({ fit }) => fit),
    };
  };
  const ordinary = judge();
  const rough =
    mayBeModerated && unlikeness < MOST_UNLIKE && fits.length >= FEWEST_FOR_PRIOR ? recoverPrior(fits) : undefined;
  const prior = rough && recoverPrior(judge(rough).closest);
  const moderated = prior && judge(prior);
  // Two more constants always fit a little better.
  return moderated && 2 * moderated.misfit + 1e-9 < ordinary.misfit ? moderated : ordinary;
}
