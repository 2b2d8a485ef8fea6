import { centred, largestSize, onGrid, sumNoise } from '../arithmetic';
import type { Model, Tracker } from '../model';
import { groupSizes, type Seating } from '../seating';

/** The sum of squares between the groups, for centred values. */
class BetweenGroups implements Tracker {
  private readonly groups: Int32Array;
  private readonly weights: Float64Array;
  private readonly sums: Float64Array;
  private gaining = 0;
  private losing = 0;
  private change = 0.5;

  constructor(seating: Seating) {
    this.groups = Int32Array.from(seating.labels);
    this.weights = Float64Array.from(groupSizes(seating), (size) => (size > 0 ? 1 / size : 0));
    this.sums = new Float64Array(this.weights.length);
  }

  reset(values: Float64Array): number {
    this.sums.fill(0);
    for (let seat = 0; seat < values.length; seat++) this.sums[this.groups[seat]] += values[seat];
    return this.trySwap(0, 0, 0, 0);
  }

  trySwap(here: number, there: number, leaving: number, coming: number): number {
    const { sums, weights } = this;
    const gaining = (this.gaining = this.groups[here]);
    const losing = (this.losing = this.groups[there]);
    const change = (this.change = coming - leaving);
    let total = 0;
    for (let group = 0; group < sums.length; group++) {
      const sum = sums[group] + change * (Number(group === gaining) - Number(group === losing));
      total += sum * sum * weights[group];
    }
    return total;
  }

  accept(): void {
    this.sums[this.gaining] += this.change;
    this.sums[this.losing] -= this.change;
  }
}

/** For every statistic that rises with the sum of squares between the groups. */
export function betweenGroupsModel(seating: Seating, raw: Float64Array): Omit<Model, 'forms'> {
  const values = onGrid(centred(raw));
  const noise = 4 * largestSize(values) * sumNoise(values, raw);
  return { seating, values, tracker: new BetweenGroups(seating), tolerance: () => noise };
}
