import { countZeros } from '../../present/summary/describe-study';
import type { StudySummary } from '../../present/summary/summary';
import type { Failure } from '../../study/failure';
import { formatCount, plural } from '../../study/notation';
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

/** What the user has to decide about a file, if anything.   */
export function needsDecision(state: SessionState | undefined): string | undefined {
  if (state?.kind === 'failed') return OF_FAILURES[state.failure.kind];
  return state?.kind === 'ready' && state.summary.phase === 'done' ? state.summary.decision : undefined;
}

/** `3 of 20 significant`. */
export function describeResult({ counts, hasCalls }: StudySummary): string {
  const of = (count: number): string => `${formatCount(count)} of ${formatCount(counts.tests)}`;
  const zeros = countZeros(counts);
  if (hasCalls) return `${of(counts.significant)} significant`;
  return zeros > 0 ? `${of(zeros)} reported as 0` : plural(counts.tests, 'p-value');
}
