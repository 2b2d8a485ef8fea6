import { type FittedGpd, Z_95 } from './series';

export interface ParameterEstimate {
  readonly value: number;
  /** Half the width of the 95% interval; NaN where none is known. */
  readonly half: number;
}

/**
 * The two parameters that stay level as the threshold rises through a true GPD tail: the shape, and the scale moved back to
 * `origin`, σ − ξ·(u − origin). The intervals use maximum likelihood's covariance, which holds for shapes above −½.
 */
export function parameterStability(
  { threshold, shape, scale }: FittedGpd,
  exceedances: number,
  origin: number,
): Record<'shape' | 'modifiedScale', ParameterEstimate> {
  const shift = threshold - origin;
  const factor = shape > -0.5 ? (1 + shape) / exceedances : NaN;
  const modifiedVariance = factor * (2 * scale * scale + 2 * shift * scale + shift * shift * (1 + shape));
  return {
    shape: { value: shape, half: Z_95 * Math.sqrt(factor * (1 + shape)) },
    modifiedScale: { value: scale - shape * shift, half: Z_95 * Math.sqrt(modifiedVariance) },
  };
}
