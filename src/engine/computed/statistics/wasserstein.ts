import { relativeNoise } from '../arithmetic';
import type { Model, TestStatistic, Tracker } from '../model';
import { groupSizes, type LabelledValues, seat, type Seating } from '../seating';

/** Writes `sorted` to `target` with one value exchanged for another, and still in order. */
function exchange(sorted: Float64Array, target: Float64Array, leaving: number, coming: number): void {
  const { length } = sorted;
  let at = 0;
  if (coming > leaving) {
    for (; sorted[at] < leaving; at++) target[at] = sorted[at];
    for (; at + 1 < length && sorted[at + 1] < coming; at++) target[at] = sorted[at + 1];
    target[at] = coming;
    while (++at < length) target[at] = sorted[at];
  } else {
    for (at = length - 1; sorted[at] > leaving; at--) target[at] = sorted[at];
    for (; at > 0 && sorted[at - 1] > coming; at--) target[at] = sorted[at - 1];
    target[at] = coming;
    while (--at >= 0) target[at] = sorted[at];
  }
}

/** A swap shifts the quantiles between its two values, so this score alone takes time in proportion to the samples. */
class QuantileDistance implements Tracker {
  private readonly labels: Float64Array;
  private groups: Float64Array[];
  private tried: Float64Array[];
  /** The stretches of (0, 1) on which both quantile functions are constant: the place in each group, and the width. */
  private readonly firstPlaces: Int32Array;
  private readonly secondPlaces: Int32Array;
  private readonly widths: Float64Array;

  constructor(seating: Seating) {
    const [first, second] = groupSizes(seating);
    const stepsOf = (count: number, step: number): number[] => Array.from({ length: count }, (_, at) => at * step);
    const starts = [...new Set([...stepsOf(first, second), ...stepsOf(second, first)])].sort((a, b) => a - b);
    this.labels = seating.labels;
    this.groups = [new Float64Array(first), new Float64Array(second)];
    this.tried = this.groups.map((group) => group.slice());
    this.firstPlaces = Int32Array.from(starts, (start) => Math.floor(start / second));
    this.secondPlaces = Int32Array.from(starts, (start) => Math.floor(start / first));
    this.widths = Float64Array.from(
      starts,
      (start, at) => ((starts[at + 1] ?? first * second) - start) / first / second,
    );
  }

  reset(values: Float64Array): number {
    const filled = [0, 0];
    for (let seat = 0; seat < values.length; seat++) {
      const group = this.labels[seat];
      this.groups[group][filled[group]++] = values[seat];
    }
    return this.distance(this.groups[0].sort(), this.groups[1].sort());
  }

  trySwap(here: number, _there: number, leaving: number, coming: number): number {
    const { groups, tried } = this;
    const own = this.labels[here] | 0;
    exchange(groups[own], tried[own], leaving, coming);
    exchange(groups[1 - own], tried[1 - own], coming, leaving);
    return this.distance(tried[0], tried[1]);
  }

  accept(): void {
    const { groups } = this;
    this.groups = this.tried;
    this.tried = groups;
  }

  private distance(first: Float64Array, second: Float64Array): number {
    const { firstPlaces, secondPlaces, widths } = this;
    let total = 0;
    for (let at = 0; at < widths.length; at++) {
      const gap = first[firstPlaces[at]] - second[secondPlaces[at]];
      total += widths[at] * gap * gap;
    }
    return total;
  }
}

function prepare(data: LabelledValues): Model {
  const { seating, values } = seat(data);
  const noise = relativeNoise(values);
  return {
    seating,
    values,
    tracker: new QuantileDistance(seating),
    tolerance: (squared) => noise * Math.abs(squared),
    forms: [(squared) => Math.max(0, squared), (squared) => Math.sqrt(Math.max(0, squared))],
  };
}

export const wasserstein: TestStatistic = {
  name: 'wasserstein',
  description: 'Squared 2-Wasserstein distance between two groups, or its root',
  needs: 'two-groups',
  forms: ['the squared Wasserstein distance', 'the 2-Wasserstein distance'],
  prepare,
};
