import { emptyFit, FIT_METHODS, STATUSES, type TestFit } from '../../engine/test-fit';
import type { Bounds } from '../../engine/upper-bound';
import { sharedFloats } from '../../formats/decode/matrix';
import { KeyedRows } from './keyed-rows';

/** The keys, the codes, B and p: all that a test without a null has. */
const FIT_WIDTH = 5;
const BOUND_WIDTH = 4;
/** Each is a bit of a row's first number, above the status and the method. */
const FLAGS = [
  'constraintActive',
  'assumedSampleSize',
  'offCentre',
  'skewed',
  'doubled',
  'unclearTies',
  'atFloor',
  'unclearConvention',
] as const;

const HAS_DETAILS = 256 << FLAGS.length;

// prettier-ignore
const detailsOf = (fit: TestFit): number[] => [
  fit.missing, fit.exceeding, fit.ties, fit.statistic, fit.logPEmpirical,
  fit.logPUnconstrained, fit.logPUpper, fit.logPUpperByCount, fit.logPOriginal, fit.logPossibleFloor,
  fit.threshold, fit.exceedances, fit.shape, fit.scale, fit.shapeUnconstrained, fit.scaleUnconstrained,
  fit.epsilon, fit.gofP,
];
const NO_DETAILS = Float64Array.from(detailsOf(emptyFit()));
const DETAILS_WIDTH = NO_DETAILS.length;

/** The details lie behind the rows, in the same memory, so that they reach another thread with them. */
const allocateRows = (count: number): Float64Array =>
  sharedFloats(count * (FIT_WIDTH + DETAILS_WIDTH)).subarray(0, count * FIT_WIDTH);
const detailsBehind = (rows: Float64Array): Float64Array => new Float64Array(rows.buffer, rows.byteLength);

export class FitTable extends KeyedRows {
  /** The rest of each fit. It is apart from the rows, so that a table of p-values never touches its memory. */
  readonly details: Float64Array;

  /** Takes the rows that another thread made, or else the number of tests. */
  constructor(rows: Float64Array | number) {
    super(typeof rows === 'number' ? allocateRows(rows) : rows, FIT_WIDTH);
    this.details = detailsBehind(this.rows);
  }

  /** Missing values included. NaN without a null. */
  nullLength(index: number): number {
    const at = index * FIT_WIDTH;
    return this.rows[at + 3] + (this.rows[at + 2] & HAS_DETAILS ? this.details[index * DETAILS_WIDTH] : 0);
  }

  isExact(index: number): boolean {
    return STATUSES[this.rows[index * FIT_WIDTH + 2] & 15] === 'exact';
  }

  write(index: number, fit: TestFit, dataKey: number, settingsKey: number): void {
    const kind = STATUSES.indexOf(fit.status) | (FIT_METHODS.indexOf(fit.method) << 4);
    const codes = FLAGS.reduce((bits, flag, at) => (fit[flag] ? bits | (256 << at) : bits), kind);
    const details = detailsOf(fit);
    const hasDetails = details.some((value, at) => !Object.is(value, NO_DETAILS[at]));
    if (hasDetails) this.details.set(details, index * DETAILS_WIDTH);
    this.writeRow(index, [hasDetails ? codes | HAS_DETAILS : codes, fit.permutations, fit.logP], dataKey, settingsKey);
  }

  protected override copyRow(earlier: Float64Array, row: number, index: number): void {
    if (earlier[row * FIT_WIDTH + 2] & HAS_DETAILS) {
      const details = detailsBehind(earlier).subarray(row * DETAILS_WIDTH, (row + 1) * DETAILS_WIDTH);
      this.details.set(details, index * DETAILS_WIDTH);
    }
    super.copyRow(earlier, row, index);
  }

  /** Spelled out, because a loop over the names is several times slower. */
  read(index: number): TestFit {
    const { rows } = this;
    const codes = rows[index * FIT_WIDTH + 2];
    const details = codes & HAS_DETAILS ? this.details : NO_DETAILS;
    let at = codes & HAS_DETAILS ? index * DETAILS_WIDTH : 0;
    return {
      status: STATUSES[codes & 15],
      method: FIT_METHODS[(codes >> 4) & 15],
      permutations: rows[index * FIT_WIDTH + 3],
      missing: details[at],
      exceeding: details[++at],
      ties: details[++at],
      statistic: details[++at],
      logPEmpirical: details[++at],
      logP: rows[index * FIT_WIDTH + 4],
      logPUnconstrained: details[++at],
      logPUpper: details[++at],
      logPUpperByCount: details[++at],
      logPOriginal: details[++at],
      logPossibleFloor: details[++at],
      threshold: details[++at],
      exceedances: details[++at],
      shape: details[++at],
      scale: details[++at],
      shapeUnconstrained: details[++at],
      scaleUnconstrained: details[++at],
      epsilon: details[++at],
      gofP: details[at + 1],
      constraintActive: (codes & (256 << 0)) !== 0,
      assumedSampleSize: (codes & (256 << 1)) !== 0,
      offCentre: (codes & (256 << 2)) !== 0,
      skewed: (codes & (256 << 3)) !== 0,
      doubled: (codes & (256 << 4)) !== 0,
      unclearTies: (codes & (256 << 5)) !== 0,
      atFloor: (codes & (256 << 6)) !== 0,
      unclearConvention: (codes & (256 << 7)) !== 0,
    };
  }
}

/** The upper bounds of fits that came without them. A row has the keys of its fit. */
export class BoundTable extends KeyedRows {
  constructor(rows: Float64Array | number) {
    super(typeof rows === 'number' ? sharedFloats(rows * BOUND_WIDTH) : rows, BOUND_WIDTH);
  }

  write(index: number, { logPUpper, logPUpperByCount }: Bounds, dataKey: number, settingsKey: number): void {
    this.writeRow(index, [logPUpper, logPUpperByCount], dataKey, settingsKey);
  }

  read(index: number): Bounds | undefined {
    const at = index * BOUND_WIDTH;
    return this.has(index) ? { logPUpper: this.rows[at + 2], logPUpperByCount: this.rows[at + 3] } : undefined;
  }
}

export const lacksBound = (fit: TestFit): boolean => !Number.isNaN(fit.logPEmpirical) && Number.isNaN(fit.logPUpper);
