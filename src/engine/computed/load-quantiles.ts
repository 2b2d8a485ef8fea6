import type { Arena } from './arena';
import { sumOf } from './arithmetic';
import type { LoadedScore } from './loaded-score';
import type { QuantilesScore } from './score';
import type { Seats } from './seats';

export function loadQuantiles(arena: Arena, { values, groups }: QuantilesScore, { order }: Seats): LoadedScore {
  const { length } = order;
  const samples = new Int32Array(length);
  [...order.keys()].sort((a, b) => values[order[a]] - values[order[b]]).forEach((seat, rank) => (samples[seat] = rank));
  const second = sumOf(groups);
  const first = length - second;
  // Each group has one place to spare.
  const secondStart = 8 * (first + 1);
  const [places, widths] = [new Int32Array(2 * length + 2), new Float64Array(length + 1)];
  let count = 0;
  for (let [at, i, j] = [0, 0, 0]; i < first; count++) {
    const next = Math.min((i + 1) * second, (j + 1) * first);
    places[2 * count] = 8 * i;
    places[2 * count + 1] = secondStart + 8 * j;
    widths[count] = (next - at) / (first * second);
    if (next === (i + 1) * second) i++;
    if (next === (j + 1) * first) j++;
    at = next;
  }
  arena.kernels.setQuantiles(
    arena.put(values.toSorted()),
    arena.put(order.map((place) => groups[place])),
    arena.allocate(8 * (length + 2)),
    secondStart,
    arena.put(places),
    arena.put(widths),
    count + (count % 2),
  );
  const tallyBytes = 16 * Math.ceil(length / 16);
  return { kind: 'quantiles', tallyBytes, samples, swapCost: 20 + 2 * length, shuffleCost: 5 * length };
}
