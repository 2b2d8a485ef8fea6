import type { Computation } from '../../study/computed/types';
import type { StudyFacts, TestResult } from '../../study/results/types';
import { action, ADD, ATTACH, setting } from '../actions';
import type { FindingEntry } from './entry';

const computationOf = ({ file }: TestResult, { files }: StudyFacts): Computation | undefined =>
  (files.find(({ name }) => name === file) ?? files[0]).computation;

function describeDoubt(test: TestResult, study: StudyFacts): string {
  const { test: name, evidence, unconfirmed, blockColumns = [] } = computationOf(test, study) ?? {};
  const more =
    evidence === 'null'
      ? 'add more permutations'
      : 'add the tests with larger p-values to the table, or attach the permuted statistics';
  if (unconfirmed === 'model')
    return `It was computed as ${name}, but so many analyses were tried on so few values that this one may fit by luck. If that is your test, set its statistic, and any one tested column and covariates.`;
  return unconfirmed === 'statistic'
    ? `It was computed as ${name}, but the table has too few p-values between its floor and 1 to show that this was your test. With covariates or blocks, p may be far larger. To confirm it, ${more}.`
    : `It was computed by permuting freely, but the file has too little to show that you did. If you permuted within ${blockColumns.slice(0, 8).join(' or ')}, name the block column. If not, set it to none.`;
}

/** Findings about p-values that were computed from the raw data. */
export const RAW_DATA_FINDINGS = {
  'unconfirmed-test': {
    severity: 'warning',
    manual:
      'A p was computed from the raw data, but the file has [too little to confirm](raw-data.md#a-table-without-a-null) that the test is yours',
    when: (test, study) => test.answer.kind === 'computed' && computationOf(test, study)?.unconfirmed !== undefined,
    message: (test, study) => `This p is provisional. ${describeDoubt(test, study)}`,
    many: 'These computed p-values are provisional: the file has too little to confirm the statistic and the way of permuting. Add the tests with larger p-values, or more permuted statistics.',
    provisional: 'test not confirmed by the file',
    rank: 3,
    fixes: (study, test) => [
      test !== undefined &&
        computationOf(test, study)?.unconfirmed === 'shuffling' &&
        setting('Name the block column…', 'blockColumn'),
      ...(test !== undefined && computationOf(test, study)?.unconfirmed === 'model'
        ? [
            setting('Name the statistic…', 'testStatistic'),
            setting('Name the label column…', 'labelColumn'),
            setting('Name the covariates…', 'covariates'),
          ]
        : []),
      study.info.hasNull ? ADD : ATTACH,
      action('Detach the raw data', 'detachRawData'),
    ],
    decision: 'whether the raw data were tested in this way',
  },
} satisfies Record<string, FindingEntry>;
