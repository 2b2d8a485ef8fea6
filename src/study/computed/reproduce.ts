import { sketchNull } from '../../engine/computed/compare-nulls';
import { findStatistic } from '../../engine/computed/statistics/list';
import { halfUnit, type Precision, precisionOf } from '../../formats/precision';
import { formatNumber } from '../notation';
import {
  type CandidateAnalysis,
  type CandidateTest,
  describeCandidate,
  observedValue,
  observeProbe,
  type WrittenStatistic,
} from './candidate';
import type { StatedSheet } from './sheet';
import type { FileTest, Probe } from './types';

/** A guess that reproduces none of so many tests is tried no further. */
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
/** A guess that reproduces this share of the tests ends the search. With less, a near relative may reproduce them all. */
const CONVINCING = 0.9;

/** How closely observed values must be reproduced. */
export interface Closeness {
  readonly precision: Precision;
  readonly allowsRoundedData: boolean;
}

/** A guess that gives the file's observed values. */
export interface Shown {
  readonly candidate: CandidateTest;
  readonly closeness: Closeness;
}

export const widthOf = ({ observed, permuted }: FileTest): number =>
  permuted.length > 0 ? sketchNull(permuted).deviation : Math.abs(observed) / WIDTHS_OUT;

export function printedPrecision(values: Float64Array): Precision {
  const sample = values.subarray(0, VALUES_FOR_PRECISION).filter(Number.isFinite);
  const { decimals, digits } = precisionOf([...sample]);
  return { decimals, digits: Math.max(digits, FEWEST_DIGITS) };
}

function allowedGap(theirs: number, width: number, { candidate, closeness }: Shown): number {
  const size = Math.abs(theirs);
  // A prior is recovered from rounded values, and carries their error to each t in proportion.
  const printing = (halfUnit(theirs, closeness.precision) || 0) * (candidate.prior ? 2 + size : 1);
  return printing + ARITHMETIC * (size + width) + (closeness.allowsRoundedData ? ROUNDED_DATA * width : 0);
}

/** `width` is the standard deviation of the test's null. */
export const reproduces = (ours: number, theirs: number, width: number, shown: Shown): boolean =>
  Math.abs(ours - theirs) <= allowedGap(theirs, width, shown) && Number.isFinite(ours);

interface Trial {
  readonly candidate: CandidateTest;
  /** Ours for each probe that was tried, or NaN. */
  readonly values: number[];
}

/** Tries guesses on the probes' observed values, and keeps the best. */
export class Reproduction {
  /** How many guesses were tried, also by searches that handed on only their best. */
  tried = 0;
  private readonly leaders: { readonly closeness: Closeness; count: number; candidates: CandidateTest[] }[];
  private nearest: (Trial & { readonly gaps: number[]; readonly total: number }) | undefined;

  constructor(readonly probes: readonly Probe[]) {
    const precision = printedPrecision(Float64Array.from(probes, ({ test }) => test.observed));
    this.leaders = [false, true].map((allowsRoundedData) => ({
      closeness: { precision, allowsRoundedData },
      count: 0,
      candidates: [],
    }));
  }

  get isConvincing(): boolean {
    return this.leaders[0].count >= CONVINCING * this.probes.length;
  }

  /** The guesses that reproduce most of the observed values, the plainest first. */
  get found(): Shown[] {
    const best = this.leaders.find(({ count }) => 2 * count > this.probes.length);
    const isFolded = ({ fold }: CandidateTest): number => Number(fold !== undefined);
    return (best?.candidates.toSorted((a, b) => isFolded(a) - isFolded(b)) ?? []).map((candidate) => ({
      candidate,
      closeness: (best ?? this.leaders[0]).closeness,
    }));
  }

  /** About how likely it is that one of so many guesses gives these values by luck. */
  chanceOf(shown: Shown): number {
    return reproducedBy(shown, this.probes).reduce(
      (chance, { test: { observed }, width }) =>
        chance * Math.min(1, (2 * allowedGap(observed, width, shown)) / Math.abs(observed) || 1),
      this.tried,
    );
  }

  /** In each of its statistic's forms. */
  try(analysis: CandidateAnalysis): void {
    const trials = this.writings(analysis).map((written): Trial => ({
      candidate: { ...analysis, ...written },
      values: [],
    }));
    for (const [at, probe] of this.probes.entries()) {
      if (at === FIRST_TRIED && trials.every((trial) => this.matches(trial, this.leaders[1].closeness) === 0)) break;
      const observed = observeProbe(analysis, probe);
      for (const { candidate, values } of trials) values.push(observedValue(observed, candidate));
    }
    for (const trial of trials) this.rank(trial);
  }

  /** A sentence, if anything could be tried at all. */
  describeNearest(sheet: StatedSheet): string | undefined {
    if (!this.nearest) return undefined;
    const { candidate, values, gaps } = this.nearest;
    const [worst] = [...gaps.keys()].sort(
      (a, b) => Number(Number.isNaN(values[a])) - Number(Number.isNaN(values[b])) || gaps[b] - gaps[a],
    );
    const { id, observed } = this.probes[worst].test;
    return `The nearest is ${describeCandidate(candidate, sheet)}: for ${id} it gives ${formatNumber(values[worst], 6)}, where the file has ${formatNumber(observed, 6)}.`;
  }

  private writings({ statistic, prior }: CandidateAnalysis): WrittenStatistic[] {
    const allAre = (sign: number): boolean => this.probes.every(({ test }) => sign * test.observed >= 0);
    const [hasNoNegative, hasNoPositive] = [allAre(1), allAre(-1)];
    return findStatistic(statistic)
      .forms.slice(0, prior ? 1 : undefined)
      .flatMap(({ isShifted }, form): WrittenStatistic[] => [
        { form },
        ...(hasNoNegative ? [{ form, fold: 'larger' } as const] : []),
        ...((isShifted ? hasNoNegative : hasNoPositive) ? [{ form, fold: 'smaller' } as const] : []),
      ]);
  }

  private matches({ candidate, values }: Trial, closeness: Closeness): number {
    const { probes } = this;
    return values.filter((ours, at) =>
      reproduces(ours, probes[at].test.observed, probes[at].width, { candidate, closeness }),
    ).length;
  }

  private rank(trial: Trial): void {
    const { candidate, values } = trial;
    if (!values.some(Number.isFinite)) return;
    if (!candidate.fold) this.tried++;
    for (const leader of this.leaders) {
      const count = this.matches(trial, leader.closeness);
      if (count > leader.count) Object.assign(leader, { count, candidates: [] });
      if (count > 0 && count === leader.count) leader.candidates.push(candidate);
    }
    const gaps = values.slice(0, FIRST_TRIED).map((ours, at) => {
      const { observed } = this.probes[at].test;
      const gap = Math.abs(ours - observed) / (Math.abs(ours) + Math.abs(observed) || 1);
      return Number.isNaN(gap) ? 1 : gap;
    });
    const total = gaps.reduce((sum, gap) => sum + gap);
    if (total < (this.nearest?.total ?? Infinity) - 1e-9) this.nearest = { ...trial, gaps, total };
  }
}

/** A test whose observed value is another's says nothing of how this one was permuted. */
export const reproducedBy = (shown: Shown, probes: readonly Probe[]): Probe[] =>
  probes.filter((probe) =>
    reproduces(
      observedValue(observeProbe(shown.candidate, probe), shown.candidate),
      probe.test.observed,
      probe.width,
      shown,
    ),
  );
