import { basename } from 'node:path';
import { ASSUMED_SAMPLE_SIZE } from '../../engine/settings';
import { STATUSES } from '../../engine/test-fit';
import { describePermutations, STATUS_LABELS } from '../describe';
import { formatCount, plural } from '../format';
import type { StudySummary } from '../types';

function describeSampleSize({ settings, perTest }: StudySummary): string {
  if (perTest.includes('sampleSize')) return 'sample size per test';
  return settings.sampleSize === undefined ? `sample size assumed (${ASSUMED_SAMPLE_SIZE})` : `sample size ${settings.sampleSize}`;
}

export const fileName = (summary: StudySummary): string => basename(summary.path);

/** How the file was read, in short phrases. */
export function readingFacts(summary: StudySummary): string[] {
  const { info, settings, perTest, counts } = summary;
  const facts = [info.format, info.layout, plural(counts.tests, 'test'), describePermutations(summary)];
  if (!info.hasNull) return facts;
  const direction = settings.statistic === 'p-value' ? 'statistics are p-values' : settings.alternative;
  return [...facts, perTest.includes('alternative') ? 'alternative per test' : direction, describeSampleSize(summary)];
}

export const statusCounts = ({ counts }: StudySummary): string[] =>
  STATUSES.flatMap((status) => (counts.byStatus[status] ? [`${formatCount(counts.byStatus[status])} ${STATUS_LABELS[status]}`] : []));

const testsAre = (count: number): string => `${plural(count, 'test')} ${count === 1 ? 'is' : 'are'}`;

export function describeSignificance({ counts, settings, info, adjustmentLabel }: StudySummary): string {
  const basis = adjustmentLabel ? `after ${adjustmentLabel} adjustment` : info.familyWise ? 'family-wise' : 'with no adjustment';
  const verb = counts.significant === 1 ? 'is' : 'are';
  return `${formatCount(counts.significant)} of ${plural(counts.tests, 'test')} ${verb} significant at ${settings.alpha}, ${basis}.`;
}

/** What refining changed, against the same decision made on the empirical p-values. Empty where there is no null. */
export function describeGain({ counts, info, adjustmentLabel }: StudySummary): string {
  if (!info.hasNull) return '';
  const { gained, lost } = counts;
  if (gained + lost === 0) return 'The empirical p-values lead to the same calls.';
  const significant = adjustmentLabel ? 'significant after adjustment' : 'significant';
  return [
    gained > 0 ? `${testsAre(gained)} ${significant} that ${gained === 1 ? 'was' : 'were'} not before.` : '',
    lost > 0 ? `${testsAre(lost)} no longer ${significant}.` : '',
  ].join(' ').trim();
}
