import type { Status } from '../../engine/test-fit';
import { formatCount } from '../format';
import type { Analysis, Finding, FindingCode } from '../types';
import { RULES } from './rules';
import { resultsOf } from '../tally';

/** Up to `all`, each finding of a kind is listed; past it the first `some`, and one entry for the rest. */
interface Allowance {
  readonly all: number;
  readonly some: number;
}

const ON_CELLS: Allowance = { all: 400, some: 100 };
const OTHERS: Allowance = { all: 40, some: 10 };
/** Kinds that are mended cell by cell, or that users come to PermLens for. */
const ALLOWANCES: Partial<Record<FindingCode, Allowance>> = {
  'zero-p': ON_CELLS,
  'underflow-p': ON_CELLS,
  'unconstrained-zero': ON_CELLS,
  'bad-test': { all: 100, some: 50 },
  'floor-p': { all: 100, some: 10 },
};

/** `more` marks the entry that stands for the findings that are not listed. */
export type Problem = Finding & { readonly more?: number; readonly status?: Status };

/** The findings for the Problems view, which thousands of one kind would flood. */
export function groupedFindings(results: Analysis): Problem[] {
  const { info } = results.summary;
  const totals = results.summary.counts.byFinding;
  const listed = new Map<FindingCode, number>();
  const problems: Problem[] = [];
  const quota = (code: FindingCode): number => {
    const { all, some } = ALLOWANCES[code] ?? OTHERS;
    return (totals[code] ?? 0) <= all ? (totals[code] ?? 0) : some + 1;
  };
  const isOpen = (code: FindingCode): boolean => (listed.get(code) ?? 0) < quota(code);
  const add = (finding: Problem): void => {
    if (!isOpen(finding.code)) return;
    const before = listed.get(finding.code) ?? 0;
    listed.set(finding.code, before + 1);
    const more = (totals[finding.code] ?? 0) - before - 1;
    const standsForRest = more > 0 && !isOpen(finding.code);
    problems.push(
      standsForRest
        ? { ...finding, more, message: `${finding.message} (${formatCount(more)} more like this are not listed.)` }
        : finding,
    );
  };
  results.fileFindings().forEach(add);
  for (const test of resultsOf(results)) {
    const open = RULES.filter((rule) => isOpen(rule.code));
    if (open.length === 0) break;
    if (open.some((rule) => rule.severity(test, info)))
      results.findingsOf(test.index).forEach((finding) => add({ ...finding, status: test.status }));
  }
  return problems;
}
