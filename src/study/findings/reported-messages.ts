import type { DatasetInfo, ReportedP } from '../../formats/dataset';
import { describeAnswer, describeP } from '../describe';
import { formatCount, formatNumber, formatP } from '../format';
import type { TestResult } from '../types';

/** How to get past a zero or a floor in a table without a null. */
export const adviceFor = (info: DatasetInfo): string =>
  info.advice ?? 'Save the permuted statistics and attach them, to get a refined p-value.';

const ZERO_CAUSES: Partial<Record<NonNullable<ReportedP['kind']>, string>> = {
  'unexplained-zero': 'which no test can give',
  'rounded-zero': 'because too few digits were written',
  'fitted-zero': "because the tool's own tail fit ended before the observed value",
};

/** What stands in for a zero or a floor, and what to do if that is only a bound. */
function replacement(test: TestResult, info: DatasetInfo): string {
  const advice = adviceFor(info);
  if (test.status === 'reported')
    return test.reported?.value === 0 ? `Report ${describeP(test)} instead. ${advice}` : advice;
  if (test.status !== 'invalid')
    return `${test.status === 'success' ? 'Refined' : 'Counted'}, it is ${describeAnswer(test)}.`;
  if (test.reported?.kind === 'unexplained-zero') return `Do not report it. ${advice}`;
  return test.method === 'reported'
    ? `Set the number of permutations, to get a bound to report. ${advice}`
    : 'This test has no usable null.';
}

export function zeroMessage(test: TestResult, info: DatasetInfo): string {
  const cause = ZERO_CAUSES[test.reported?.kind ?? 'zero'] ?? 'which a permutation test cannot show';
  return `The file reports p = 0, ${cause}. ${replacement(test, info)}`;
}

export function floorMessage(test: TestResult, info: DatasetInfo): string {
  const value = formatNumber(test.reported?.value ?? NaN, 3);
  const permutations = Number.isNaN(test.permutations)
    ? 'the'
    : `${formatCount(test.permutations)}${info.isPermutationCountGuessed ? ' (guessed)' : ''}`;
  const fact =
    test.reported?.kind === 'below'
      ? `The file only says p < ${value}.`
      : `The reported p = ${value} is the smallest that ${permutations} permutations allow, so the true p may be far smaller.`;
  return `${fact} ${replacement(test, info)}`;
}

export const underflowMessage = (test: TestResult): string =>
  `This p-value comes from a formula, and was too small for the tool to hold. Report ${describeP(test)}. Permutations will not help; ask the tool for log p.`;

export const mismatchMessage = (test: TestResult): string =>
  `The file reports p = ${formatNumber(test.reported?.value ?? NaN, 3)}, but this null gives an empirical p of ${formatP(test.logPEmpirical)}. ` +
  'Check the alternative, the observed column, and that the null belongs to this test.';
