import { formatCount, plural } from '../../study/notation';
import { type Analysis, resultsOf, type StudyFacts, type TestResult } from '../../study/results/types';
import { type Action, action, COMPUTE, COPY, SHOW } from '../actions';
import type { Severity } from '../findings/entry';
import { adviceFor, fixesWithoutNull } from '../findings/of-reading';
import {
  entryOf,
  type Finding,
  type FindingCode,
  type FindingKind,
  findingOn,
  FINDINGS,
  severityFor,
  studyFindings,
} from '../findings/table';
import { countAtLimit } from '../summary/at-limit';
import { type StudySummary, summarize } from '../summary/summary';
import { canCompute } from '../wording/computed';

/** A finding as the editor lists it. */
export interface Problem extends Omit<Finding, 'code'> {
  /** `no-null` holds the advice that every zero and floor of a table without a null has in common. */
  readonly code: FindingCode | 'no-null';
  readonly fixes: readonly Action[];
}

/** Tests with one kind of finding for one reason. */
interface Group {
  readonly kind: FindingKind;
  readonly first: TestResult[];
  severity: Severity;
  count: number;
}

/** Past this many of a kind, Problems would be flooded, so the rest become one entry. */
const MOST_LISTED = { ofTests: 40, ofFile: 100 };
const MOST_NAMED = 2;

const usable = (fixes: readonly (Action | false)[] = [], study: StudyFacts): Action[] =>
  fixes.flatMap((fix) => (fix && (fix !== COMPUTE || canCompute(study)) ? fix : []));

const withFixes = (finding: Finding, study: StudyFacts, test?: TestResult): Problem => ({
  ...finding,
  fixes: usable(entryOf(finding.code).fixes?.(study, test, finding), study),
});

function groupsOf(analysis: Analysis, summary: StudySummary): Group[] {
  const kinds = FINDINGS.filter(({ code }) => summary.counts.byFinding[code]);
  const groups = new Map<string, Group>();
  for (const test of kinds.length > 0 ? resultsOf(analysis) : []) {
    for (const kind of kinds) {
      const found = severityFor(kind, test, summary);
      if (!found) continue;
      const severity = kind.isHarmless?.(test, summary) ? 'info' : found;
      const key = `${kind.code} ${kind.many ? kind.cause?.(test, summary) : severity}`;
      const group = groups.get(key) ?? { kind, first: [], severity, count: 0 };
      groups.set(key, group);
      // The tests that make an entry a warning are the ones to name.
      if (severity === 'warning' && group.severity === 'info') Object.assign(group, { severity, first: [], count: 0 });
      if (severity === group.severity && group.count++ < (kind.mostListed ?? MOST_LISTED.ofTests))
        group.first.push(test);
    }
  }
  return [...groups.values()];
}

function problemsOf({ kind, first, severity, count }: Group, analysis: Analysis): Problem[] {
  const { study } = analysis;
  const problems = first.map((test) =>
    withFixes(findingOn(kind, test, study, severity, study.info.hasNull), study, test),
  );
  if (kind.many && count > 1) {
    const text =
      typeof kind.many === 'string' ? kind.many : kind.many(first[0], study, () => analysis.load(first[0].index));
    const names = [
      ...first.slice(0, MOST_NAMED).map(({ id }) => id.slice(0, 40)),
      ...(count > MOST_NAMED ? ['…'] : []),
    ];
    const fixes = problems[0].fixes.filter((fix) => fix !== COPY && fix !== SHOW);
    return [{ code: kind.code, severity, message: `${plural(count, 'test')} (${names.join(', ')}): ${text}`, fixes }];
  }
  if (count === problems.length) return problems;
  const last = problems[problems.length - 1];
  const message = `${last.message} (${formatCount(count - problems.length)} more like this are not listed.)`;
  return problems.with(-1, {
    ...last,
    message,
    fixes: [...last.fixes, action('See them all in the overview', 'openOverview')],
  });
}

function noNullProblem(summary: StudySummary): Problem[] {
  const count = countAtLimit(summary.counts);
  if (summary.info.hasNull || count === 0) return [];
  const message = `${plural(count, 'p-value')} cannot be refined from this file alone. ${adviceFor(summary)}`;
  return [
    {
      code: 'no-null',
      severity: summary.counts.byFinding['zero-p'] ? 'warning' : 'info',
      message,
      fixes: usable(fixesWithoutNull(summary), summary),
    },
  ];
}

/** The findings for the Problems view, where a cause that concerns the whole file is one entry. */
export function groupedFindings(analysis: Analysis): Problem[] {
  const summary = summarize(analysis);
  return [
    ...studyFindings(summary)
      .slice(0, MOST_LISTED.ofFile)
      .map((finding) => withFixes(finding, summary)),
    ...noNullProblem(summary),
    ...groupsOf(analysis, summary).flatMap((group) => problemsOf(group, analysis)),
  ];
}
