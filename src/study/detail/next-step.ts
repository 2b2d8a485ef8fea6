import { usesTailModel } from '../../engine/analyze-test';
import type { Status } from '../../engine/test-fit';
import { formatCount } from '../format';
import type { Finding, FindingCode, StudySummary, TestResult } from '../types';
import { ATTACH, CALIBRATED, CHANGE_SETTINGS, COMPUTE, REFIT, RESET } from './actions';
import type { Remark } from './types';
import { canCompute, isWorthComputing } from '../computed/wording';

const ANOTHER_FIT: Remark = { text: 'Try another threshold, or the calibrated method.', actions: [REFIT, CALIBRATED] };

/** Findings that suggest that the wrong thing was computed. */
const DOUBTS: ReadonlySet<FindingCode> = new Set([
  'off-centre-null',
  'skewed-null',
  'p-mismatch',
  'refit-data-changed',
]);

const REMEDIES: Partial<Record<Status, Remark>> = {
  discrete: { text: 'The calibrated method copes with tied values.', actions: [CALIBRATED] },
  too_few: { text: 'Run more permutations; 1,000 is a good start.' },
  no_threshold: {
    text: 'Try the Gamma approximation, the calibrated method or a threshold of your own.',
    actions: [{ label: 'Use Gamma', command: 'useGamma' }, CALIBRATED, REFIT],
  },
  gof_reject: ANOTHER_FIT,
  fit_failed: ANOTHER_FIT,
  bad_threshold: { text: 'Pick a threshold that can be used.', actions: [REFIT] },
  invalid: { text: 'Check this test in the file.' },
};

function withoutNull({ reported, logP }: TestResult, { info }: StudySummary): Remark | undefined {
  if (reported?.kind === 'zero' && Number.isNaN(logP)) {
    return {
      text: 'Set the number of permutations, to see the bound that you can report.',
      actions: [CHANGE_SETTINGS, ATTACH],
    };
  }
  if (!reported?.kind || reported.kind === 'ordinary') return undefined;
  if (reported.kind === 'unexplained-zero') return { text: info.advice ?? '', actions: [CHANGE_SETTINGS] };
  if (reported.kind === 'underflow')
    return { text: info.advice ?? 'Permutations will not help: ask the tool for log p.' };
  return {
    text: info.advice ?? 'Save the permuted statistics from your tool and attach them, to get a refined p-value.',
    actions: [ATTACH, COMPUTE],
  };
}

function fragile({ permutationsNeeded, needsEnumeration }: TestResult): Remark {
  if (!Number.isFinite(permutationsNeeded))
    return { text: 'Report it as borderline: no practical number of permutations would settle it.' };
  if (needsEnumeration)
    return {
      text: `Run all ${formatCount(permutationsNeeded)} relabellings once, as a full enumeration, to settle it.`,
    };
  return {
    text: `Run this test again with ${formatCount(permutationsNeeded)} permutations and a new seed, then add them, to settle it.`,
    actions: [
      { label: 'Export fragile tests…', command: 'exportFragile' },
      { label: 'Add more permutations…', command: 'addPermutations' },
    ],
  };
}

function afterComputing({ grade, computed }: TestResult): Remark {
  if (grade === 'fragile')
    return {
      text: 'Report it as borderline, or lower the standard error of a computed p.',
      actions: [CHANGE_SETTINGS],
    };
  return { text: computed?.how === 'splitting' ? 'Report p with its interval.' : 'Report p as it is.' };
}

/** What to do next. */
export function nextStep(test: TestResult, summary: StudySummary, findings: readonly Finding[]): Remark | undefined {
  if (test.method === 'reported') return withoutNull(test, summary);
  if (test.logP === -Infinity)
    return { text: 'Turn the constraint back on.', actions: [test.refit ? RESET : CHANGE_SETTINGS] };
  if (findings.some(({ code }) => DOUBTS.has(code))) {
    return { text: 'Clear up the warning above before you report p.', actions: REMEDIES[test.status]?.actions };
  }
  if (test.assumedSampleSize)
    return { text: 'Give the real sample size.', actions: [{ label: 'Set sample size…', command: 'setSampleSize' }] };
  if (test.computed) return afterComputing(test);
  if (isWorthComputing(test) && canCompute(summary) && !test.notComputed) {
    const { text, actions = [] } =
      test.grade === 'fragile' ? fragile(test) : { text: 'Report p with its upper bound.' };
    return { text: `${text} With the raw data, p can be computed instead.`, actions: [COMPUTE, ...actions] };
  }
  if (test.grade === 'fragile') return fragile(test);
  if (test.status === 'success' && test.exceeding < 10) return { text: 'Report p with its upper bound.' };
  // The calibrated method cannot be its own remedy.
  const stuck = test.status === 'discrete' && usesTailModel({ ...summary.settings, ...test.refit?.settings });
  return (stuck ? undefined : REMEDIES[test.status]) ?? { text: 'Report p as it is.' };
}
