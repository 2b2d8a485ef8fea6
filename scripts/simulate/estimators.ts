import { ESTIMATORS } from '../../src/engine/estimators/list';
import { excessesOver } from '../../src/engine/excesses';
import { gpdQuantile } from '../../src/engine/gpd';
import type { Random } from '../../src/engine/random';

export const SHAPES = [-0.6, -0.3, 0, 0.3, 0.6];
export const SAMPLE_SIZES = [25, 50, 100, 250, 1000];
const SAMPLES = 300;

export interface SquaredErrors {
  readonly shape: number;
  readonly scale: number;
}

/** Each estimator's mean squared errors, unconstrained, all on the same samples of a GPD with scale 1. */
export function compareEstimators(shape: number, size: number, random: Random): SquaredErrors[] {
  const errors = ESTIMATORS.map(() => ({ shape: 0, scale: 0 }));
  for (let sample = 0; sample < SAMPLES; sample++) {
    const excesses = excessesOver(
      new Float64Array(size).map(() => gpdQuantile(-random.exponential(), shape, 1)).sort(),
      0,
    );
    ESTIMATORS.forEach((estimator, i) => {
      const fit = excesses && estimator.fit(excesses.y);
      if (!fit) throw new Error(`${estimator.name} failed on ${size} values of shape ${shape}.`);
      errors[i].shape += (fit.shape - shape) ** 2 / SAMPLES;
      errors[i].scale += (fit.scale * excesses.unit - 1) ** 2 / SAMPLES;
    });
  }
  return errors;
}
