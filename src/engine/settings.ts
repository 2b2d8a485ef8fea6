export type Alternative = 'two-sided' | 'greater' | 'less';
export type MethodName = 'gpd' | 'gamma' | 'empirical' | 'calibrated' | 'pooled' | 'computed' | 'auto';
export type Constraint = 'observed' | 'max' | 'nonnegative-shape' | 'none';

/** An entry of a list that the user picks from by name. */
export interface Choice {
  readonly name: string;
  readonly description: string;
  /** What to call it on screen, where the name from the literature means nothing at first sight. */
  readonly plainName?: string;
  /** Its description inside a sentence of a paper. */
  readonly inMethods?: string;
}

/** Everything that decides one test's p-value. docs/method.md explains each field. */
export interface FitSettings {
  readonly alternative: Alternative;
  /** Absent: `absolute`, with a warning where the null is so skewed that the choice matters. */
  readonly twoSided?: 'absolute' | 'doubled';
  readonly center: number | 'mean' | 'median';
  /** How finely the observed value or the null was printed, where one has fewer digits than the other. */
  readonly rounding?: { readonly decimals: number; readonly digits: number };
  /** How many of so many permuted values reach the observed one, going by the file's own p-value. */
  readonly reportedCount?: { readonly reaching: number; readonly permutations: number };
  /** With `p-value`, t and the null become −log10 p and the alternative is `greater`. */
  readonly statistic: 'statistic' | 'p-value';
  readonly power: number;
  /** Size of the smaller group. */
  readonly sampleSize?: number;
  /** The design, which sets the least possible p: sizes such as `8,8`, or else a number of pairs. */
  readonly groupSizes?: string;
  readonly pairs?: number;
  readonly screen: number;
  /** The null lists every permutation, so its p is exact. */
  readonly exact: boolean;
  readonly method: MethodName;
  readonly estimator: string;
  readonly thresholdRule: string;
  /** Where the search starts, or with the `fixed` rule the choice itself. On the oriented scale; wins over `exceedances`. */
  readonly threshold?: number;
  /** As `threshold`, given as a count, or below 1 as a share of the null. */
  readonly exceedances?: number;
  /** Absent: every 10th value, thinned at large B. */
  readonly thresholdStep?: number;
  readonly gof: string;
  /** A test's name, or `none`. */
  readonly finalGof: string;
  readonly constraint: Constraint;
  readonly margin: 'slls' | 'factor';
  /** Absent: the margin's own default. */
  readonly marginTune?: number;
  readonly cap: 'permutation' | 'observed';
  readonly includeObserved: boolean;
}

export const ASSUMED_SAMPLE_SIZE = 50;
export const DEFAULT_MARGIN_TUNE = { slls: 0.25, factor: 0.1 } as const;

export const DEFAULT_FIT_SETTINGS: FitSettings = {
  alternative: 'two-sided',
  center: 0,
  statistic: 'statistic',
  power: 1,
  screen: 0.1,
  exact: false,
  method: 'gpd',
  estimator: 'lme',
  thresholdRule: 'robust-ftr',
  gof: 'ad',
  finalGof: 'none',
  constraint: 'observed',
  margin: 'slls',
  cap: 'permutation',
  includeObserved: false,
};
