import { countBelow } from '../numeric/sorted';
import { evenSteps } from './series';

export interface Histogram {
  /** One more than there are counts. A bin holds its left edge, and the last one its right edge too. */
  readonly edges: number[];
  readonly counts: number[];
}

const MOST_BINS = 40;

/** The step between the values if they lie on a coarse lattice, where bins of any other width would draw a false comb. */
function latticeStep(sorted: Float64Array): number | undefined {
  const range = sorted[sorted.length - 1] - sorted[0];
  let step = Infinity;
  for (let i = 1; i < sorted.length; i++) {
    const gap = sorted[i] - sorted[i - 1];
    if (gap > range * 1e-9) step = Math.min(step, gap);
  }
  return range / step < sorted.length ? step : undefined;
}

function binEdges(sorted: Float64Array, from: number | undefined): number[] {
  const [least, most] = [from ?? sorted[0], sorted[sorted.length - 1]];
  if (least === most) return [least, most].map((edge, side) => edge + (side - 0.5) * (Math.abs(edge) / 10 || 1));
  const bins = Math.min(MOST_BINS, Math.ceil(Math.sqrt(sorted.length)));
  const step = latticeStep(sorted);
  if (step === undefined || step === Infinity) return evenSteps(least, most, bins + 1);
  const start = sorted[0] - step / 2;
  const width = step * Math.ceil((most - start) / step / bins);
  return Array.from({ length: Math.ceil((most - start) / width) + 1 }, (_, edge) => start + edge * width);
}

/** Bins ascending values, from their least or from a given lower edge. */
export function histogram(sorted: Float64Array, from?: number): Histogram {
  const edges = binEdges(sorted, from);
  const below = edges.map((edge, position) =>
    position === edges.length - 1 ? sorted.length : countBelow(sorted, edge),
  );
  return { edges, counts: below.slice(1).map((count, bin) => count - below[bin]) };
}
