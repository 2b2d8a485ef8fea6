import type { Estimator } from './estimator';

export const mom: Estimator = {
  name: 'mom',
  description: 'Method of moments (Hosking & Wallis 1987); cannot be constrained',
  plainName: 'moments',
  inMethods: 'method of moments; Hosking & Wallis 1987',
  fit(y) {
    const precision = (y.length - 1) / y.reduce((sum, value) => sum + (value - 1) ** 2, 0);
    return { shape: (1 - precision) / 2, scale: (1 + precision) / 2 };
  },
};
