import { centred, gridShift, largestSize, sumNoise, sumOfSizes, sumOfSquares, toGrid } from '../arithmetic';
import type { Model, TestStatistic, Tracker } from '../model';
import { type LabelledValues, seat } from '../seating';
import { meanProduct } from './group-sum';

/** Σ value · weight. Each product is rounded to a grid, so that the sum is exact. */
class ProductSum implements Tracker {
  private sum = 0.5;
  private tried = 0.5;

  constructor(
    private readonly weights: Float64Array,
    private readonly shift: number,
  ) {}

  reset(values: Float64Array): number {
    let sum = 0;
    for (let seat = 0; seat < values.length; seat++) sum += toGrid(values[seat] * this.weights[seat], this.shift);
    return (this.sum = sum);
  }

  trySwap(here: number, there: number, leaving: number, coming: number): number {
    const { weights, shift } = this;
    const gained = toGrid(coming * weights[here], shift) + toGrid(leaving * weights[there], shift);
    const lost = toGrid(leaving * weights[here], shift) + toGrid(coming * weights[there], shift);
    return (this.tried = this.sum - lost + gained);
  }

  accept(): void {
    this.sum = this.tried;
  }
}

function prepare(data: LabelledValues): Model {
  const { seating, values: raw } = seat(data);
  const [values, weights] = [centred(raw), centred(seating.labels)];
  const norm = Math.sqrt(sumOfSquares(values) * sumOfSquares(weights));
  const noise =
    2 * (sumNoise(values, raw) * largestSize(weights) + sumNoise(weights, seating.labels) * largestSize(values));
  const t = (r: number): number => r * Math.sqrt((values.length - 2) / Math.max(0, 1 - r * r));
  return {
    seating,
    values,
    tracker: new ProductSum(weights, gridShift(sumOfSizes(values) * largestSize(weights))),
    tolerance: () => noise,
    meanScore: meanProduct(values, weights, seating),
    forms: [(sum) => sum / norm, (sum) => t(sum / norm)],
  };
}

export const pearson: TestStatistic = {
  name: 'pearson',
  description: 'Pearson correlation with a column of numbers, or its t',
  needs: 'scores',
  forms: ['the Pearson correlation', 'the Pearson correlation’s t'],
  prepare,
};
