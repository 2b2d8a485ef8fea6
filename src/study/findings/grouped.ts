import { STATUS_REASONS } from '../describe';
import { formatCount, plural } from '../format';
import { resultsOf } from '../tally';
import type { Analysis, Finding, FindingCode, StudySummary, TestResult } from '../types';
import { wantsCalibrating } from './calibrating';
import { calibratingAdvice } from './calibrating-advice';
import { FILE_WIDE } from './file-wide';
import { adviceFor } from './reported-messages';
import { findingOf, type Rule, RULES } from './rules';

/** A finding as the editor lists it. */
export interface Problem extends Omit<Finding, 'code'> {
  /** `no-null` holds the advice that every zero and floor of a table without a null has in common. */
  readonly code: FindingCode | 'no-null';
  /** How many tests it stands for, if several. */
  readonly tests?: number;
  readonly wantsCalibrating?: boolean;
}

/** Tests with one kind of finding for one reason. */
interface Group {
  readonly rule: Rule;
  readonly cause?: string;
  readonly first: TestResult[];
  severity: Finding['severity'];
  count: number;
}

/** Past this many of a kind, Problems would be flooded, so the rest become one entry. */
const MOST_LISTED = { zeros: 400, cells: 100, others: 40 };
const MOST_NAMED = 2;
const CALIBRATE = 'calibrate';

const mostListed = (code: FindingCode): number =>
  code === 'zero-p' || code === 'underflow-p'
    ? MOST_LISTED.zeros
    : code === 'bad-test'
      ? MOST_LISTED.cells
      : MOST_LISTED.others;

/** Undefined where the cause is the test's own. */
function sharedCause(code: FindingCode, test: TestResult, summary: StudySummary): string | undefined {
  if (code === 'not-computed') return `Not computed from the raw data. ${test.notComputed}`;
  if (code !== 'not-refined' || test.status === 'success') return FILE_WIDE[code];
  return wantsCalibrating(test, summary) ? CALIBRATE : `Not refined: ${STATUS_REASONS[test.status]}.`;
}

/** A sound p-value needs nothing mended, whatever an ordinary fit would give and however near the cutoff it lies. */
const isForInformation = (code: FindingCode, { logP }: TestResult): boolean =>
  code === 'fragile-call' || (code === 'unconstrained-zero' && logP > -Infinity);

function groupsOf(analysis: Analysis): Group[] {
  const { summary } = analysis;
  const rules = RULES.filter(({ code }) => summary.counts.byFinding[code]);
  const groups = new Map<string, Group>();
  for (const test of rules.length > 0 ? resultsOf(analysis) : []) {
    for (const rule of rules) {
      const found = rule.severity(test, summary.info);
      if (!found) continue;
      const severity = isForInformation(rule.code, test) ? 'info' : found;
      const cause = sharedCause(rule.code, test, summary);
      const key = `${rule.code} ${cause ?? severity}`;
      const group = groups.get(key) ?? { rule, cause, first: [], severity, count: 0 };
      groups.set(key, group);
      // The tests that make an entry a warning are the ones to name.
      if (severity === 'warning' && group.severity === 'info') Object.assign(group, { severity, first: [], count: 0 });
      if (severity === group.severity && group.count++ < mostListed(rule.code)) group.first.push(test);
    }
  }
  return [...groups.values()];
}

function ofSharedCause({ rule, cause, first, severity, count }: Group, analysis: Analysis): Problem {
  const wantsCalibrating = cause === CALIBRATE;
  const text = wantsCalibrating ? calibratingAdvice(analysis.load(first[0].index)) : cause;
  if (count === 1) {
    const own = findingOf(rule, first[0], analysis.summary.info, severity);
    return { ...own, message: wantsCalibrating ? `${text}` : own.message, wantsCalibrating };
  }
  const names = [...first.slice(0, MOST_NAMED).map(({ id }) => id.slice(0, 40)), ...(count > MOST_NAMED ? ['…'] : [])];
  const message = `${plural(count, 'test')} (${names.join(', ')}): ${text}`;
  return { code: rule.code, severity, message, tests: count, wantsCalibrating };
}

function ofOwnCauses({ rule, first, severity, count }: Group, { info }: StudySummary): Problem[] {
  const problems = first.map((test): Problem => {
    const finding = findingOf(rule, test, info, severity);
    return info.hasNull ? finding : { ...finding, message: finding.message.replace(` ${adviceFor(info)}`, '') };
  });
  const more = count - problems.length;
  const last = problems[problems.length - 1];
  if (more > 0)
    problems[problems.length - 1] = {
      ...last,
      tests: more + 1,
      message: `${last.message} (${formatCount(more)} more like this are not listed.)`,
    };
  return problems;
}

function noNullProblem({ info, counts }: StudySummary): Problem[] {
  const [zeros, floors] = [counts.byFinding['zero-p'] ?? 0, counts.byFinding['floor-p'] ?? 0];
  if (info.hasNull || zeros + floors <= counts.computed) return [];
  const message = `${plural(zeros + floors, 'p-value')} cannot be refined from this file alone. ${adviceFor(info)}`;
  return [{ code: 'no-null', severity: zeros > 0 ? 'warning' : 'info', message }];
}

/** The findings for the Problems view, where a cause that concerns the whole file is one entry. */
export function groupedFindings(analysis: Analysis): Problem[] {
  const { summary } = analysis;
  return [
    ...analysis.fileFindings().slice(0, MOST_LISTED.cells),
    ...noNullProblem(summary),
    ...groupsOf(analysis).flatMap((group) =>
      group.cause ? ofSharedCause(group, analysis) : ofOwnCauses(group, summary),
    ),
  ];
}
