import { limitsOfTest } from '../../engine/design-limits';
import { keep } from '../../engine/numeric/kept';
import { secondOpinions } from '../../engine/opinions/second-opinions';
import type { Opinion, OpinionKind, SecondOpinions } from '../../engine/opinions/types';
import type { Analysis } from '../../study/results/types';
import { headlineOf } from '../summary/headline';
import { summarize } from '../summary/summary';
import { describeBound } from '../wording/p-value';
import { thresholdChecksOf } from './checks';
import { compareChoices, describeAgreement, nothingToCompare, writeP } from './compare';
import { type FittedTest, fittedTest } from './fitted-test';
import type { OpinionRow, Opinions, OpinionsWithPlots } from './opinion-rows';
import type { Unavailable } from './types';
import { boundedResult } from './verdict';

function toRow(opinion: Opinion, { fit, permuted, settings, context }: FittedTest): OpinionRow {
  const method = { name: opinion.name, title: opinion.title, description: opinion.description };
  if ('unavailable' in opinion) return { ...method, detail: opinion.unavailable };
  const { passes, detail } = opinion;
  if (passes !== undefined) return { ...method, detail, passes, answer: passes ? 'passes' : 'fails' };
  const { logFloor } = limitsOfTest(permuted, fit.permutations, settings, context);
  const [logP, logPLower, logPUpper] = [opinion.logP, opinion.logPLower, opinion.logPUpper].map((value) =>
    value === undefined ? undefined : Math.max(logFloor, value),
  );
  const row = {
    ...method,
    detail,
    logP,
    logPLower,
    logPUpper,
    answer: logP === undefined ? undefined : writeP(fit, logP),
  };
  if (logPLower === undefined || logPUpper === undefined) return row;
  const upper = writeP(fit, logPUpper, 'up');
  return {
    ...row,
    answer: row.answer ?? `≤ ${upper}`,
    detail: `95% interval ${writeP(fit, logPLower)} to ${upper}. ${detail}`,
  };
}

type GatheredOpinions = Opinions & Omit<SecondOpinions, 'rows'>;

export function ownAnswer(analysis: Analysis, index: number): Opinions['own'] {
  const result = boundedResult(analysis, index);
  const { p, estimate } = headlineOf(result, summarize(analysis));
  return {
    logP: result.logP,
    logPUpper: result.logPUpper,
    p: estimate ? `estimate ${estimate}` : p,
    bound: describeBound(result),
  };
}

function opinionsOnFitted(fitted: FittedTest, own: Opinions['own']): GatheredOpinions {
  // One sort then serves all methods.
  const test = { ...fitted, permuted: keep(fitted.permuted.slice()) };
  const { rows, ...plots } = secondOpinions(test.observed, test.permuted, test.settings, test.context);
  const ofKind = (wanted: OpinionKind): OpinionRow[] =>
    rows.filter(({ kind }) => kind === wanted).map((row) => toRow(row, test));
  const main = compareChoices(test, true, own.logP);
  return {
    ...plots,
    own,
    answer: describeAgreement(main, own.logP),
    groups: [
      { name: 'main', title: 'Main methods', rows: main },
      { name: 'flexible', title: 'Flexible fits', rows: ofKind('flexible') },
      { name: 'heavy', title: 'For heavy tails', rows: ofKind('heavy') },
      { name: 'older', title: 'Older methods', rows: compareChoices(test, false, own.logP) },
      { name: 'check', title: 'Checks', rows: ofKind('check') },
    ],
  };
}

/** What every other method makes of a test, as it is saved. */
export function gatherOpinions(analysis: Analysis, index: number): GatheredOpinions | Unavailable {
  const test = fittedTest(analysis, index);
  return nothingToCompare(test) ?? opinionsOnFitted(test, ownAnswer(analysis, index));
}

/** It takes and returns plain data, so that any thread can do it. */
export const opinionsWithPlots = (test: FittedTest, own: Opinions['own']): OpinionsWithPlots => ({
  ...opinionsOnFitted(test, own),
  checks: thresholdChecksOf(test),
});

export function opinionsOn(analysis: Analysis, index: number): OpinionsWithPlots | Unavailable {
  const test = fittedTest(analysis, index);
  return nothingToCompare(test) ?? opinionsWithPlots(test, ownAnswer(analysis, index));
}
