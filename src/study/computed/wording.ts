import { isWholeFamily } from '../describe';
import { formatCount, formatP } from '../format';
import type { StudySummary, TestResult } from '../types';
import type { ComputedResult } from './types';

const MOST_COUNT_SPELLED = 1e9;

/** The raw data give each test's own permutation p, which is not what every file asks for. */
export function obstacleToComputing({ info, settings }: Pick<StudySummary, 'info' | 'settings'>): string | undefined {
  if (info.familyWise) return 'its p-values are family-wise, and a computed one would be that of a single test';
  if (info.isShared) return 'its tests share one null, and a computed p would come from each test’s own';
  return settings.statistic === 'p-value' ? 'its statistics are p-values, which cannot be reproduced' : undefined;
}

export const canCompute = (summary: StudySummary): boolean => obstacleToComputing(summary) === undefined;

/** Where a tail fit is least to be trusted, the raw data have most to give. */
export const isWorthComputing = ({ computed, grade, farExtrapolation }: TestResult): boolean =>
  computed === undefined && (grade === 'fragile' || farExtrapolation);

/** Whether to offer it for the whole file: where a p is in doubt, or the raw data are at hand. */
export function offersComputing(summary: StudySummary): boolean {
  const { counts, settings, rawData, info, phase, exceptions } = summary;
  const doubts = info.hasNull ? (['fragile-call', 'far-extrapolation'] as const) : (['zero-p', 'floor-p'] as const);
  const isOpen = phase !== 'fitting' && settings.method !== 'computed' && !isWholeFamily({ exceptions });
  return isOpen && canCompute(summary) && (rawData !== undefined || doubts.some((code) => counts.byFinding[code]));
}

export const describeInterval = ({ logPLower, logPUpper }: ComputedResult): string =>
  `${formatP(logPLower)} to ${formatP(logPUpper)}`;

export function describeLabellings({ logCount }: ComputedResult): string {
  const count = Math.exp(logCount);
  return count < MOST_COUNT_SPELLED ? formatCount(Math.round(count)) : `1e${Math.round(logCount / Math.LN10)}`;
}

/** How a computed p was obtained, in a sentence. */
export function explainComputed(computed: ComputedResult): string {
  if (computed.how === 'enumeration')
    return `This p is exact: all ${describeLabellings(computed)} relabellings of the raw data were counted.`;
  if (computed.how === 'bound') return 'The raw data put p below this limit, where computing stops.';
  return `This p was computed from the raw data, with a 95% interval of ${describeInterval(computed)}.`;
}

/** How far off the tail fit was, if there was one. */
export function judgeFit({ logP, computed }: TestResult): string {
  if (!computed || computed.how === 'bound' || !Number.isFinite(computed.logPFitted)) return '';
  const fitted = `The tail fit gave ${formatP(computed.logPFitted)}`;
  const factor = Number(Math.exp(Math.abs(computed.logPFitted - logP)).toPrecision(1));
  if (factor < 2) return `${fitted}, which agrees.`;
  const times =
    factor < 1e6 ? formatCount(factor) : `1e${Math.round(Math.abs(computed.logPFitted - logP) / Math.LN10)}`;
  return `${fitted}, about ${times} times too ${computed.logPFitted > logP ? 'large' : 'small'}.`;
}
