import {
  countDeviance,
  type CountedShare,
  distanceFrom,
  jointDistance,
  sketchNull,
} from '../../engine/computed/compare-nulls';
import { countTest } from '../../engine/orient';
import type { FitSettings } from '../../engine/settings';
import type { ReportedP } from '../../formats/dataset';
import { halfUnit, precisionOf } from '../../formats/precision';
import { type CandidateTest, observedValue, observeProbe, shuffledValues, SHUFFLES } from './candidate';
import { printedPrecision } from './reproduce';
import type { Discrepancy, FileTest, Probe } from './types';

/** Standard errors. With four traits, the same law fails about one time in 10,000. */
const LARGEST_JOINT_DISTANCE = 4.2;
/** For one test. It is wider, since a file has thousands. */
export const LARGEST_DISTANCE = 5.5;
/** A few tests may differ for reasons of their own, and are then refused one by one. */
const MOST_DIFFERING = 0.15;
const LARGEST_DEVIANCE = Math.log(1000);
/** A p that rests on a smaller count cannot be told from the floor, where any strong effect agrees with any other. */
const TELLING_COUNT = 5;
/** Nor does a p near 1 tell much: a sparse feature has it under every labelling. */
const LARGEST_TELLING_P = 0.95;
/** What it takes to confirm a test. So many permuted values show a null whose width is off by 15%. */
const ENOUGH = { pValues: 5, permutedValues: 400 } as const;
export const ASSUMED_PERMUTATIONS = 1000;

/** How well a candidate's shuffles agree with the file. */
export interface Agreement {
  /** 1 is the most that is acceptable. */
  readonly misfit: number;
  /** The tests that could have differed, and do not. */
  readonly agreeing: number;
  /** They are enough to rely on. */
  readonly isEnough: boolean;
  /** The plainest case of a difference. */
  readonly example?: Discrepancy;
}

/** Compares the file's nulls with our own shuffles. */
export function nullAgreement(candidate: CandidateTest, probes: readonly Probe[]): Agreement {
  const pairs = probes.flatMap((probe) => {
    const { id, index, permuted } = probe.test;
    const observed = observeProbe(candidate, probe);
    if (!observed) return [];
    const shuffled = shuffledValues(candidate, observed.data, index + 1, printedPrecision(permuted));
    const sketch = sketchNull(permuted);
    return [{ id, permuted, shuffled, sketch, distance: distanceFrom(sketch, shuffled) }];
  });
  const [worst] = pairs.toSorted((a, b) => b.distance - a.distance);
  const alike = pairs.filter(({ distance }) => distance <= LARGEST_DISTANCE);
  const differing = 1 - alike.length / pairs.length;

  return {
    misfit: Math.max(jointDistance(alike) / LARGEST_JOINT_DISTANCE, differing / MOST_DIFFERING),
    agreeing: alike.length,
    isEnough: alike.reduce((sum, { sketch }) => sum + sketch.count, 0) >= ENOUGH.permutedValues,
    example: { id: worst.id, in: 'null', theirs: worst.sketch, ours: sketchNull(worst.shuffled) },
  };
}

/** The share of permutations that a reported p stands for, whether or not its tool added 1. */
export function reportedShare({ value, kind, bound, permutations = ASSUMED_PERMUTATIONS }: ReportedP): CountedShare {
  const { decimals, digits } = precisionOf([value]);
  const error = value > 0 ? halfUnit(value, { decimals: Math.max(decimals, 2), digits }) : 0;
  return {
    least: kind === 'below' ? 0 : Math.max(0, value - error - 2 / permutations),
    most: Math.min(1, Math.max(value + error, bound ?? 0)),
    permutations,
  };
}

/** Whether a wrong test would be likely to miss this p, on either side. */
export function tellsTestsApart(reported: ReportedP): boolean {
  const { least, most, permutations } = reportedShare(reported);
  return least * Math.min(permutations, SHUFFLES) >= TELLING_COUNT && most <= LARGEST_TELLING_P;
}

type Tails = Partial<Pick<FitSettings, 'alternative' | 'twoSided' | 'center'>>;

/** Shuffles once, and then compares the file's p-values with ours under any tails, by default those in force. */
export function pValueAgreement(candidate: CandidateTest, probes: readonly Probe[]): (tails?: Tails) => Agreement {
  const shuffles = probes.flatMap((probe) => {
    const { test } = probe;
    const observed = observeProbe(candidate, probe);
    if (!observed || !test.reported) return [];
    const shuffled = shuffledValues(candidate, observed.data, test.index + 1);
    return [{ ...test, reported: test.reported, observed: observedValue(observed, candidate), permuted: shuffled }];
  });
  // A folded statistic holds both tails in one.
  const folded = candidate.fold && ({ alternative: candidate.fold === 'larger' ? 'greater' : 'less' } as const);
  return (tails) => compareCounts(shuffles, folded ?? tails);
}

function compareCounts(ours: readonly (FileTest & { readonly reported: ReportedP })[], tails: Tails = {}): Agreement {
  const compared = ours.flatMap(({ id, observed, permuted, reported, settings }) => {
    const { exceeding, ties, doubled } = countTest(observed, permuted, { ...settings, ...tails });
    const [lower, upper] = [exceeding - ties, exceeding + 1].map((count) =>
      Math.min(1 - 1 / SHUFFLES, ((doubled ? 2 : 1) * count) / SHUFFLES),
    );
    const share = reportedShare(reported);
    // Both counts have their sampling error, and a doubled one has twice the variance.
    const permutations = 1 / (1 / share.permutations + 1 / SHUFFLES) / (doubled ? 2 : 1);
    const example: Discrepancy = { id, in: 'p', theirs: reported.value, ours: upper };
    return [
      { example, tells: tellsTestsApart(reported), deviance: countDeviance({ ...share, permutations }, lower, upper) },
    ];
  });
  const differing = compared.filter((each) => each.deviance > LARGEST_DEVIANCE).sort((a, b) => b.deviance - a.deviance);
  const agreeing = compared.filter(({ tells, deviance }) => tells && deviance <= LARGEST_DEVIANCE).length;
  return {
    misfit: differing.length / Math.max(1, differing.length + agreeing) / MOST_DIFFERING,
    agreeing,
    isEnough: agreeing >= ENOUGH.pValues,
    example: differing.at(0)?.example,
  };
}
