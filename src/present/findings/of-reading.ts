import { formatCount, formatNumber } from '../../study/notation';
import { type ReportedKind, statusOf } from '../../study/results/answer';
import type { FileFacts, StudyFacts, TestResult } from '../../study/results/types';
import type { Convention } from '../../study/settings/test-settings';
import type { Stray } from '../../study/source/reported-sample';
import { type Action, action, ALTERNATIVE, ATTACH, COMPUTE, COPY, READING, setting, SHOW } from '../actions';
import { formatP } from '../format';
import { describeLead, describeP, STATUS_REASONS } from '../wording/p-value';
import { describeConvention, keptAgainst } from '../wording/study';
import type { FileCase, FindingEntry } from './entry';
import { isWorthComputing, lacksNull, mayOfferComputing } from './offer';

/** With fewer null values beyond the observed one, the empirical p is too coarse to rely on. */
export const RELIABLE_COUNT = 10;

const PERMUTATIONS = setting('Set the number of permutations…', 'permutations');
const P_KIND = setting('Say where these p-values come from…', 'pKind');

const KEEP = setting('Keep my choice', { keepAlternative: true });

const ZERO_CAUSES: Partial<Record<ReportedKind, string>> = {
  zero: 'which a permutation test cannot show',
  'unexplained-zero': 'which no test can give',
  'rounded-zero': 'because too few digits were written',
  'fitted-zero': "because the tool's own tail fit ended before the observed value",
};

/** Once a test is computed, what the file gave for it is no longer a fault. */
const kindOf = ({ reported, answer }: TestResult): ReportedKind =>
  (answer.kind !== 'computed' && reported?.kind) || 'ordinary';
const reportedValue = ({ reported }: TestResult): string => formatNumber(reported?.value ?? NaN, 3);

const offersComputing = (study: StudyFacts, test?: TestResult): boolean =>
  test ? isWorthComputing(test, study) : !study.computesAll && mayOfferComputing(study);

/** How to get past a zero or a floor in a table without a null. */
export function adviceFor(study: StudyFacts, test?: TestResult): string {
  const advice = study.info.advice ?? 'Save the permuted statistics and attach them, to get a refined p-value.';
  return offersComputing(study, test) ? `Compute the true p from the raw data. Without them: ${advice}` : advice;
}

/** `own` follow the best of them. */
export const fixesWithoutNull = (study: StudyFacts, test?: TestResult, ...own: Action[]): (Action | false)[] => [
  offersComputing(study, test) && COMPUTE,
  ...own,
  ATTACH,
  Boolean(study.info.snippets?.length) && action('Copy code that saves the null', 'copySnippet'),
  PERMUTATIONS,
  !study.info.snippets && P_KIND,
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
  advice: (test, study) => (lacksNull(test) ? adviceFor(study, test) : undefined),
  rank: 10,
  step: (test, study) => {
    if (!lacksNull(test)) return undefined;
    if (offersComputing(study, test)) return { text: 'The raw data can give the true p.', action: COMPUTE };
    if (kindOf(test) === 'zero' && Number.isNaN(test.logP)) return { text: 'A bound needs B.', action: PERMUTATIONS };
    return { text: adviceFor(study, test), action: kindOf(test) === 'unexplained-zero' ? P_KIND : ATTACH };
  },
  isInVerdict: true,
  fixes: (study, test) =>
    study.info.hasNull
      ? [COPY, SHOW, action('Export the table with refined p-values…', 'export')]
      : fixesWithoutNull(study, test, COPY),
} satisfies Partial<FindingEntry>;

/** Further apart than tie rules, sides or sampling explain. A p below the floor agrees with a count of 0. */
function disagreesWithFile({ reported, permutations }: TestResult, logPEmpirical: number): boolean {
  if (!reported || reported.kind === 'below') return false;
  const [ours, theirs] = [Math.exp(logPEmpirical), Math.max(reported.value, 1 / (permutations + 1))];
  return Math.max(ours / theirs, theirs / ours) > 10 && Math.abs(ours - theirs) * permutations > 2 * RELIABLE_COUNT;
}

const fileOf = ({ files }: StudyFacts, test: TestResult): FileFacts =>
  files.length === 1 ? files[0] : (files.find(({ name }) => name === test.file) ?? files[0]);

const strayOf = (test: TestResult, { check }: FileFacts): Stray | undefined =>
  check?.strays?.find(({ id, observed }) => id === test.id && observed === test.observed);

/** Whether the test's own p differs under the convention of the file's others too. */
const isUnexplained = (test: TestResult, file: FileFacts): boolean =>
  strayOf(test, file) !== undefined ||
  (!file.info.familyWise && disagreesWithFile(test, file.check?.original ? test.logPOriginal : test.logPEmpirical));

function mismatchOf(test: TestResult, study: StudyFacts): boolean | 'info' {
  const file = fileOf(study, test);
  if (isUnexplained(test, file)) return true;
  if (!file.check?.original || file.info.familyWise || !disagreesWithFile(test, test.logPEmpirical)) return false;
  return keptAgainst(file) ? 'info' : true;
}

function mismatchMessage(test: TestResult, study: StudyFacts): string {
  const file = fileOf(study, test);
  const [stray, original] = [strayOf(test, file), file.check?.original];
  const start = `The file reports p = ${stray ? formatNumber(stray.p, 3) : reportedValue(test)}`;
  const ours = `an empirical p of ${formatP(test.logPEmpirical)}`;
  if (!original)
    return `${start}, but this null gives ${ours}. Check the alternative, the observed column, and that the null belongs to this test.`;
  return isUnexplained(test, file)
    ? `${start}, but this null gives ${formatP(test.logPOriginal)} in the file’s ${describeConvention(original)}. Check the observed value, and that the null belongs to this test.`
    : `${start}, as ${describeConvention(original)} do. The settings give ${ours}.`;
}

function conventionCase(file: FileFacts): FileCase | string | undefined {
  if (file.check?.match !== 'none') return undefined;
  const { column, used, original, isChosen } = file.check;
  if (!original)
    return `No alternative or centre reproduces the p-values in ${column} from this null. Check the observed values, and that the null is theirs.`;
  const message = `The p-values in ${column} are those of ${describeConvention(original)}, but the settings ask for ${describeConvention(used)}.`;
  if (keptAgainst(file)) return { message: `${message} You chose to keep that.`, severity: 'info' };
  return isChosen ? `${message} If that is on purpose, keep your choice (--keep-alternative).` : message;
}

const canKeep = (file: FileFacts): boolean => file.check?.isChosen === true && !keptAgainst(file);

/** Sets all that a rival could differ in. */
const adopt = (convention: Convention): Action<'changeSettings'> =>
  setting(
    `Use ${describeConvention(convention)}`,
    convention.alternative === 'two-sided'
      ? { ...convention, twoSided: convention.twoSided ?? 'absolute' }
      : { alternative: convention.alternative },
  );

function rivalMessage(test: TestResult, study: StudyFacts): string {
  const { check } = fileOf(study, test);
  const others = check?.rivals?.map(describeConvention).join(', or ');
  return `The file’s own p-values fit ${check && describeConvention(check.used)}, which is used, but also ${others}. That changes p more than twofold. Set the alternative, and if it is two-sided its rule and centre.`;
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
      "The file's own p-values, or one test's, [fit other settings, or none](files.md#how-a-reading-is-checked). Information only where you keep your choice",
    when: mismatchOf,
    message: mismatchMessage,
    many: 'The file’s own p-values differ from what the nulls give. Check the alternative, and that the null belongs to this file.',
    cell: 'reported',
    ofFile: (file) => [conventionCase(file)],
    bearsOnTests: true,
    provisional: 'differs from the file’s own p-values',
    rank: 3,
    step: (test, study) => {
      const file = fileOf(study, test);
      if (canKeep(file))
        return { text: 'The file was tested in another way than you chose. Is that on purpose?', action: KEEP };
      if (keptAgainst(file)) return undefined;
      return { text: 'The test may have run in another direction.', action: ALTERNATIVE };
    },
    fixes: (study, test) => [
      (study.chosen.alternative ?? study.chosen.twoSided ?? study.chosen.center) !== undefined &&
        setting('Follow the file’s own p-values', {
          alternative: null,
          twoSided: null,
          center: null,
          keepAlternative: null,
        }),
      (test ? canKeep(fileOf(study, test)) && !isUnexplained(test, fileOf(study, test)) : study.files.some(canKeep)) &&
        KEEP,
      ALTERNATIVE,
      READING,
    ],
    decision: 'how it is read',
  },
  'unclear-convention': {
    severity: 'warning',
    manual:
      "[Several conventions](files.md#how-a-reading-is-checked) fit the file's own p-values, and this p differs more than twofold between them",
    when: ({ unclearConvention }) => unclearConvention,
    message: rivalMessage,
    many: rivalMessage,
    provisional: 'alternative not settled',
    rank: 4,
    step: (test, study) => {
      const { check } = fileOf(study, test);
      return check && { text: 'Say how the tests were run: the file leaves it open.', action: adopt(check.used) };
    },
    fixes: (study, test) => {
      const check = test && fileOf(study, test).check;
      return check ? [check.used, ...(check.rivals ?? [])].map(adopt) : [];
    },
    decision: 'how it is read',
  },
} satisfies Record<string, FindingEntry>;
