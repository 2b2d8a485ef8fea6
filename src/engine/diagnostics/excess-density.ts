import { gpdLogDensity } from '../gpd';
import { histogram } from './histogram';
import { type Curve, evenSteps, type FittedGpd, valuesAbove } from './series';

export interface ExcessDensity {
  /** On the scale of the excesses. */
  readonly edges: number[];
  /** The bars' areas add up to 1. */
  readonly heights: number[];
  readonly fitted: Curve;
}

export function excessDensity(sorted: Float64Array, { threshold, shape, scale }: FittedGpd): ExcessDensity {
  const tail = valuesAbove(sorted, threshold);
  const bins = histogram(tail, threshold);
  const edges = bins.edges.map((edge) => edge - threshold);
  const x = evenSteps(0, edges[edges.length - 1], 80);
  return {
    edges,
    heights: bins.counts.map((count, bin) => count / tail.length / (edges[bin + 1] - edges[bin])),
    fitted: { x, y: x.map((excess) => Math.exp(gpdLogDensity(excess, shape, scale))) },
  };
}
