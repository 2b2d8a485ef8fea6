import type { FindingCode, StudySummary, TestResult } from '../types';
import { warningsOn } from './rules';

/** Warnings that leave a p-value provisional, in the order in which to clear them up, each with its cause. */
export const DOUBTS = {
  'orphaned-study-file': 'saved settings not in force',
  'p-mismatch': 'differs from the file’s own p-values',
  'off-centre-null': 'null not centred',
  'skewed-null': 'two-sided rule not chosen',
  'assumed-sample-size': 'group sizes not set',
  'contradicts-counts': 'contradicts the count',
  'refit-data-changed': 'data changed since the re-fit',
} as const satisfies Partial<Record<FindingCode, string>>;

export type Doubt = keyof typeof DOUBTS;

export const isDoubt = (code: FindingCode): code is Doubt => code in DOUBTS;

export function firstDoubt(warnings: readonly FindingCode[]): Doubt | undefined {
  return (Object.keys(DOUBTS) as Doubt[]).find((code) => warnings.includes(code));
}

export const isProvisional = (test: TestResult, { info }: StudySummary): boolean =>
  warningsOn(test, info).some(isDoubt);
