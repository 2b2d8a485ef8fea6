import { type Band, type Curve, type FittedGpd, Z_95 } from './series';

/** The mean excess over each ascending threshold, with its 95% band, in one pass from the top. Each needs two values above it. */
export function meanExcess(sorted: Float64Array, thresholds: readonly number[]): Curve & Band {
  const [y, lower, upper] = [0, 1, 2].map(() => new Array<number>(thresholds.length));
  let [count, mean, squares] = [0, 0, 0];
  for (let position = thresholds.length - 1; position >= 0; position--) {
    // Welford's update, which keeps its digits when the values lie far from 0.
    while (count < sorted.length && sorted[sorted.length - 1 - count] > thresholds[position]) {
      const step = sorted[sorted.length - 1 - count++] - mean;
      mean += step / count;
      squares += (step * step * (count - 1)) / count;
    }
    const half = Z_95 * Math.sqrt(squares / (count - 1) / count);
    y[position] = mean - thresholds[position];
    lower[position] = y[position] - half;
    upper[position] = y[position] + half;
  }
  return { x: [...thresholds], y, lower, upper };
}

/** The straight line that the mean excess follows under a fit, up to `to`. Empty from shape 1 on, where no mean exists. */
export function fittedMeanExcess({ threshold, shape, scale }: FittedGpd, to: number): Curve {
  const x = shape < 1 && to > threshold ? [threshold, to] : [];
  return { x, y: x.map((value) => (scale + shape * (value - threshold)) / (1 - shape)) };
}
