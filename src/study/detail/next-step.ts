import { ASSUMED_SAMPLE_SIZE } from '../../engine/settings';
import { canCompute, isWorthComputing } from '../computed/wording';
import { isNotRefined } from '../describe';
import { type Doubt, firstDoubt } from '../findings/doubts';
import { adviceFor } from '../findings/reported-messages';
import { wantsCalibrating } from '../findings/calibrating';
import { calibratingAdvice } from '../findings/calibrating-advice';
import { formatCount } from '../format';
import type { FindingCode, LoadedTest, StudySummary, TestResult } from '../types';
import {
  ADD,
  ALTERNATIVE,
  ATTACH,
  CALIBRATE,
  COMPUTE,
  FAMILY_SIZE,
  GROUP_SIZES,
  PERMUTATIONS,
  REFIT,
  RESET,
  TAKE_BACK,
} from './actions';
import type { Remark } from './types';

const setting = (label: string, key: string): Remark['action'] => ({ label, command: 'changeSettings', argument: key });

const CLEARING_UP: Readonly<Record<Doubt, (test: TestResult) => Remark>> = {
  'orphaned-study-file': () => ({ text: 'A study file nearby may belong to this file.', action: TAKE_BACK }),
  'p-mismatch': () => ({ text: 'The test may have run in another direction.', action: ALTERNATIVE }),
  'off-centre-null': () => ({ text: 'This looks like a one-sided statistic.', action: ALTERNATIVE }),
  'skewed-null': () => ({
    text: 'On this skewed null, the rule matters.',
    action: setting('Set the two-sided rule…', 'twoSided'),
  }),
  'assumed-sample-size': () => ({ text: `This p assumes groups of ${ASSUMED_SAMPLE_SIZE}.`, action: GROUP_SIZES }),
  'contradicts-counts': ({ atFloor, refit }) => ({
    text: 'The count of extreme permutations rules this p out.',
    action: atFloor ? GROUP_SIZES : refit ? RESET : CALIBRATE,
  }),
  'refit-data-changed': () => ({ text: 'The re-fit was chosen for other data.', action: RESET }),
};

function withoutNull({ reported, logP }: TestResult, { info }: StudySummary): Remark | undefined {
  if (!reported?.kind || reported.kind === 'ordinary') return undefined;
  if (reported.kind === 'zero' && Number.isNaN(logP)) return { text: 'A bound needs B.', action: PERMUTATIONS };
  const text = adviceFor(info);
  if (reported.kind === 'underflow')
    return { text: info.advice ?? 'Permutations will not help: ask the tool for log p.' };
  return {
    text,
    action: reported.kind === 'unexplained-zero' ? setting('Say where these p-values come from…', 'pKind') : ATTACH,
  };
}

function unrefined(test: TestResult, summary: StudySummary, loaded: LoadedTest): Remark | undefined {
  if (wantsCalibrating(test, summary))
    return { text: calibratingAdvice(loaded), action: { ...CALIBRATE, label: 'Use the calibrated method' } };
  if (test.status === 'too_few')
    return { text: 'There are too few permutations to refine p; 1,000 is a good start.', action: ADD };
  if (test.status === 'bad_threshold') return { text: 'This threshold cannot be used.', action: REFIT };
  return test.refit && { text: 'With these settings, no curve fits.', action: RESET };
}

function settling({ permutationsNeeded, needsEnumeration }: TestResult): Remark | undefined {
  if (!Number.isFinite(permutationsNeeded)) return undefined;
  const needed = formatCount(permutationsNeeded);
  return needsEnumeration
    ? { text: `Running each of the ${needed} relabellings once would settle it.`, action: ATTACH }
    : { text: `${needed} permutations with a new seed would settle it.`, action: ADD };
}

/** The one thing that would most improve the answer. `warnings` are the test's and its file's. */
export function nextStep(
  test: TestResult,
  summary: StudySummary,
  warnings: readonly FindingCode[],
  loaded: LoadedTest,
): Remark | undefined {
  if (test.logP === -Infinity)
    return {
      text: 'This p = 0 is an artefact of a fit without the constraint.',
      action: test.refit ? RESET : setting('Set the constraint…', 'constraint'),
    };
  const doubt = firstDoubt(warnings);
  if (doubt) return CLEARING_UP[doubt](test);
  if (test.method === 'reported') return withoutNull(test, summary);
  if (test.significant && warnings.includes('partial-family'))
    return { text: 'The adjustment covers fewer tests than were run.', action: FAMILY_SIZE };
  if (isNotRefined(test) && warnings.includes('not-refined')) return unrefined(test, summary, loaded);
  if (test.computed)
    return test.grade === 'fragile'
      ? { text: 'A narrower interval may settle it.', action: setting('Lower the standard error…', 'standardError') }
      : undefined;
  const compute =
    isWorthComputing(test) && canCompute(summary) && !test.notComputed ? { text: '', action: COMPUTE } : undefined;
  if (test.grade !== 'fragile') return compute;
  return summary.rawData ? (compute ?? settling(test)) : (settling(test) ?? compute);
}
