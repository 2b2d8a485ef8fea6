import { hasTiedTail, METHODS } from '../../engine/methods';
import { orientTest } from '../../engine/orient';
import { ASSUMED_SAMPLE_SIZE } from '../../engine/settings';
import { logPOfTail } from '../../engine/test-fit';
import { formatCount } from '../../study/notation';
import { assumesSampleSize, isAtFloor, isNotRefined, statusOf } from '../../study/results/answer';
import type { LoadedTest, StudyFacts, TestResult } from '../../study/results/types';
import {
  type Action,
  action,
  ADD,
  ALTERNATIVE,
  ATTACH,
  CALIBRATE,
  COPY,
  GROUP_SIZES,
  REFIT,
  type Remark,
  RESET,
  setting,
  SHOW,
} from '../actions';
import { formatP } from '../format';
import { describeMismatch, describeRefusal } from '../wording/computed';
import { enumeratingAdvice } from '../wording/design';
import { describeLead, describeP, STATUS_REASONS } from '../wording/p-value';
import type { FindingEntry } from './entry';
import { RELIABLE_COUNT } from './of-reading';

const reasonOf = ({ answer }: TestResult): string => {
  const status = statusOf(answer);
  return status === 'success' ? '' : STATUS_REASONS[status];
};

/** Whether a test's own settings, and not its file's, would have to change. */
const calibrateOrReset = ({ refit }: TestResult): Action<'reset' | 'changeSettings'> => (refit ? RESET : CALIBRATE);

/** The count has a chance below 1 in 2,000 if the refined p is true, by Chernoff's bound. */
function contradictsCounts(test: TestResult): boolean {
  const { answer, exceeding, permutations } = test;
  const logP = logPOfTail(answer.logP, test);
  // A computed p that its count rules out has been refused already.
  if (answer.kind === 'computed' || (statusOf(answer) !== 'success' && !isAtFloor(answer)) || logP === -Infinity)
    return false;
  const share = exceeding / permutations;
  const divergence =
    (share > 0 ? share * (Math.log(share) - logP) : 0) +
    (1 - share) * (Math.log1p(-share) - Math.log1p(-Math.exp(logP)));
  return permutations * divergence > Math.log(2000);
}

type Remedy = Required<Pick<Remark, 'text' | 'action'>>;

function morePermutations(test: TestResult, study: StudyFacts, text: string = 'Run more permutations.'): Remedy {
  const instead = enumeratingAdvice(test, study);
  return instead ? { text: instead, action: ATTACH } : { text, action: ADD };
}

function contradictionRemedy(test: TestResult, study: StudyFacts): Remedy {
  if (isAtFloor(test.answer)) return { text: 'Check the group sizes or the number of pairs.', action: GROUP_SIZES };
  if (test.answer.kind === 'calibrated') return morePermutations(test, study);
  return { text: 'Use the calibrated method.', action: calibrateOrReset(test) };
}

/** Whether the calibrated method would refine a test that the method in force could not. */
function isCalibratable({ answer, method, observed }: TestResult): boolean {
  const { curve, needs } = METHODS[method];
  const isMended = ['discrete', 'no_threshold', 'gof_reject', 'fit_failed'].includes(statusOf(answer));
  return isMended && curve !== undefined && needs !== 'raw-data' && Number.isFinite(observed);
}

const wantsCalibrating = (test: TestResult): boolean => isCalibratable(test) && !test.refit;

/** Tells ties in the top quarter of a null, where a curve is fitted, from a poor fit. */
function calibratingAdvice({ observed, permuted, settings }: LoadedTest): string {
  const isTied = hasTiedTail(orientTest(observed, permuted, settings).sorted);
  return `${isTied ? 'These nulls have ties' : 'No single curve fits these nulls'}: use the calibrated method for this file.`;
}

function unrefinedRemedy(test: TestResult, study: StudyFacts): string {
  if (statusOf(test.answer) === 'bad_threshold') return 'Choose another threshold.';
  return isCalibratable(test) ? 'Use the calibrated method.' : morePermutations(test, study).text;
}

function unrefinedStep(test: TestResult, study: StudyFacts, load: () => LoadedTest): Remark | undefined {
  const status = statusOf(test.answer);
  if (test.exceeding >= RELIABLE_COUNT) return undefined;
  if (wantsCalibrating(test))
    return { text: calibratingAdvice(load()), action: { ...CALIBRATE, label: 'Use the calibrated method' } };
  if (status === 'too_few')
    return morePermutations(test, study, 'There are too few permutations to refine p; 1,000 is a good start.');
  if (status === 'bad_threshold') return { text: 'This threshold cannot be used.', action: REFIT };
  return test.refit
    ? { text: 'With these settings, no curve fits.', action: RESET }
    : morePermutations(test, study, 'Only more permutations can lower this p.');
}

/** Only where the permutations themselves differ from ours can blocks be the cause. */
function mayBeBlocked({ files }: StudyFacts, test: TestResult | undefined): boolean {
  const isPermutedOtherwise =
    !test || ['other-null', 'ruled-out', 'other-design'].includes(test.notComputed?.cause ?? '');
  return isPermutedOtherwise && files.some(({ computation }) => computation?.blockColumns.length);
}

/** Findings about how a test's p was obtained. */
export const FIT_FINDINGS = {
  'unconstrained-zero': {
    severity: 'warning',
    manual: 'An ordinary GPD fit gives 0 here',
    when: ({ answer }) => answer.kind === 'gpd' && answer.curve.logPUnconstrained === -Infinity,
    message: ({ logP }) =>
      logP === -Infinity
        ? 'Without the constraint, the fitted curve ends before the observed value and gives p = 0. Do not report that.'
        : 'An ordinary fit would give p = 0: its curve ends before the observed value.',
    rank: 1,
    step: ({ logP, refit }) =>
      logP > -Infinity
        ? undefined
        : {
            text: 'This p = 0 is an artefact of a fit without the constraint.',
            action: refit ? RESET : setting('Set the constraint…', 'constraint'),
          },
    isInVerdict: ({ logP }) => logP === -Infinity,
    isHarmless: ({ logP }) => logP > -Infinity,
    fixes: () => [COPY, SHOW],
  },
  'contradicts-counts': {
    severity: 'warning',
    manual:
      'The count of extreme permutations rules the refined p, or the given design, out: it would have a chance below 1 in 2,000',
    when: contradictsCounts,
    message: (test, study) =>
      `${isAtFloor(test.answer) ? 'The design allows no less than' : 'The fit gives'} ${describeP(test.answer)}, but ${formatCount(test.exceeding)} of ${formatCount(test.permutations)} permutations were as extreme, which rules that out. ${contradictionRemedy(test, study).text}`,
    provisional: 'contradicts the count',
    rank: 8,
    step: (test, study) => ({
      ...contradictionRemedy(test, study),
      text: 'The count of extreme permutations rules this p out.',
    }),
    fixes: (study, test) => (test ? [contradictionRemedy(test, study).action, SHOW] : []),
  },
  'not-refined': {
    severity: 'warning',
    manual: `A small p stayed empirical, and why. Information only from ${RELIABLE_COUNT} exceedances on`,
    when: ({ answer, exceeding }) =>
      isNotRefined(answer) && !isAtFloor(answer) && (exceeding < RELIABLE_COUNT || 'info'),
    message: (test, study) =>
      `p = ${formatP(test.logP)} is still the empirical one: ${reasonOf(test)}. ${unrefinedRemedy(test, study)}`,
    many: (test, _, load) => (wantsCalibrating(test) ? calibratingAdvice(load()) : `Not refined: ${reasonOf(test)}.`),
    cause: (test) => (wantsCalibrating(test) ? '' : reasonOf(test)),
    rank: 12,
    step: unrefinedStep,
    isInVerdict: true,
    fixes: (_, test) => [test && wantsCalibrating(test) ? CALIBRATE : SHOW],
    fileStep: (_, test) =>
      test !== undefined &&
      wantsCalibrating(test) && { ...CALIBRATE, hint: 'Some small p-values could not be refined' },
    decision: 'the method',
  },
  'not-computed': {
    severity: 'warning',
    manual:
      'A test, or the whole file, [could not be computed](raw-data.md#what-is-checked-first) from the raw data and keeps its p',
    when: ({ notComputed }) => notComputed !== undefined,
    message: (test) => `Not computed from the raw data, so it keeps ${describeLead(test)}. ${describeRefusal(test)}`,
    many: (test) => `Not computed from the raw data. ${describeRefusal(test)}`,
    cause: describeRefusal,
    ofFile: ({ computation }) => [computation && describeMismatch(computation)],
    fixes: (study, test) => [
      mayBeBlocked(study, test) && setting('Name the block column…', 'blockColumn'),
      test?.notComputed?.cause === 'other-design' && GROUP_SIZES,
      test?.notComputed?.cause === 'absolute' && ALTERNATIVE,
      action('Detach the raw data', 'detachRawData'),
    ],
    decision: 'how its raw data are read',
  },
  'assumed-sample-size': {
    severity: 'warning',
    manual: `The group sizes could change p: a [small design](method.md#an-unknown-design) does not allow it, or it rests on an assumed n of ${ASSUMED_SAMPLE_SIZE}`,
    when: ({ answer }) => assumesSampleSize(answer),
    message: ({ significant, grade }, { settings, phase }) =>
      `This p is provisional: it depends on the group sizes, and may be too small for them${significant && !grade && settings.bounds && phase === 'done' ? ', so the call has no grade' : ''}. Set the group sizes.`,
    many: 'These p-values are provisional: they depend on the group sizes, and may be too small for them. Set the group sizes.',
    provisional: 'group sizes not set',
    rank: 7,
    step: () => ({ text: 'This p depends on the group sizes.', action: GROUP_SIZES }),
    isInVerdict: true,
    fixes: () => [GROUP_SIZES],
    fileStep: () => ({ ...GROUP_SIZES, hint: 'Until then, some p-values can change' }),
    decision: 'the group sizes',
  },
  'off-centre-null': {
    severity: 'warning',
    manual: 'A two-sided test has a null that is not centred where the settings say',
    when: ({ offCentre }, { info }) => offCentre && !info.familyWise,
    message: () =>
      'The test is two-sided, but its null is not centred where the settings say. Choose a one-sided alternative, or set the centre.',
    many: 'The tests are two-sided, but their nulls are not centred. Choose a one-sided alternative, or set the centre.',
    provisional: 'null not centred',
    rank: 5,
    step: () => ({ text: 'This looks like a one-sided statistic.', action: ALTERNATIVE }),
    fixes: () => [ALTERNATIVE, setting("Centre each test on its null's mean", { center: 'mean' })],
    decision: 'how it is read',
  },
  'skewed-null': {
    severity: 'warning',
    manual: 'The [two-sided rules](method.md#orientation) disagree on this null, and neither was chosen',
    when: ({ skewed }, { info }) => skewed && !info.familyWise,
    message: () =>
      'The null is so skewed that the two ways to a two-sided p disagree. This one counts values as far from the centre; SciPy and vegan double the smaller tail. Set the two-sided rule.',
    many: 'The nulls are so skewed that the two ways to a two-sided p disagree. Set the two-sided rule.',
    provisional: 'two-sided rule not chosen',
    rank: 6,
    step: () => ({
      text: 'On this skewed null, the rule matters.',
      action: setting('Set the two-sided rule…', 'twoSided'),
    }),
    fixes: () => [
      setting('Double the smaller tail, as SciPy and vegan do', { twoSided: 'doubled' }),
      setting('Keep counting by distance from the centre', { twoSided: 'absolute' }),
    ],
    decision: 'how it is read',
  },
  'unclear-ties': {
    severity: 'warning',
    manual:
      'The saved digits cannot tell whether some values [tie](method.md#ties) with the observed one. The larger p is given',
    when: ({ unclearTies, answer }) => unclearTies && answer.kind !== 'computed' && statusOf(answer) !== 'not_selected',
    message: () =>
      'Some permuted values may equal the observed one, but the saved digits cannot tell. They are counted as ties, which gives the larger p. Save both with all their digits.',
    many: 'Too few digits were saved to tell ties apart, so the larger p is given. Save all digits.',
  },
} satisfies Record<string, FindingEntry>;
