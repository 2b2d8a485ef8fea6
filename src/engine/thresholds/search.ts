import { choiceNamed } from '../choice';
import { lme } from '../estimators/lme';
import { excessesOver, FEWEST_EXCEEDANCES } from '../excesses';
import { GOF_LEVEL } from '../gof/gof-test';
import { GOF_TESTS } from '../gof/list';
import type { Gpd } from '../gpd';
import { countAbove, countBelow } from '../numeric/sorted';
import type { OrientedTest } from '../orient';
import type { FitSettings } from '../settings';

export interface Candidate {
  readonly threshold: number;
  readonly exceedances: number;
  /** The free LME of the excesses scaled to mean 1. */
  readonly fit: Gpd | undefined;
  /** −Infinity where there is no fit, or its shape is above 1. */
  readonly gofLogP: number;
  readonly passes: boolean;
}

const USUAL_STEP = 10;
const MOST_CANDIDATES = 250;
const LOG_LEVEL = Math.log(GOF_LEVEL);

/** The number of exceedances that the settings ask for, or else the default start of the search. */
export function requestedExceedances(permutations: number, exceedances: number | undefined): number {
  if (exceedances === undefined) return Math.min(Math.max(250, Math.floor(permutations / 4)), Math.ceil(permutations / 2));
  // 0.29 × 100 is a hair below 29.
  return Math.floor(exceedances < 1 ? exceedances * permutations + 1e-7 : exceedances);
}

/** One test's candidate thresholds, each fitted and tested only when a rule asks for it. */
export class ThresholdSearch implements OrientedTest {
  readonly statistic: number;
  readonly sorted: Float64Array;
  /** Ascending. */
  readonly thresholds: readonly number[];
  private readonly evaluated = new Map<number, Candidate>();

  constructor(test: OrientedTest, readonly settings: FitSettings) {
    this.statistic = test.statistic;
    this.sorted = test.sorted;
    this.thresholds = candidateThresholds(test, settings);
  }

  at(index: number): Candidate {
    const candidate = this.evaluated.get(index) ?? this.evaluate(this.thresholds[index]);
    this.evaluated.set(index, candidate);
    return candidate;
  }

  all(): Candidate[] {
    return this.thresholds.map((_, index) => this.at(index));
  }

  evaluate(threshold: number): Candidate {
    const excesses = excessesOver(this.sorted, threshold);
    const fit = excesses && lme.fit(excesses.y);
    const logP = excesses && fit && fit.shape <= 1 ? choiceNamed(GOF_TESTS, this.settings.gof).logP(excesses.y, fit) : NaN;
    const gofLogP = Number.isNaN(logP) ? -Infinity : logP;
    return { threshold, exceedances: countAbove(this.sorted, threshold), fit, gofLogP, passes: gofLogP > LOG_LEVEL };
  }
}

function candidateThresholds({ statistic, sorted }: OrientedTest, settings: FitSettings): number[] {
  const last = Math.min(sorted.length - 1 - FEWEST_EXCEEDANCES, countBelow(sorted, statistic) - 1);
  if (last < 0) return [];
  const highest = sorted[last];
  const first = countBelow(sorted, Math.min(startingThreshold(sorted, settings), highest));
  const step = settings.thresholdStep ?? Math.max(USUAL_STEP, Math.floor(startingExceedances(sorted, settings) / MOST_CANDIDATES));
  const thresholds = [sorted[first]];
  for (let i = first + step; i < sorted.length && sorted[i] <= highest; i += step) {
    if (sorted[i] !== sorted[i - step]) thresholds.push(sorted[i]);
  }
  return thresholds;
}

function startingThreshold(sorted: Float64Array, settings: FitSettings): number {
  return settings.threshold ?? sorted[sorted.length - 1 - startingExceedances(sorted, settings)];
}

/** A start that this null is too small for, such as a preset's 250, gives way to the default. */
function startingExceedances(sorted: Float64Array, { threshold, exceedances }: FitSettings): number {
  if (threshold !== undefined) return countAbove(sorted, threshold);
  const requested = requestedExceedances(sorted.length, exceedances);
  return requested < sorted.length ? requested : requestedExceedances(sorted.length, undefined);
}
