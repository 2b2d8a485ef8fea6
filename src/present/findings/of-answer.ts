import { formatCount, plural } from '../../study/notation';
import { isAtFloor, isFar } from '../../study/results/answer';
import type { StudyFacts, TestResult } from '../../study/results/types';
import { action, ADD, ATTACH, COMPUTE, COPY, READING, REFIT, type Remark, RESET, setting, SHOW } from '../actions';
import { enumeratingAdvice } from '../wording/design';
import { describeFragility, describeP } from '../wording/p-value';
import type { FindingEntry } from './entry';
import { isWorthComputing } from './offer';

const computingStep = (test: TestResult, study: StudyFacts): Remark | undefined =>
  isWorthComputing(test, study) ? { text: '', action: COMPUTE } : undefined;

function fragileMessage(test: TestResult, study: StudyFacts): string {
  const { permutationsNeeded = Infinity, needsEnumeration } = test.fragility ?? {};
  const needed = formatCount(permutationsNeeded);
  const remedy = needsEnumeration
    ? `A full enumeration of the ${needed} relabellings`
    : permutationsNeeded < Infinity
      ? `About ${needed} permutations`
      : 'No practical number of random permutations';
  const instead = permutationsNeeded === Infinity && test.answer.kind !== 'computed' && enumeratingAdvice(test, study);
  return `Significant, but fragile: ${describeFragility(test)}. ${instead || `${remedy} would settle it.`}`;
}

function fragileStep(test: TestResult, study: StudyFacts): Remark | undefined {
  if (test.answer.kind === 'computed')
    return {
      text: 'A narrower interval may settle it.',
      action: setting('Lower the standard error…', 'standardError'),
    };
  const { permutationsNeeded = Infinity, needsEnumeration } = test.fragility ?? {};
  const [needed, computing] = [formatCount(permutationsNeeded), computingStep(test, study)];
  if (permutationsNeeded === Infinity || (computing && study.rawData)) return computing;
  return needsEnumeration
    ? { text: `Running each of the ${needed} relabellings once would settle it.`, action: ATTACH }
    : { text: `${needed} permutations with a new seed would settle it.`, action: ADD };
}

const STILL_APPLIES = 'The re-fit still applies: check it, or reset it.';

/** Findings about how far an answer can be relied on. */
export const ANSWER_FINDINGS = {
  'design-floor': {
    severity: 'info',
    manual: 'p was raised to the least that [the design](method.md#small-designs) allows',
    when: ({ answer }) => isAtFloor(answer),
    message: ({ answer }) =>
      `${describeP(answer)} is the least that the design allows, and stands in for a smaller estimate.`,
    many: 'These p-values are the least that the design allows.',
    isInVerdict: true,
    fixes: () => [COPY, SHOW],
  },
  'fragile-call': {
    severity: 'warning',
    manual: 'Significant, but not at its upper bound',
    when: ({ grade }) => grade === 'fragile',
    message: fragileMessage,
    rank: 13,
    step: fragileStep,
    isInVerdict: true,
    isHarmless: () => true,
    fixes: (_, test) => [
      test?.answer.kind !== 'computed' && COMPUTE,
      action('Export the fragile tests to run again…', 'exportFragile'),
      test?.fragility?.needsEnumeration ? ATTACH : ADD,
      COPY,
    ],
  },
  'refit-test-gone': {
    severity: 'warning',
    manual: 'The study file holds a re-fit of a test that is no longer in the file',
    ofFile: ({ goneRefits }) =>
      goneRefits.map((test) => ({
        test,
        message: 'The study file holds a re-fit of this test, which is no longer in the file. The entry is kept.',
      })),
    fixes: (_study, _test, { test }) => [action('Remove this re-fit from the study file', 'forgetRefit', test)],
    decision: 'whether its saved settings still hold',
  },
  'refit-data-changed': {
    severity: 'warning',
    manual: 'The data have changed since a saved re-fit was chosen',
    when: ({ refit }) => refit?.dataChanged === true,
    message: () => `The data have changed since this test was re-fitted. ${STILL_APPLIES}`,
    ofFile: ({ isRefitAllOutdated }) => [
      isRefitAllOutdated && `The data have changed since all tests were re-fitted. ${STILL_APPLIES}`,
    ],
    provisional: 'data changed since the re-fit',
    rank: 9,
    step: () => ({ text: 'The re-fit was chosen for other data.', action: RESET }),
    fixes: (_, test) =>
      test
        ? [action('Keep this re-fit for the new data', 'refit', {}), REFIT, RESET]
        : [
            action('Keep the re-fit of all tests for the new data', 'refitAll', {}),
            action('Reset all tests', 'resetAll'),
          ],
    decision: 'whether its saved settings still hold',
  },
  'far-extrapolation': {
    severity: 'info',
    manual: 'p is more than 1,000 times below 1/(B+1)',
    when: ({ answer }) => isFar(answer),
    message: ({ answer, permutations }) =>
      `The estimate ${describeP(answer)} lies far beyond what ${formatCount(permutations)} permutations show, and may be off by powers of ten. Report its upper bound.`,
    many: 'The estimates lie far beyond the permutations. Report their upper bounds.',
    step: computingStep,
    isInVerdict: true,
    fixes: (_, test) => [COPY, !test?.notComputed && COMPUTE],
  },
  'missing-values': {
    severity: 'info',
    manual: 'Null values were missing and left out',
    when: ({ missing, answer }) => missing > 0 && answer.kind !== 'none',
    message: ({ missing, permutations }) =>
      `Left out ${plural(missing, 'missing null value')}; ${formatCount(permutations)} remain.`,
    many: 'Missing permuted values were left out.',
  },
  'zero-guard-exhausted': {
    severity: 'warning',
    manual: 'The shared zero guard could not lift every p above 2.2e-308',
    ofFile: ({ isGuardExhausted }) => [
      isGuardExhausted &&
        'The shared zero guard widened the margin as far as it may, and some p-values are still below 2.2e-308.',
    ],
    fixes: () => [READING],
  },
} satisfies Record<string, FindingEntry>;
