import path from 'node:path';
import { logBinomialUpperBound } from '../../engine/calibrated/binomial-bound';
import type { FitSettings } from '../../engine/settings';
import { emptyFit, logPOfTest, type TestFit } from '../../engine/test-fit';
import { doublesTail } from '../../engine/two-sided';
import type { DatasetInfo, ReportedP } from '../../formats/dataset';
import { UnrecognizedError } from '../../formats/errors';
import { SMALLEST_P } from '../notation';

/** What can honestly be said from the file's own p-value; NaN for a zero about which nothing is known. */
export function honestP({ value, kind, bound, permutations }: ReportedP): number {
  if (value > 0 || Number.isNaN(value)) return value;
  if (kind === 'ordinary') return NaN;
  return bound ?? (kind === 'underflow' ? SMALLEST_P : 1 / ((permutations ?? NaN) + 1));
}

/** The outcome for a test that has no null. */
export function reportedFit(reported: ReportedP): TestFit {
  const p = honestP(reported);
  const fit = emptyFit();
  fit.method = 'reported';
  fit.permutations = reported.permutations ?? NaN;
  if (p > 0 && p <= 1) {
    fit.status = 'reported';
    fit.logP = Math.log(p);
  }
  return fit;
}

/** The fit of a test without a null, with the count that its p stands for and the bounds of that. They are NaN without B. */
export function withReportedCount(
  fit: TestFit,
  { kind }: ReportedP,
  settings: FitSettings,
  permutations: number = fit.permutations,
): TestFit {
  if (fit.status !== 'reported' || !(permutations > 0)) return fit;
  const doubled = doublesTail(settings);
  // Where the tool added 1, this is one too many, which errs on the safe side.
  const count = Math.round((Math.exp(fit.logP) * permutations) / (doubled ? 2 : 1));
  const exceeding = kind === 'zero' || kind === 'floor' ? 0 : count;
  const bound = logPOfTest(logBinomialUpperBound(exceeding, permutations), { doubled });
  return { ...fit, permutations, exceeding, doubled, logPUpper: bound, logPUpperByCount: bound };
}

/** Gives the file's p-value its kind where the reader left that to the test's null. */
export function judgeReported(reported: ReportedP, { exceeding, permutations }: TestFit): ReportedP {
  if (reported.kind) return reported;
  // 1/B, 1/(B + 1) and SciPy's two-sided 2/(B + 1), give or take the printed digits.
  const atFloor =
    exceeding === 0 && [1, 2].some((count) => Math.abs((reported.value * (permutations + 1)) / count - 1) < 0.02);
  return { ...reported, kind: reported.value === 0 ? 'zero' : atFloor ? 'floor' : 'ordinary' };
}

export function assertConfirmed({ isUnconfirmed, reportedColumn }: DatasetInfo, file: string): void {
  if (!isUnconfirmed) return;
  throw new UnrecognizedError(`Nothing in ${path.basename(file)} shows that ${reportedColumn} holds p-values.`, {
    option: 'pKind',
    prompt: `Does ${reportedColumn} hold p-values?`,
    choices: [
      { value: 'permutation', label: 'Yes, from a permutation test' },
      { value: 'parametric', label: 'Yes, from a formula' },
    ],
    preview: '',
  });
}
