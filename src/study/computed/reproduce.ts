import { sketchNull } from '../../engine/computed/compare-nulls';
import { findStatistic } from '../../engine/computed/statistics/list';
import { halfUnit, type Precision, precisionOf } from '../../formats/precision';
import { formatNumber } from '../notation';
import {
  type CandidateAnalysis,
  type CandidateTest,
  describeCandidate,
  isPlain,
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
/**
 * What a value may be off by beyond its printed digits, relative to itself and to the null's width: by another order of summing, by
 * single precision, or by data that were saved with fewer digits. The last moves a p of 1e-9 by 6%.
 */
const SLACK = {
  none: { ofValue: 1e-9, ofWidth: 1e-9 },
  'single-precision': { ofValue: 2e-5, ofWidth: 2e-5 },
  'rounded-data': { ofValue: 2e-5, ofWidth: 0.01 },
} as const;
/** Where the file's digits differ from ours, so unlikely must it be that a guess which is not plain comes that close by luck. */
const LARGEST_CHANCE_OF_NEAR = 1e-3;
/** Without a null, its width is guessed from this: a test worth computing lies about so many widths out. */
const WIDTHS_OUT = 5;
/** A guess that reproduces this share of the tests ends the search. With less, a near relative may reproduce them all. */
const CONVINCING = 0.9;

/** How closely observed values must be reproduced. */
export interface Closeness {
  readonly precision: Precision;
  readonly slack: keyof typeof SLACK;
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
  const { ofValue, ofWidth } = SLACK[closeness.slack];
  return printing + ofValue * size + ofWidth * width;
}

/** `width` is the standard deviation of the test's null. */
export const reproduces = (ours: number, theirs: number, width: number, shown: Shown): boolean =>
  Math.abs(ours - theirs) <= allowedGap(theirs, width, shown) && Number.isFinite(ours);

interface Trial {
  readonly candidate: CandidateTest;
  /** Ours for each probe that was tried, or NaN. */
  readonly values: number[];
}

/** A guess with about how likely it is that one of all those tried up to it gives the observed values by luck. */
type Match = Shown & { readonly chance: number };

/** The guesses that reproduce the most values within one closeness, each with how many had been tried by then. */
interface Leaders {
  readonly closeness: Closeness;
  count: number;
  trials: (Trial & { readonly tried: number })[];
}

/** Tries guesses on the probes' observed values, and keeps the best. */
export class Reproduction {
  /** How many guesses were tried, also by searches that handed on only their best. */
  tried = 0;
  /** The closest first. */
  private readonly leaders: Leaders[];
  private nearest: (Trial & { readonly gaps: number[]; readonly total: number }) | undefined;

  constructor(readonly probes: readonly Probe[]) {
    const precision = printedPrecision(Float64Array.from(probes, ({ test }) => test.observed));
    this.leaders = (Object.keys(SLACK) as Closeness['slack'][]).map((slack) => ({
      closeness: { precision, slack },
      count: 0,
      trials: [],
    }));
  }

  get isConvincing(): boolean {
    const [, close] = this.leaders;
    return (
      close.count >= CONVINCING * this.probes.length &&
      this.found.some(({ closeness }) => closeness === close.closeness)
    );
  }

  /** The guesses that reproduce most of the observed values, the plainest first. */
  get found(): Match[] {
    const [exact, close, loose] = this.leaders.map((leaders) => this.matchesIn(leaders));
    const isLikely = ({ candidate, chance }: Match): boolean => isPlain(candidate) || chance <= LARGEST_CHANCE_OF_NEAR;
    // A test that was not among the probes gets the benefit of single precision.
    if (exact.length > 0 && (this.leaders[0].count === this.leaders[1].count || !close.some(isLikely)))
      return exact.map((match) => ({ ...match, closeness: this.leaders[1].closeness }));
    return (close.some(isLikely) ? close : loose).filter(isLikely);
  }

  /** In each of its statistic's forms. */
  try(analysis: CandidateAnalysis): void {
    const trials = this.writings(analysis).map((written): Trial => ({
      candidate: { ...analysis, ...written },
      values: [],
    }));
    for (const [at, probe] of this.probes.entries()) {
      if (at === FIRST_TRIED && trials.every((trial) => this.matching(trial, this.leaders[2].closeness).length === 0))
        break;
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

  private matching({ candidate, values }: Trial, closeness: Closeness): Probe[] {
    return this.probes.filter(
      ({ test, width }, at) =>
        at < values.length && reproduces(values[at], test.observed, width, { candidate, closeness }),
    );
  }

  private matchesIn({ closeness, count, trials }: Leaders): Match[] {
    if (2 * count <= this.probes.length) return [];
    return trials
      .map((trial) => {
        const shown = { candidate: trial.candidate, closeness };
        const shares = this.matching(trial, closeness).map(
          ({ test: { observed }, width }) =>
            Math.min(1, (2 * allowedGap(observed, width, shown)) / Math.abs(observed)) || 1,
        );
        return { ...shown, chance: shares.reduce((chance, share) => chance * share, trial.tried) };
      })
      .sort((a, b) => Number(a.candidate.fold !== undefined) - Number(b.candidate.fold !== undefined));
  }

  private rank(trial: Trial): void {
    const { candidate, values } = trial;
    if (!values.some(Number.isFinite)) return;
    if (!candidate.fold) this.tried++;
    for (const leader of this.leaders) {
      const count = this.matching(trial, leader.closeness).length;
      if (count > leader.count) Object.assign(leader, { count, trials: [] });
      if (count > 0 && count === leader.count) leader.trials.push({ ...trial, tried: Math.max(1, this.tried) });
    }
    if (candidate.fold === 'smaller') return;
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
