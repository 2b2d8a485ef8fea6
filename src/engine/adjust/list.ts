import type { Choice } from '../settings';
import { convest } from './convest';
import { type CutoffRule, holmCutoffs, hommelCutoffs, stepUpCutoffs } from './cutoffs';
import { hommel } from './hommel';
import { localFdr } from './local-fdr';
import type { Ranked } from './ranked';
import { benjaminiHochberg, benjaminiYekutieli, harmonicNumber, stepDown, stepUp } from './stepwise';
import { shareByHistogram, shareByIteration, shareByLocalFdr, shareByMean } from './true-null-share';

export interface AdjustmentMethod extends Choice {
  readonly label: string;
  /** Absent where the adjustment estimates something from the p-values, so that only running it again can tell. */
  readonly cutoffs?: CutoffRule;
  /** ln of the adjusted p of each listed value, which the caller caps at 1. */
  readonly adjust: (family: Ranked, trueNullShare: () => number) => Float64Array;
}

export interface TrueNullEstimator extends Choice {
  readonly estimate: (family: Ranked) => number;
}

export const ADJUSTMENTS: readonly AdjustmentMethod[] = [
  {
    name: 'bh',
    label: 'BH',
    description: 'False discovery rate (Benjamini–Hochberg)',
    plainName: 'Benjamini–Hochberg',
    inMethods: 'false discovery rate; Benjamini–Hochberg',
    adjust: (family) => benjaminiHochberg(family),
    cutoffs: stepUpCutoffs((rank, count) => count / rank),
  },
  {
    name: 'by',
    label: 'BY',
    description: 'False discovery rate under any dependence (Benjamini–Yekutieli)',
    plainName: 'Benjamini–Yekutieli',
    inMethods: 'false discovery rate under any dependence; Benjamini–Yekutieli',
    adjust: benjaminiYekutieli,
    cutoffs: stepUpCutoffs((rank, count) => (harmonicNumber(count) * count) / rank),
  },
  {
    name: 'adaptive-bh',
    label: 'adaptive BH',
    description: 'Benjamini–Hochberg times the share of true nulls',
    plainName: 'adaptive Benjamini–Hochberg',
    inMethods: 'Benjamini–Hochberg times the share of true nulls',
    adjust: (family, share) => benjaminiHochberg(family, share()),
  },
  {
    name: 'lfdr',
    label: 'lfdr',
    description: 'Local false discovery rate (Strimmer 2008)',
    plainName: 'local false discovery rate',
    inMethods: 'local false discovery rate; Strimmer 2008',
    adjust: localFdr,
  },
  {
    name: 'bonferroni',
    label: 'Bonferroni',
    description: 'Family-wise error rate: p times the number of tests',
    inMethods: 'family-wise error rate: p times the number of tests',
    adjust: (family) => stepDown(family, () => family.count),
    cutoffs: stepUpCutoffs((_, count) => count),
  },
  {
    name: 'holm',
    label: 'Holm',
    description: 'Family-wise error rate under any dependence, step-down',
    inMethods: 'family-wise error rate under any dependence, step-down',
    adjust: (family) => stepDown(family, (rank) => family.count + 1 - rank),
    cutoffs: holmCutoffs,
  },
  {
    name: 'hochberg',
    label: 'Hochberg',
    description: 'Family-wise error rate under positive dependence, step-up',
    inMethods: 'family-wise error rate under positive dependence, step-up',
    adjust: (family) => stepUp(family, (rank) => family.count + 1 - rank),
    cutoffs: stepUpCutoffs((rank, count) => count + 1 - rank),
  },
  {
    name: 'hommel',
    label: 'Hommel',
    description: 'Family-wise error rate under positive dependence, closed testing',
    inMethods: 'family-wise error rate under positive dependence, closed testing',
    adjust: hommel,
    cutoffs: hommelCutoffs,
  },
  {
    name: 'none',
    label: 'unadjusted',
    description: 'No adjustment',
    adjust: ({ sorted }) => sorted,
    cutoffs: stepUpCutoffs(() => 1),
  },
];

export const TRUE_NULL_ESTIMATORS: readonly TrueNullEstimator[] = [
  {
    name: 'convest',
    description: 'A convex decreasing density of the p-values (Langaas et al. 2005)',
    plainName: 'convex density',
    inMethods: 'a convex decreasing density of the p-values; Langaas et al. 2005',
    estimate: convest,
  },
  { name: 'mean', description: 'Twice the mean p-value', inMethods: 'twice the mean p-value', estimate: shareByMean },
  {
    name: 'hist',
    description: 'The flat part of the histogram of p-values',
    plainName: 'histogram',
    inMethods: 'the flat part of the histogram of p-values',
    estimate: shareByHistogram,
  },
  {
    name: 'lfdr',
    description: 'The mean local false discovery rate',
    plainName: 'local false discovery rate',
    inMethods: 'the mean local false discovery rate',
    estimate: shareByLocalFdr,
  },
  {
    name: 'farco',
    description: 'The share not rejected at 0.05, repeated until it settles',
    plainName: 'share not rejected',
    inMethods: 'the share not rejected at 0.05, repeated until it settles',
    estimate: shareByIteration,
  },
];
