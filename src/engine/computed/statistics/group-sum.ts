import { onGrid, sumNoise } from '../arithmetic';
import type { Model, Tracker } from '../model';
import type { Seating } from '../seating';

/** The sum of group 1, where the other group is 0. */
class GroupSum implements Tracker {
  private sum = 0.5;
  private tried = 0.5;

  constructor(private readonly labels: Float64Array) {}

  reset(values: Float64Array): number {
    let sum = 0;
    for (let seat = 0; seat < values.length; seat++) sum += values[seat] * this.labels[seat];
    return (this.sum = sum);
  }

  trySwap(here: number, there: number, leaving: number, coming: number): number {
    return (this.tried = this.sum + (coming - leaving) * (this.labels[here] - this.labels[there]));
  }

  accept(): void {
    this.sum = this.tried;
  }
}

/** The mean of Σ value · weight over all labellings. */
export function meanProduct(values: Float64Array, weights: Float64Array, { blockEnd }: Seating): number {
  let mean = 0;
  for (let start = 0; start < values.length; start = blockEnd[start]) {
    let [valueSum, weightSum] = [0, 0];
    for (let seat = start; seat < blockEnd[start]; seat++) {
      valueSum += values[seat];
      weightSum += weights[seat];
    }
    mean += (valueSum * weightSum) / (blockEnd[start] - start);
  }
  return mean;
}

/** For every statistic that rises with one group's sum. `raw` are the values before any centring. */
export function groupSumModel(
  seating: Seating,
  seated: Float64Array,
  raw: Float64Array = seated,
): Omit<Model, 'forms'> {
  const values = onGrid(seated);
  const noise = sumNoise(seated, raw);
  return {
    seating,
    values,
    tracker: new GroupSum(seating.labels),
    tolerance: () => noise,
    meanScore: meanProduct(values, seating.labels, seating),
  };
}
