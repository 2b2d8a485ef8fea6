import { designOf } from '../../engine/design';
import { secondOpinions } from '../../engine/opinions/second-opinions';
import type { Opinion } from '../../engine/opinions/types';
import type { TestFit } from '../../engine/test-fit';
import { formatP, meaningfulDigits } from '../format';
import type { Analysis } from '../types';
import { thresholdChecks } from './checks';
import { isFarExtrapolation } from './far-extrapolation';
import { fittedTest } from './fitted-test';
import type { OpinionRow, Opinions, Unavailable } from './types';

function toRow(opinion: Opinion, fit: TestFit, logFloor: number): OpinionRow {
  const { title, description } = opinion;
  if ('unavailable' in opinion) return { title, description, detail: opinion.unavailable };
  const { logP, logPLower, logPUpper, passes, detail } = opinion;
  if (passes !== undefined)
    return { title, description, detail, answer: passes ? 'passes' : 'fails', warning: !passes };
  const write = (value: number, rounding?: 'up'): string =>
    formatP(
      Math.max(logFloor, value),
      meaningfulDigits({ farExtrapolation: isFarExtrapolation({ ...fit, status: 'success', logP: value }) }),
      rounding,
    );
  if (logP === undefined)
    return { title, description, detail, answer: logPUpper === undefined ? undefined : `≤ ${write(logPUpper, 'up')}` };
  const interval =
    logPLower === undefined || logPUpper === undefined
      ? ''
      : `95% interval ${write(logPLower)} to ${write(logPUpper, 'up')}. `;
  return { title, description, answer: write(logP), detail: interval + detail };
}

/** What other published methods make of a test, as it is saved. */
export function opinionsOn(analysis: Analysis, index: number): Opinions | Unavailable {
  const { observed, permuted, settings, context, fit } = fittedTest(analysis, index);
  const { rows, ...plots } = secondOpinions(observed, permuted, settings, context);
  const reasons = new Set(rows.map((row) => ('unavailable' in row ? row.unavailable : undefined)));
  const [shared] = reasons;
  if (reasons.size === 1 && shared !== undefined) return { unavailable: `None of these methods applies. ${shared}` };
  return {
    ...plots,
    rows: rows.map((row) => toRow(row, fit, designOf(settings)?.logFloor ?? -Infinity)),
    checks: thresholdChecks(analysis, index),
  };
}
