import { centred, gridShift, onGrid, relativeNoise, sumOf, sumOfSquares, toGrid } from '../arithmetic';
import type { Model, TestStatistic, Tracker } from '../model';
import { groupSizes, type LabelledValues, seat, type Seating } from '../seating';

class WelchT implements Tracker {
  private readonly labels: Float64Array;
  private readonly own: number;
  private readonly others: number;
  private readonly shift: number;
  private readonly total: number;
  private readonly totalSquares: number;
  private sum = 0.5;
  private squares = 0.5;
  private triedSum = 0.5;
  private triedSquares = 0.5;

  constructor(seating: Seating, values: Float64Array) {
    this.labels = seating.labels;
    [this.others, this.own] = groupSizes(seating);
    this.shift = gridShift(sumOfSquares(values));
    this.total = sumOf(values);
    this.totalSquares = sumOf(values.map((value) => this.square(value)));
  }

  reset(values: Float64Array): number {
    this.sum = this.squares = 0;
    for (let seat = 0; seat < values.length; seat++) {
      this.sum += values[seat] * this.labels[seat];
      this.squares += this.square(values[seat]) * this.labels[seat];
    }
    return this.t(this.sum, this.squares);
  }

  trySwap(here: number, there: number, leaving: number, coming: number): number {
    const direction = this.labels[here] - this.labels[there];
    this.triedSum = this.sum + (coming - leaving) * direction;
    this.triedSquares = this.squares + (this.square(coming) - this.square(leaving)) * direction;
    return this.t(this.triedSum, this.triedSquares);
  }

  accept(): void {
    this.sum = this.triedSum;
    this.squares = this.triedSquares;
  }

  private square(value: number): number {
    return toGrid(value * value, this.shift);
  }

  private t(sum: number, squares: number): number {
    const { own, others } = this;
    const mean = sum / own;
    const otherMean = (this.total - sum) / others;
    const variance =
      (squares / own - mean * mean) / (own - 1) +
      ((this.totalSquares - squares) / others - otherMean * otherMean) / (others - 1);
    return (mean - otherMean) / Math.sqrt(variance < 0 ? 0 : variance);
  }
}

function prepare(data: LabelledValues): Model {
  const { seating, values: raw } = seat(data);
  const values = onGrid(centred(raw));
  const noise = relativeNoise(raw);
  // The variances are differences of large sums, which lose the more digits the further apart the groups lie.
  const tolerance = (t: number): number => noise * (1 + Math.abs(t)) * (1 + (t * t) / values.length);
  // A group of one has no variance.
  const isDefined = Math.min(...groupSizes(seating)) > 1;
  return { seating, values, tracker: new WelchT(seating, values), tolerance, forms: [(t) => (isDefined ? t : NaN)] };
}

export const welchT: TestStatistic = {
  name: 'welch',
  description: 'Welch’s t, with a variance for each group',
  needs: 'two-groups',
  forms: ['Welch’s t statistic'],
  prepare,
};
