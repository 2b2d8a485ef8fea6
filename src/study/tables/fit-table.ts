import { FIT_METHODS, STATUSES, type TestFit } from '../../engine/test-fit';
import type { Bounds } from '../../engine/upper-bound';
import { sharedFloats } from '../../formats/decode/matrix';
import { KeyedRows } from './keyed-rows';

const FIT_WIDTH = 23;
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

export class FitTable extends KeyedRows {
  /** More numbers for each row, which a shard must hold too. */
  readonly details: Float64Array = new Float64Array();

  /** Takes the rows that another thread made, or else the number of tests. */
  constructor(rows: Float64Array | number) {
    super(typeof rows === 'number' ? sharedFloats(rows * FIT_WIDTH) : rows, FIT_WIDTH);
  }

  /** Missing values included. NaN without a null. */
  nullLength(index: number): number {
    return this.rows[index * FIT_WIDTH + 3] + this.rows[index * FIT_WIDTH + 4];
  }

  isExact(index: number): boolean {
    return STATUSES[this.rows[index * FIT_WIDTH + 2] & 15] === 'exact';
  }

  write(index: number, fit: TestFit, dataKey: number, settingsKey: number): void {
    const kind = STATUSES.indexOf(fit.status) | (FIT_METHODS.indexOf(fit.method) << 4);
    const codes = FLAGS.reduce((bits, flag, at) => (fit[flag] ? bits | (256 << at) : bits), kind);
    // prettier-ignore
    const values = [
      codes, fit.permutations, fit.missing, fit.exceeding, fit.ties, fit.statistic, fit.logPEmpirical,
      fit.logP, fit.logPUnconstrained, fit.logPUpper, fit.logPUpperByCount, fit.logPOriginal, fit.logPossibleFloor,
      fit.threshold, fit.exceedances, fit.shape, fit.scale, fit.shapeUnconstrained, fit.scaleUnconstrained,
      fit.epsilon, fit.gofP,
    ];
    this.writeRow(index, values, dataKey, settingsKey);
  }

  /** Spelled out, because a loop over the names is several times slower. */
  read(index: number): TestFit {
    const { rows } = this;
    let at = index * FIT_WIDTH + 2;
    const codes = rows[at];
    return {
      status: STATUSES[codes & 15],
      method: FIT_METHODS[(codes >> 4) & 15],
      permutations: rows[++at],
      missing: rows[++at],
      exceeding: rows[++at],
      ties: rows[++at],
      statistic: rows[++at],
      logPEmpirical: rows[++at],
      logP: rows[++at],
      logPUnconstrained: rows[++at],
      logPUpper: rows[++at],
      logPUpperByCount: rows[++at],
      logPOriginal: rows[++at],
      logPossibleFloor: rows[++at],
      threshold: rows[++at],
      exceedances: rows[++at],
      shape: rows[++at],
      scale: rows[++at],
      shapeUnconstrained: rows[++at],
      scaleUnconstrained: rows[++at],
      epsilon: rows[++at],
      gofP: rows[at + 1],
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
