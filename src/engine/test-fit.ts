export const STATUSES = [
  'success',
  'not_selected',
  'discrete',
  'too_few',
  'invalid',
  'no_threshold',
  'gof_reject',
  'fit_failed',
  // A fixed threshold that is not below the observed value, or leaves fewer than 10 exceedances.
  'bad_threshold',
  'exact',
  // The user asked for the empirical method.
  'empirical',
  // The file holds a p-value but no null.
  'reported',
] as const;
export type Status = (typeof STATUSES)[number];

/** How the p-value was really obtained: a test that was not refined says `empirical`. */
export const FIT_METHODS = ['empirical', 'gpd', 'gamma', 'calibrated', 'reported', 'pooled', 'computed'] as const;
export type FitMethod = (typeof FIT_METHODS)[number];

/** One test's outcome. Logs are natural; a number that does not apply is NaN; ln 0 is −Infinity. */
export interface TestFit {
  status: Status;
  method: FitMethod;
  /** Usable null values. */
  permutations: number;
  missing: number;
  /** Null values at least as extreme as the observed one, ties included. */
  exceeding: number;
  ties: number;
  /** The observed value on the oriented scale, which `threshold`, `scale` and `epsilon` share. */
  statistic: number;
  logPEmpirical: number;
  logP: number;
  logPUnconstrained: number;
  /** 95% upper bound on the true p. Set by the calibrated and pooled methods only; `upperBounds` gives it for the others. */
  logPUpper: number;
  /** The same from counting the distinct permutations, with no tail model. Known whenever `logPUpper` is. */
  logPUpperByCount: number;
  /** The empirical p under the convention of the file's own p-values, where the settings ask for another. */
  logPOriginal: number;
  /** The least p of the smallest design that this one may be, where p lies below that. */
  logPossibleFloor: number;
  threshold: number;
  exceedances: number;
  /** For the Gamma method, its shape and scale. */
  shape: number;
  scale: number;
  shapeUnconstrained: number;
  scaleUnconstrained: number;
  epsilon: number;
  /** The goodness-of-fit p-value at the chosen threshold. */
  gofP: number;
  constraintActive: boolean;
  /** The group sizes could change p: a small design does not allow it, or the margin of an assumed n shapes it. */
  assumedSampleSize: boolean;
  /** A two-sided test whose null is clearly not centred where the settings say. */
  offCentre: boolean;
  /** The null is so skewed that the two rules for a two-sided p disagree, and neither was chosen. */
  skewed: boolean;
  /** The counts and the fit are those of the smaller tail, and every p-value is twice that tail's. */
  doubled: boolean;
  /** Values that may or may not equal the observed one were counted as ties. */
  unclearTies: boolean;
  /** A convention that fits the file's own p-values as well would change p more than twofold. */
  unclearConvention: boolean;
  /** The p-value was raised to the least that the design allows. */
  atFloor: boolean;
}

/** From ln p of one tail to ln p of the test. */
export const logPOfTest = (logPOfTail: number, { doubled }: Pick<TestFit, 'doubled'>): number =>
  doubled ? Math.min(0, logPOfTail + Math.LN2) : logPOfTail;

export const logPOfTail = (logP: number, { doubled }: Pick<TestFit, 'doubled'>): number =>
  doubled ? logP - Math.LN2 : logP;

/** A fit with nothing known yet. Every fit starts here, so that all share one object shape. */
export function emptyFit(): TestFit {
  return {
    status: 'invalid',
    method: 'empirical',
    permutations: NaN,
    missing: 0,
    exceeding: NaN,
    ties: NaN,
    statistic: NaN,
    logPEmpirical: NaN,
    logP: NaN,
    logPUnconstrained: NaN,
    logPUpper: NaN,
    logPUpperByCount: NaN,
    logPOriginal: NaN,
    logPossibleFloor: NaN,
    threshold: NaN,
    exceedances: NaN,
    shape: NaN,
    scale: NaN,
    shapeUnconstrained: NaN,
    scaleUnconstrained: NaN,
    epsilon: NaN,
    gofP: NaN,
    constraintActive: false,
    assumedSampleSize: false,
    offCentre: false,
    skewed: false,
    doubled: false,
    unclearTies: false,
    unclearConvention: false,
    atFloor: false,
  };
}
