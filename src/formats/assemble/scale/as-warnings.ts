import type { Dataset } from '../../dataset';

/** Lists the doubts about scale among the other warnings, which is where the user sees them. */
export function withScaleAmongWarnings(dataset: Dataset): Dataset {
  const { info } = dataset;
  if (!info.scaleWarnings?.length) return dataset;
  return { ...dataset, info: { ...info, warnings: [...info.scaleWarnings, ...(info.warnings ?? [])] } };
}
