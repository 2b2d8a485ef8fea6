import { countZeros } from '../../study/describe';
import type { Failure } from '../../study/failure';
import { offersCalibrating } from '../../study/findings/calibrating';
import { formatCount, plural } from '../../study/format';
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

/** Warnings that one choice for the whole file settles, the most pressing first. */
const OF_WARNINGS: readonly (readonly [string, ...FindingCode[]])[] = [
  ['how it is read', 'p-mismatch', 'doubtful-file', 'off-centre-null', 'skewed-null'],
  ['whether its saved settings still hold', 'orphaned-study-file', 'refit-data-changed', 'refit-test-gone'],
  ['how many tests were run', 'partial-family'],
  ['the group sizes', 'assumed-sample-size'],
  ['what to do about repeated permutations', 'repeated-permutations'],
  ['how its raw data are read', 'not-computed'],
];

/** What the user has to decide about a file, if anything. Zeros, extrapolations and fragile tests are results, not decisions. */
export function needsDecision(state: SessionState | undefined): string | undefined {
  if (state?.kind === 'failed') return OF_FAILURES[state.failure.kind];
  if (state?.kind !== 'ready' || state.summary.phase !== 'done') return undefined;
  const { summary } = state;
  const found = OF_WARNINGS.find(([, ...codes]) => codes.some((code) => summary.warned[code]));
  return found?.[0] ?? (offersCalibrating(summary) ? 'the method' : undefined);
}

/** `3 of 20 significant`. Without a null nothing is called significant. */
export function describeResult({ counts, info }: StudySummary): string {
  const of = (count: number): string => `${formatCount(count)} of ${formatCount(counts.tests)}`;
  const zeros = countZeros(counts);
  if (info.hasNull) return `${of(counts.significant)} significant`;
  return zeros > 0 ? `${of(zeros)} reported as 0` : plural(counts.tests, 'p-value');
}
