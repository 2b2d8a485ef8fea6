import path from 'node:path';
import {
  countZeros,
  describeAlternative,
  describeBound,
  describeDesign,
  describeP,
  describePermutations,
  sourceLabel,
} from '../../study/describe';
import type { Failure } from '../../study/failure';
import { isProvisional } from '../../study/findings/doubts';
import { formatP, meaningfulDigits, plural } from '../../study/format';
import type { StudySummary, TestResult } from '../../study/types';

const joined = (parts: readonly (string | false | undefined)[]): string => parts.filter(Boolean).join(' · ');

/** A bound that merely repeats p would read as certainty. */
const boundLabel = (test: TestResult): string =>
  test.logPUpper > test.logP ? `95% bound ${describeBound(test)}` : 'conservative';

/** `p = 2.7e-5 · BH 1.9e-4 · tail fit`, then the bound and any re-fit. */
export function testLabel(test: TestResult, summary: StudySummary): string {
  if (test.status === 'invalid') return test.reported?.value === 0 ? 'p = 0 is not valid' : 'no p-value';
  const digits = meaningfulDigits(test);
  return joined([
    describeP(test),
    isProvisional(test, summary) && 'provisional',
    test.computed && sourceLabel(test),
    summary.adjustmentLabel !== undefined &&
      !Number.isNaN(test.logPAdjusted) &&
      `${summary.adjustmentLabel} ${formatP(test.logPAdjusted, digits)}`,
    !test.computed && sourceLabel(test),
    test.method === 'gpd' && !test.refit && summary.settings.thresholdRule === 'fixed' && 'threshold set by hand',
    summary.info.familyWise && 'family-wise',
    test.status !== 'not_selected' &&
      test.status !== 'exact' &&
      (test.computed?.how ?? 'splitting') === 'splitting' &&
      Number.isFinite(test.logPUpper) &&
      boundLabel(test),
    test.grade === 'fragile' && 'fragile',
    test.notComputed !== undefined && 'not computed',
    test.refit && `re-fitted (default ${formatP(test.refit.defaultLogP, digits)})`,
  ]);
}

function sampleSizeLabel({ settings, perTest }: StudySummary): string | false {
  if (perTest.includes('sampleSize')) return 'n per test';
  if ((settings.groupSizes ?? settings.pairs) !== undefined) return describeDesign(settings);
  return settings.sampleSize !== undefined && `n = ${settings.sampleSize}`;
}

/** How the file was read, in a line. */
export function summaryLabel(summary: StudySummary): string {
  const { info, counts, family, adjustmentLabel } = summary;
  const zeros = countZeros(counts);
  return joined([
    plural(counts.tests, 'test'),
    describePermutations(summary),
    ...(info.hasNull ? [describeAlternative(summary), sampleSizeLabel(summary)] : ['p-values only']),
    adjustmentLabel &&
      family &&
      family.size !== counts.tests &&
      `${adjustmentLabel} over ${plural(family.size, 'test')}`,
    zeros > 0 && plural(zeros, 'zero p-value'),
  ]);
}

/** A failure's message without the file's name, for places that already show the file. */
export function failureLabel({ message }: Failure, file: string): string {
  const name = path.basename(file);
  return /^[:,] /.test(message.slice(name.length)) && message.startsWith(name)
    ? message.slice(name.length + 2)
    : message;
}
