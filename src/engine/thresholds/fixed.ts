import { FEWEST_EXCEEDANCES } from '../excesses';
import type { ThresholdRule } from './rule';
import { requestedExceedances } from './search';

export const fixed: ThresholdRule = {
  name: 'fixed',
  description: 'The threshold or number of exceedances that you give, whatever its fit',
  choose(search) {
    const { sorted, settings } = search;
    const index = sorted.length - 1 - requestedExceedances(sorted.length, settings.exceedances);
    const threshold = settings.threshold ?? (index >= 0 ? sorted[index] : NaN);
    if (!(threshold < search.statistic)) return undefined;
    const candidate = search.evaluate(threshold);
    return candidate.exceedances >= FEWEST_EXCEEDANCES ? candidate : undefined;
  },
};
