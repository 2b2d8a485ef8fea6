import { analyzeTest } from '../../engine/analyze-test';
import { DEFAULT_MARGIN_TUNE } from '../../engine/settings';
import { LOG_UNDERFLOW, searchSharedTune } from '../../engine/zero-guard';
import type { BaseFits, Results } from '../results';

/** The margin tuning at which no test underflows, or undefined if none does as it is. */
export function findSharedTune(results: Results): BaseFits['guard'] {
  const { settings, base, dataset } = results;
  if (settings.constraint !== 'observed' && settings.constraint !== 'max') return undefined;
  const underflowing: ((tune: number) => number)[] = [];
  for (let index = 0; index < dataset.count; index++) {
    if (!(base.table.logP(index) <= LOG_UNDERFLOW) || base.table.read(index).method !== 'gpd') continue;
    const test = results.load(index);
    underflowing.push(
      (marginTune) => analyzeTest(test.observed, test.permuted, { ...test.settings, marginTune }, test.context).logP,
    );
  }
  return underflowing.length
    ? searchSharedTune(underflowing, settings.marginTune ?? DEFAULT_MARGIN_TUNE[settings.margin])
    : undefined;
}
