import { ASSUMED_SAMPLE_SIZE } from '../../engine/settings';
import type { DatasetInfo, ReportedP } from '../../formats/dataset';
import { describeFragility, describeP, isNotRefined, STATUS_REASONS } from '../describe';
import { formatCount, formatP, plural } from '../format';
import type { Finding, FindingCode, TestResult } from '../types';
import { floorMessage, mismatchMessage, underflowMessage, zeroMessage } from './reported-messages';
import { logPOfTail } from '../../engine/test-fit';

/** With fewer null values beyond the observed one, the empirical p is too coarse to rely on. */
const RELIABLE_COUNT = 10;

export interface Rule {
  readonly code: FindingCode;
  /** How serious it is for this test, or false where it does not apply. */
  readonly severity: (test: TestResult, info: DatasetInfo) => Finding['severity'] | false;
  readonly message: (test: TestResult, info: DatasetInfo) => string;
  /** The cell that it points at, if not the test's name. */
  readonly cell?: 'reported' | 'problem';
}

const reports = (test: TestResult, ...kinds: ReportedP['kind'][]): boolean =>
  test.reported !== undefined && kinds.includes(test.reported.kind);

/** Further apart than tie rules, sides or sampling explain. A p below the floor agrees with a count of 0. */
function disagreesWithFile({ reported, logPEmpirical, permutations }: TestResult): boolean {
  if (!reported || reported.kind === 'below') return false;
  const [ours, theirs] = [Math.exp(logPEmpirical), Math.max(reported.value, 1 / (permutations + 1))];
  return Math.max(ours / theirs, theirs / ours) > 10 && Math.abs(ours - theirs) * permutations > 2 * RELIABLE_COUNT;
}

/** The count has a chance below 1 in 2,000 if the refined p is true, by Chernoff's bound. */
function contradictsCounts(test: TestResult): boolean {
  const { status, exceeding, permutations } = test;
  const logP = logPOfTail(test.logP, test);
  // A computed p that its count rules out has been refused already.
  if ((status !== 'success' && !test.atFloor) || logP === -Infinity || test.computed) return false;
  const share = exceeding / permutations;
  const divergence =
    (share > 0 ? share * (Math.log(share) - logP) : 0) +
    (1 - share) * (Math.log1p(-share) - Math.log1p(-Math.exp(logP)));
  return permutations * divergence > Math.log(2000);
}

const contradictionMessage = (test: TestResult): string =>
  `${test.atFloor ? 'The design allows no less than' : 'The fit gives'} ${describeP(test)}, but ${formatCount(test.exceeding)} of ${formatCount(test.permutations)} permutations were as extreme, which rules that out. ` +
  (test.atFloor ? 'Check the group sizes or the number of pairs.' : 'Use the calibrated method.');

const unconstrainedMessage = ({ logP }: TestResult): string =>
  logP === -Infinity
    ? 'Without the constraint, the fitted curve ends before the observed value and gives p = 0. Do not report that.'
    : 'An ordinary fit would give p = 0: its curve ends before the observed value.';

const WAYS_OUT: Partial<Record<TestResult['status'], string>> = {
  too_few: 'Run more permutations.',
  bad_threshold: 'Choose another threshold.',
};

function notRefinedMessage({ status, logP }: TestResult): string {
  const reason = status === 'success' ? '' : STATUS_REASONS[status];
  return `p = ${formatP(logP)} is still the empirical one: ${reason}. ${WAYS_OUT[status] ?? 'Use the calibrated method.'}`;
}

function fragileMessage(test: TestResult): string {
  const needed = formatCount(test.permutationsNeeded);
  const remedy = Number.isFinite(test.permutationsNeeded)
    ? `${test.needsEnumeration ? `A full enumeration of the ${needed} relabellings` : `About ${needed} permutations`} would settle it.`
    : 'No practical number of random permutations would settle it.';
  return `Significant, but fragile: ${describeFragility(test)}. ${remedy}`;
}

export const RULES: readonly Rule[] = [
  {
    code: 'bad-test',
    cell: 'problem',
    severity: (test, info) =>
      test.problem ? 'warning' : test.status === 'invalid' && test.method !== 'reported' && info.hasNull && 'info',
    message: (test) => test.problem?.message ?? `No p-value: ${STATUS_REASONS.invalid}.`,
  },
  {
    code: 'zero-p',
    cell: 'reported',
    severity: (test) => reports(test, 'zero', 'rounded-zero', 'fitted-zero', 'unexplained-zero') && 'warning',
    message: zeroMessage,
  },
  {
    code: 'underflow-p',
    cell: 'reported',
    severity: (test) => reports(test, 'underflow') && 'warning',
    message: underflowMessage,
  },
  {
    code: 'floor-p',
    cell: 'reported',
    severity: (test) => reports(test, 'floor', 'below') && 'info',
    message: floorMessage,
  },
  {
    code: 'p-mismatch',
    cell: 'reported',
    severity: (test, info) => !info.familyWise && disagreesWithFile(test) && 'warning',
    message: mismatchMessage,
  },
  {
    code: 'unconstrained-zero',
    severity: (test) => test.status === 'success' && test.logPUnconstrained === -Infinity && 'warning',
    message: unconstrainedMessage,
  },
  {
    code: 'contradicts-counts',
    severity: (test) => contradictsCounts(test) && 'warning',
    message: contradictionMessage,
  },
  {
    code: 'not-refined',
    severity: (test) => isNotRefined(test) && !test.atFloor && (test.exceeding < RELIABLE_COUNT ? 'warning' : 'info'),
    message: notRefinedMessage,
  },
  {
    code: 'not-computed',
    severity: (test) => test.notComputed !== undefined && 'warning',
    message: (test) => `Not computed from the raw data, so it keeps ${describeP(test)}. ${test.notComputed}`,
  },
  {
    code: 'assumed-sample-size',
    severity: (test) => test.assumedSampleSize && 'warning',
    message: () =>
      `This p is provisional: it assumes ${ASSUMED_SAMPLE_SIZE} samples in the smaller group. Set the group sizes.`,
  },
  {
    code: 'off-centre-null',
    severity: (test, info) => test.offCentre && !info.familyWise && 'warning',
    message: () =>
      'The test is two-sided, but its null is not centred where the settings say. Choose a one-sided alternative, or set the centre.',
  },
  {
    code: 'skewed-null',
    severity: (test, info) => test.skewed && !info.familyWise && 'warning',
    message: () =>
      'The null is so skewed that the two ways to a two-sided p disagree. This one counts values as far from the centre; SciPy and vegan double the smaller tail. Set the two-sided rule.',
  },
  {
    code: 'unclear-ties',
    severity: (test) => test.unclearTies && test.status !== 'not_selected' && 'warning',
    message: () =>
      'Some permuted values may equal the observed one, but the saved digits cannot tell. They are counted as ties, which gives the larger p. Save both with all their digits.',
  },
  {
    code: 'design-floor',
    severity: (test) => test.atFloor && 'info',
    message: (test) => `${describeP(test)} is the least that the design allows, and stands in for a smaller estimate.`,
  },
  { code: 'fragile-call', severity: (test) => test.grade === 'fragile' && 'warning', message: fragileMessage },
  {
    code: 'refit-data-changed',
    severity: (test) => test.refit?.dataChanged === true && 'warning',
    message: () =>
      'The data have changed since this test was re-fitted. The re-fit still applies: check it, or reset it.',
  },
  {
    code: 'far-extrapolation',
    severity: (test) => test.farExtrapolation && 'info',
    message: (test) =>
      `The estimate ${describeP(test)} lies far beyond what ${formatCount(test.permutations)} permutations show, and may be off by powers of ten. Report its upper bound.`,
  },
  {
    code: 'missing-values',
    severity: (test) => test.missing > 0 && test.status !== 'invalid' && 'info',
    message: (test) =>
      `Left out ${plural(test.missing, 'missing null value')}; ${formatCount(test.permutations)} remain.`,
  },
];

/** The kinds of finding that are warnings for a test. */
export const warningsOn = (test: TestResult, info: DatasetInfo): FindingCode[] =>
  RULES.filter((rule) => rule.severity(test, info) === 'warning').map(({ code }) => code);

export function findingOf(rule: Rule, test: TestResult, info: DatasetInfo, severity: Finding['severity']): Finding {
  const cell = rule.cell && test[rule.cell];
  return {
    code: rule.code,
    severity,
    message: rule.message(test, info),
    index: test.index,
    test: test.id,
    span: cell?.span ?? test.span,
    column: cell?.column,
  };
}

export function testFindings(test: TestResult, info: DatasetInfo): Finding[] {
  const findings: Finding[] = [];
  for (const rule of RULES) {
    const severity = rule.severity(test, info);
    if (severity) findings.push(findingOf(rule, test, info, severity));
  }
  return findings;
}
