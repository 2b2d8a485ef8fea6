import { BOUND_RISK } from '../calibrated/binomial-bound';
import { type Edge, findEdges } from '../calibrated/blocks';
import { type Tail, tailOf } from '../calibrated/calibrate';
import { fitTailModel, logRiseAt, type TailModel } from '../calibrated/tail-model';
import { sortAscending } from '../numeric/kernels';

/** The tail of many standardized nulls taken as one: as counted up to the model's anchor, and as modelled from there on. */
export interface PooledTail {
  /** From the anchor down. */
  readonly edges: readonly Edge[];
  readonly model: TailModel;
}

/** The count is trusted as far as each null has about this many values left, however much the nulls move together. */
const COUNTED_A_NULL = 5;
const ESTIMATE_QUANTILE = 0.5;

/** How the pooled method reads an estimate and a bound from a posterior. */
export const pooledReading = (model: TailModel): Tail => tailOf(model, ESTIMATE_QUANTILE, BOUND_RISK);

export function fitPooledTail(standardized: readonly Float64Array[]): PooledTail | undefined {
  const all = new Float64Array(standardized.reduce((total, { length }) => total + length, 0));
  standardized.reduce((at, values) => (all.set(values, at), at + values.length), 0);
  sortAscending(all);
  const model = fitTailModel(all, COUNTED_A_NULL * standardized.length);
  return model && { model, edges: findEdges(all).filter(({ rank }) => rank >= model.anchor.rank) };
}

export function pooledLevelAt({ edges, model }: PooledTail, value: number): number {
  if (value >= model.anchor.value) return pooledReading(model).levelsAt(value).estimate;
  const below = edges.findIndex((edge) => edge.value <= value);
  if (below < 0) return edges[edges.length - 1].level;
  const [lower, upper] = [edges[below], edges[below - 1]];
  return lower.level + ((upper.level - lower.level) * (value - lower.value)) / (upper.value - lower.value);
}

/** The standardized value at a level above the anchor's. */
export function pooledValueAt({ model }: PooledTail, level: number): number {
  return model.anchor.value + Math.exp(logRiseAt(model, level).mean);
}
