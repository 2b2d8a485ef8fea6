import { formatCount, plural } from '../../study/format';
import type { Failure } from '../../study/failure';
import type { FindingCode, StudySummary } from '../../study/types';
import type { SessionState } from '../types';

const OF_FAILURES: Readonly<Record<Failure['kind'], string | undefined>> = {
  ambiguous: 'needs an answer',
  companion: 'needs a second file',
  unreachable: 'cannot be read',
  input: 'cannot be read',
  internal: 'cannot be read',
  incomplete: undefined,
  unrecognized: undefined,
};

/** Findings that one choice for the whole file settles, the most pressing first. */
const OF_FINDINGS: readonly (readonly [string, ...FindingCode[]])[] = [
  ['check how it is read', 'p-mismatch', 'doubtful-file', 'off-centre-null', 'skewed-null'],
  ['check its study file', 'orphaned-study-file', 'refit-data-changed', 'refit-test-gone'],
  ['needs the number of tests', 'partial-family'],
  ['needs the group sizes', 'assumed-sample-size'],
  ['check its raw data', 'not-computed'],
];

/** What the user has to decide about a file, if anything. Zeros, extrapolations and fragile tests are results, not decisions. */
export function needsDecision(state: SessionState | undefined): string | undefined {
  if (state?.kind === 'failed') return OF_FAILURES[state.failure.kind];
  if (state?.kind !== 'ready' || state.summary.phase !== 'done') return undefined;
  const { counts, settings } = state.summary;
  const found = OF_FINDINGS.find(([, ...codes]) => codes.some((code) => counts.byFinding[code]));
  if (found) return found[0];
  if (counts.byFinding['repeated-permutations'] && !(settings.groupSizes ?? settings.pairs))
    return 'needs the group sizes';
  return counts.byStatus.discrete ? 'needs a method for ties' : undefined;
}

/** `3 of 20 significant`. Without a null nothing is called significant. */
export function describeResult({ counts, info }: StudySummary): string {
  const of = (count: number): string => `${formatCount(count)} of ${formatCount(counts.tests)}`;
  const zeros = (counts.byFinding['zero-p'] ?? 0) + (counts.byFinding['underflow-p'] ?? 0);
  if (info.hasNull) return `${of(counts.significant)} significant`;
  return zeros > 0 ? `${of(zeros)} reported as 0` : plural(counts.tests, 'p-value');
}
