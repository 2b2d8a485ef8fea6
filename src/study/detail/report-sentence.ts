import type { FitMethod } from '../../engine/test-fit';
import type { ReportedP } from '../../formats/dataset';
import { describeInterval, describeLabellings } from '../computed/wording';
import { describeAnswer, describeBound, leadsWithBound } from '../describe';
import { type Doubt, DOUBTS } from '../findings/doubts';
import { formatP, meaningfulDigits, plural } from '../format';
import type { StudySummary, TestResult } from '../types';

const METHODS: Partial<Record<FitMethod, string>> = {
  gpd: 'generalized Pareto tail fit',
  gamma: 'Gamma fit',
  calibrated: 'calibrated tail model',
  pooled: 'pooled tail model',
};

function asReported({ kind = 'ordinary' }: ReportedP, permutations: string | undefined): (string | undefined)[] {
  if (kind === 'underflow') return ['too small for the tool to hold'];
  if (kind === 'floor') return [`the least that ${permutations ?? 'the permutations'} allow`];
  return [kind === 'ordinary' || kind === 'below' ? 'as in the file' : 'upper bound', permutations];
}

function asComputed(computed: NonNullable<TestResult['computed']>): string[] {
  if (computed.how === 'enumeration')
    return ['exact', `all ${describeLabellings(computed)} relabellings of the raw data`];
  const source = 'computed from the raw data by multilevel splitting';
  return computed.how === 'bound' ? [source] : [`95% interval ${describeInterval(computed)}`, source];
}

function bound(test: TestResult): string | undefined {
  if (test.status === 'not_selected' || Number.isNaN(test.logPUpper)) return undefined;
  if (leadsWithBound(test)) return `95% upper bound; estimate ${formatP(test.logP, meaningfulDigits(test))}`;
  return test.logPUpper > test.logP ? `95% upper bound ${describeBound(test)}` : 'conservative';
}

function grounds(test: TestResult, { info }: StudySummary): (string | undefined)[] {
  const guessed = info.isPermutationCountGuessed ? 'presumably ' : '';
  const permutations = test.permutations > 0 ? guessed + plural(test.permutations, 'permutation') : undefined;
  if (test.computed) return asComputed(test.computed);
  if (test.method === 'reported' && test.reported) return asReported(test.reported, permutations);
  if (test.status === 'exact') return ['exact', 'all permutations enumerated'];
  const method = test.atFloor ? 'the least that the design allows' : METHODS[test.method];
  return [bound(test), method ? `${method}, ${permutations}` : `counted from ${permutations}`];
}

/** What to write in a paper: p, its bound, the method and B. Undefined where there is no valid p. */
export function reportSentence(test: TestResult, summary: StudySummary, doubt: Doubt | undefined): string | undefined {
  if (!Number.isFinite(test.logP)) return undefined;
  const notes = [
    summary.info.familyWise && 'family-wise',
    ...grounds(test, summary),
    test.refit && `re-fitted by hand, default p ${formatP(test.refit.defaultLogP, meaningfulDigits(test))}`,
    doubt && `provisional: ${DOUBTS[doubt]}`,
  ];
  return `${describeAnswer(test)} (${notes.filter(Boolean).join('; ')})`;
}
