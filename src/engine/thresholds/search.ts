import { choiceNamed } from '../choice';
import { roughLme } from '../estimators/lme';
import { excessesOver, FEWEST_EXCEEDANCES } from '../excesses';
import { GOF_LEVEL } from '../gof/gof-test';
import { GOF_TESTS } from '../gof/list';
import type { Gpd } from '../gpd';
import { once } from '../numeric/kept';
import { countAbove, countBelow } from '../numeric/sorted';
import type { OrientedTest } from '../orient';
import type { FitSettings } from '../settings';

export interface CandidateThreshold {
  readonly threshold: number;
  readonly exceedances: number;
  /** The free LME, to about four digits, of the excesses scaled to mean 1. */
  readonly fit: Gpd | undefined;
  /** −Infinity where there is no fit, or its shape is above 1. */
  readonly gofLogP: number;
  readonly passes: boolean;
}

const USUAL_STEP = 10;
/** Above this many exceedances, ten values more or fewer change nothing, and each candidate drops a tenth instead. */
const THINNED_ABOVE = 2500;
const LOG_LEVEL = Math.log(GOF_LEVEL);

/** The number of exceedances that the settings ask for, or else the default start of the search. */
export function requestedExceedances(permutations: number, exceedances: number | undefined): number {
  if (exceedances === undefined)
    return Math.min(Math.max(250, Math.floor(permutations / 4)), Math.ceil(permutations / 2));
  // 0.29 × 100 is a hair below 29.
  return Math.floor(exceedances < 1 ? exceedances * permutations + 1e-7 : exceedances);
}

/** One test's candidate thresholds, each fitted and tested only when a rule asks for it. */
export class ThresholdSearch implements OrientedTest {
  readonly statistic: number;
  readonly sorted: Float64Array;
  /** Ascending. */
  readonly thresholds: readonly number[];
  private readonly evaluated = new Map<number, CandidateThreshold>();

  constructor(
    test: OrientedTest,
    readonly settings: FitSettings,
  ) {
    this.statistic = test.statistic;
    this.sorted = test.sorted;
    this.thresholds = candidateThresholds(test, settings);
  }

  at(index: number): CandidateThreshold {
    const candidate = this.evaluated.get(index) ?? this.evaluate(this.thresholds[index]);
    this.evaluated.set(index, candidate);
    return candidate;
  }

  all(): CandidateThreshold[] {
    return this.thresholds.map((_, index) => this.at(index));
  }

  evaluate(threshold: number): CandidateThreshold {
    return once(this.sorted, ['candidate', threshold, this.settings.gof], () => this.fitAndTest(threshold));
  }

  private fitAndTest(threshold: number): CandidateThreshold {
    const excesses = excessesOver(this.sorted, threshold);
    const fit = excesses && roughLme(excesses.y);
    const logP =
      excesses && fit && fit.shape <= 1 ? choiceNamed(GOF_TESTS, this.settings.gof).logP(excesses.y, fit) : NaN;
    const gofLogP = Number.isNaN(logP) ? -Infinity : logP;
    return { threshold, exceedances: countAbove(this.sorted, threshold), fit, gofLogP, passes: gofLogP > LOG_LEVEL };
  }
}

function candidateThresholds({ statistic, sorted }: OrientedTest, settings: FitSettings): number[] {
  const last = Math.min(sorted.length - 1 - FEWEST_EXCEEDANCES, countBelow(sorted, statistic) - 1);
  if (last < 0) return [];
  const highest = sorted[last];
  const first = countBelow(sorted, Math.min(startingThreshold(sorted, settings), highest));
  const thresholds: number[] = [];
  for (let i = first; i < sorted.length && sorted[i] <= highest; i += settings.thresholdStep ?? stepAt(sorted, i)) {
    if (i === first || sorted[i] > thresholds[thresholds.length - 1]) thresholds.push(sorted[i]);
  }
  return thresholds;
}

function stepAt(sorted: Float64Array, index: number): number {
  const remaining = sorted.length - 1 - index;
  // Values tied with this one are not exceedances.
  const isThinned = remaining > THINNED_ABOVE && sorted[sorted.length - 1 - THINNED_ABOVE] > sorted[index];
  return isThinned ? Math.floor(remaining / 10) : USUAL_STEP;
}

/** A start that this null is too small for, such as a preset's 250, gives way to the default. */
function startingThreshold(sorted: Float64Array, { threshold, exceedances }: FitSettings): number {
  if (threshold !== undefined) return threshold;
  const requested = requestedExceedances(sorted.length, exceedances);
  return sorted[
    sorted.length - 1 - (requested < sorted.length ? requested : requestedExceedances(sorted.length, undefined))
  ];
}
