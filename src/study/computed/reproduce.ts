import { sketchNull } from '../../engine/computed/compare-nulls';
import { observedScore, type TestStatistic } from '../../engine/computed/model';
import { halfUnit, type Precision, precisionOf } from '../../formats/precision';
import { formatNumber } from '../notation';
import { type CandidateTest, describeCandidate, writtenValue } from './candidate';
import { type Labelling, labelValues } from './labellings';
import type { FileTest } from './types';

/** A labelling and a statistic that reproduce none of so many tests are tried no further. */
const FIRST_TRIED = 4;
const VALUES_FOR_PRECISION = 200;
/** A value such as 1200 does not show how many digits it was given. */
const FEWEST_DIGITS = 3;
/** What single precision and another order of summing can do, relative to the value and the null's width. */
const ARITHMETIC = 2e-5;
/** Of the null's width. Data that were saved with fewer digits are this far off, which moves a p of 1e-9 by 6%. */
const ROUNDED_DATA = 0.01;
/** Without a null, its width is guessed from this: a test worth computing lies about so many widths out. */
const WIDTHS_OUT = 5;

/** A test with its feature's values. */
export interface Probe {
  readonly test: FileTest;
  readonly feature: Float64Array;
  /** The standard deviation of its null. */
  readonly width: number;
}

/** How closely observed values must be reproduced. */
export interface Closeness {
  readonly precision: Precision;
  readonly allowsRoundedData: boolean;
}

export const widthOf = ({ observed, permuted }: FileTest): number =>
  permuted.length > 0 ? sketchNull(permuted).deviation : Math.abs(observed) / WIDTHS_OUT;

export function printedPrecision(values: Float64Array): Precision {
  const sample = values.subarray(0, VALUES_FOR_PRECISION).filter(Number.isFinite);
  const { decimals, digits } = precisionOf([...sample]);
  return { decimals, digits: Math.max(digits, FEWEST_DIGITS) };
}

/** `width` is the standard deviation of the test's null. */
export function reproduces(ours: number, theirs: number, width: number, closeness: Closeness): boolean {
  const allowed = closeness.allowsRoundedData ? ROUNDED_DATA * width : 0;
  const gap = Math.abs(ours - theirs);
  return (
    gap < Infinity && gap <= halfUnit(theirs, closeness.precision) + ARITHMETIC * (Math.abs(theirs) + width) + allowed
  );
}

interface Trial {
  readonly candidate: CandidateTest;
  /** Ours for each probe that was tried, or NaN. */
  readonly values: number[];
}

export type Reproduction =
  | { readonly candidates: readonly CandidateTest[]; readonly closeness: Closeness }
  /** A sentence, if anything could be tried at all. */
  | { readonly nearestMiss: string | undefined };

function describeNearest(trials: readonly Trial[], probes: readonly Probe[]): string | undefined {
  const misses = trials.map(({ candidate, values }) => {
    const gaps = values.slice(0, FIRST_TRIED).map((ours, at) => {
      const { observed } = probes[at].test;
      const gap = Math.abs(ours - observed) / (Math.abs(ours) + Math.abs(observed) || 1);
      return Number.isNaN(gap) ? 1 : gap;
    });
    return { candidate, values, gaps, total: gaps.reduce((sum, gap) => sum + gap) };
  });
  const nearest = misses
    .filter(({ values }) => values.some(Number.isFinite))
    .sort((a, b) => a.total - b.total)
    .at(0);
  if (!nearest) return undefined;
  const { candidate, values, gaps } = nearest;
  const [worst] = [...gaps.keys()].sort(
    (a, b) => Number(Number.isNaN(values[a])) - Number(Number.isNaN(values[b])) || gaps[b] - gaps[a],
  );
  const { id, observed } = probes[worst].test;
  return `The nearest is ${describeCandidate(candidate)}: for ${id} it gives ${formatNumber(values[worst], 6)}, where the file has ${formatNumber(observed, 6)}.`;
}

/** The candidates that reproduce most of the probes' observed values, the plainest first. */
export function reproduce(
  probes: readonly Probe[],
  statistics: readonly TestStatistic[],
  labellings: readonly Labelling[],
  precision: Precision,
): Reproduction {
  const [strict, loose] = [false, true].map((allowsRoundedData) => ({ precision, allowsRoundedData }));
  const matches = ({ values }: Trial, closeness: Closeness): number =>
    values.filter((ours, at) => reproduces(ours, probes[at].test.observed, probes[at].width, closeness)).length;
  const signs = probes.every(({ test }) => test.observed >= 0) ? [false, true] : [false];

  const tryPair = ({ name, forms, prepare }: TestStatistic, labelling: Labelling): Trial[] => {
    const trials = signs.flatMap((isAbsolute) =>
      forms.map((_, form): Trial => ({ candidate: { statistic: name, form, isAbsolute, labelling }, values: [] })),
    );
    for (const [at, { feature }] of probes.entries()) {
      if (at === FIRST_TRIED && trials.every((trial) => matches(trial, loose) === 0)) break;
      const data = labelValues(feature, labelling);
      const model = typeof data === 'string' ? undefined : prepare(data);
      for (const { candidate, values } of trials)
        values.push(model ? writtenValue(model, candidate, observedScore(model)) : NaN);
    }
    return trials;
  };
  const trials = statistics
    .flatMap((statistic) =>
      labellings
        .filter(({ serves }) => serves.includes(statistic.needs))
        .flatMap((labelling) => tryPair(statistic, labelling)),
    )
    .sort((a, b) => Number(a.candidate.isAbsolute) - Number(b.candidate.isAbsolute));

  for (const closeness of [strict, loose]) {
    const counts = trials.map((trial) => matches(trial, closeness));
    const most = counts.reduce((best, count) => Math.max(best, count), 0);
    if (2 * most > probes.length)
      return { candidates: trials.filter((_, at) => counts[at] === most).map(({ candidate }) => candidate), closeness };
  }
  return { nearestMiss: describeNearest(trials, probes) };
}
