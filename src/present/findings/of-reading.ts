import { formatCount, formatNumber } from '../../study/notation';
import { type ReportedKind, statusOf } from '../../study/results/answer';
import type { StudyFacts, TestResult } from '../../study/results/types';
import type { ConventionCheck } from '../../study/source/conventions';
import { type Action, action, ALTERNATIVE, ATTACH, COMPUTE, COPY, READING, setting, SHOW } from '../actions';
import { formatP } from '../format';
import { describeLead, describeP, STATUS_REASONS } from '../wording/p-value';
import { describeConvention } from '../wording/study';
import type { FindingEntry } from './entry';

/** With fewer null values beyond the observed one, the empirical p is too coarse to rely on. */
export const RELIABLE_COUNT = 10;

const PERMUTATIONS = setting('Set the number of permutations…', 'permutations');
const P_KIND = setting('Say where these p-values come from…', 'pKind');

const ZERO_CAUSES: Partial<Record<ReportedKind, string>> = {
  zero: 'which a permutation test cannot show',
  'unexplained-zero': 'which no test can give',
  'rounded-zero': 'because too few digits were written',
  'fitted-zero': "because the tool's own tail fit ended before the observed value",
};

const kindOf = ({ reported }: TestResult): ReportedKind => reported?.kind ?? 'ordinary';
export const lacksNull = ({ answer }: TestResult): boolean =>
  answer.kind === 'reported' || (answer.kind === 'none' && answer.isReported);
const reportedValue = ({ reported }: TestResult): string => formatNumber(reported?.value ?? NaN, 3);

/** How to get past a zero or a floor in a table without a null. */
export const adviceFor = ({ info }: StudyFacts): string =>
  info.advice ?? 'Save the permuted statistics and attach them, to get a refined p-value.';

export const fixesWithoutNull = ({ info }: StudyFacts): (Action | false)[] => [
  ATTACH,
  Boolean(info.snippets?.length) && action('Copy code that saves the null', 'copySnippet'),
  PERMUTATIONS,
  !info.snippets && P_KIND,
  COMPUTE,
];

/** What stands in for a zero or a floor, to follow a sentence. */
function replacement(test: TestResult): string {
  const { answer, reported } = test;
  if (answer.kind === 'reported') return reported?.value === 0 ? ` Report ${describeP(answer)} instead.` : '';
  if (answer.kind !== 'none')
    return ` ${statusOf(answer) === 'success' ? 'Refined' : 'Counted'}, it is ${describeLead(test)}.`;
  if (reported?.kind === 'unexplained-zero') return ' Do not report it.';
  return answer.isReported
    ? ' Set the number of permutations, to get a bound to report.'
    : ' This test has no usable null.';
}

function floorMessage(test: TestResult, { info }: StudyFacts): string {
  if (kindOf(test) === 'below') return `The file only says p < ${reportedValue(test)}.${replacement(test)}`;
  const permutations = Number.isNaN(test.permutations)
    ? 'the'
    : `${formatCount(test.permutations)}${info.isPermutationCountGuessed ? ' (guessed)' : ''}`;
  return `The reported p = ${reportedValue(test)} is the smallest that ${permutations} permutations allow, so the true p may be far smaller.${replacement(test)}`;
}

/** What zeros and floors have in common. */
const AT_LIMIT = {
  cell: 'reported',
  advice: (test, study) => (lacksNull(test) ? adviceFor(study) : undefined),
  rank: 10,
  step: (test, study) => {
    if (!lacksNull(test)) return undefined;
    if (kindOf(test) === 'zero' && Number.isNaN(test.logP)) return { text: 'A bound needs B.', action: PERMUTATIONS };
    return { text: adviceFor(study), action: kindOf(test) === 'unexplained-zero' ? P_KIND : ATTACH };
  },
  isInVerdict: true,
  fixes: (study) =>
    study.info.hasNull
      ? [COPY, SHOW, action('Export the table with refined p-values…', 'export')]
      : [COPY, ...fixesWithoutNull(study)],
} satisfies Partial<FindingEntry>;

/** Further apart than tie rules, sides or sampling explain. A p below the floor agrees with a count of 0. */
function disagreesWithFile({ reported, logPEmpirical, permutations }: TestResult): boolean {
  if (!reported || reported.kind === 'below') return false;
  const [ours, theirs] = [Math.exp(logPEmpirical), Math.max(reported.value, 1 / (permutations + 1))];
  return Math.max(ours / theirs, theirs / ours) > 10 && Math.abs(ours - theirs) * permutations > 2 * RELIABLE_COUNT;
}

function conventionMessage({ column, used, match, rival }: ConventionCheck): string | undefined {
  const [ours, other] = [describeConvention(used), rival && describeConvention(rival)];
  if (match !== 'none')
    return other && `The p-values in ${column} fit ${ours}, which is used, but also ${other}. Set the alternative.`;
  return other
    ? `The p-values in ${column} are those of ${other}, but the settings ask for ${ours}.`
    : `No alternative or centre reproduces the p-values in ${column} from this null. Check the observed values, and that the null is theirs.`;
}

/** Findings about what the file itself says of its tests. */
export const READING_FINDINGS = {
  'bad-test': {
    severity: 'warning',
    manual: "This test's cells cannot be used. The others are analysed. Information only for missing data",
    when: (test, { info }) =>
      test.problem !== undefined || (test.answer.kind === 'none' && !lacksNull(test) && info.hasNull && 'info'),
    message: ({ problem }) => problem?.message ?? `No p-value: ${STATUS_REASONS.invalid}.`,
    cell: 'problem',
    mostListed: 100,
  },
  'zero-p': {
    severity: 'warning',
    manual: 'The file reports p = 0',
    when: (test) => kindOf(test) in ZERO_CAUSES,
    message: (test) => `The file reports p = 0, ${ZERO_CAUSES[kindOf(test)]}.${replacement(test)}`,
    ...AT_LIMIT,
    mostListed: 400,
  },
  'underflow-p': {
    severity: 'warning',
    manual: 'A parametric p underflowed to 0. Permutations will not help',
    when: (test) => kindOf(test) === 'underflow',
    message: ({ answer }) =>
      `This p-value comes from a formula, and was too small for the tool to hold. Report ${describeP(answer)}. Permutations will not help; ask the tool for log p.`,
    cell: 'reported',
    rank: 10,
    step: (_, { info }) => ({ text: info.advice ?? 'Permutations will not help: ask the tool for log p.' }),
    isInVerdict: true,
    fixes: () => [COPY, setting('Say that these are permutation p-values…', 'pKind')],
    mostListed: 400,
  },
  'floor-p': {
    severity: 'info',
    manual: 'The reported p is the smallest that B allows, or is written as a limit such as `<0.001`',
    when: (test) => kindOf(test) === 'floor' || kindOf(test) === 'below',
    message: floorMessage,
    ...AT_LIMIT,
  },
  'p-mismatch': {
    severity: 'warning',
    manual:
      "The file's own p-values [fit other settings, or none](files.md#how-a-reading-is-checked). On one test: its p is over ten times, and 20 counts, off the empirical one",
    when: (test, { info }) => !info.familyWise && disagreesWithFile(test),
    message: (test) =>
      `The file reports p = ${reportedValue(test)}, but this null gives an empirical p of ${formatP(test.logPEmpirical)}. Check the alternative, the observed column, and that the null belongs to this test.`,
    many: 'The file’s own p-values differ from what the nulls give. Check the alternative, and that the null belongs to this file.',
    cell: 'reported',
    ofFile: ({ check }) => [check && conventionMessage(check)],
    bearsOnTests: true,
    provisional: 'differs from the file’s own p-values',
    rank: 3,
    step: () => ({ text: 'The test may have run in another direction.', action: ALTERNATIVE }),
    fixes: ({ chosen }) => [
      (chosen.alternative ?? chosen.twoSided ?? chosen.center) !== undefined &&
        setting('Follow the file’s own p-values', { alternative: null, twoSided: null, center: null }),
      ALTERNATIVE,
      READING,
    ],
    decision: 'how it is read',
  },
} satisfies Record<string, FindingEntry>;
