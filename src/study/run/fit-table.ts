import { FIT_METHODS, STATUSES, type TestFit } from '../../engine/test-fit';
import type { Bounds } from '../../engine/upper-bound';
import { sharedRows } from './shared-rows';

const DATA_KEY = 0;
const SETTINGS_KEY = 1;
const LOG_P = 2;
const LOG_P_EMPIRICAL = 3;
const LOG_P_UPPER = 4;
const LOG_P_UPPER_BY_COUNT = 5;
const CODES = 6;
const PERMUTATIONS = 7;
const MISSING = 8;
const WIDTH = 21;

const CONSTRAINT_ACTIVE = 1 << 8;
const ASSUMED_SAMPLE_SIZE = 1 << 9;
const OFF_CENTRE = 1 << 10;
const SKEWED = 1 << 11;
const DOUBLED = 1 << 12;
const UNCLEAR_TIES = 1 << 13;
const AT_FLOOR = 1 << 14;

/** Fits, packed so that a million of them stay small and any thread can fill them in. */
export class FitTable {
  constructor(readonly rows: Float64Array) {}

  static allocate(count: number): FitTable {
    return new FitTable(sharedRows(count, WIDTH));
  }

  get count(): number {
    return this.rows.length / WIDTH;
  }

  has(index: number): boolean {
    return this.settingsKey(index) !== 0;
  }

  /** Together, the two keys identify all that a fit was computed from. */
  dataKey(index: number): number {
    return this.rows[index * WIDTH + DATA_KEY];
  }

  settingsKey(index: number): number {
    return this.rows[index * WIDTH + SETTINGS_KEY];
  }

  logP(index: number): number {
    return this.rows[index * WIDTH + LOG_P];
  }

  logPEmpirical(index: number): number {
    return this.rows[index * WIDTH + LOG_P_EMPIRICAL];
  }

  /** Missing values included. NaN without a null. */
  nullLength(index: number): number {
    return this.rows[index * WIDTH + PERMUTATIONS] + this.rows[index * WIDTH + MISSING];
  }

  lacksBound(index: number): boolean {
    return !Number.isNaN(this.logPEmpirical(index)) && Number.isNaN(this.rows[index * WIDTH + LOG_P_UPPER]);
  }

  setBounds(index: number, { logPUpper, logPUpperByCount }: Bounds): void {
    // First, so that whoever sees the other bound finds this one too.
    this.rows[index * WIDTH + LOG_P_UPPER_BY_COUNT] = logPUpperByCount;
    this.rows[index * WIDTH + LOG_P_UPPER] = logPUpper;
  }

  copyRow(index: number, source: FitTable, sourceIndex: number): void {
    this.rows.set(source.rows.subarray(sourceIndex * WIDTH, (sourceIndex + 1) * WIDTH), index * WIDTH);
  }

  write(index: number, fit: TestFit, dataKey: number, settingsKey: number): void {
    const codes =
      STATUSES.indexOf(fit.status) |
      (FIT_METHODS.indexOf(fit.method) << 4) |
      (fit.constraintActive ? CONSTRAINT_ACTIVE : 0) |
      (fit.assumedSampleSize ? ASSUMED_SAMPLE_SIZE : 0) |
      (fit.offCentre ? OFF_CENTRE : 0) |
      (fit.skewed ? SKEWED : 0) |
      (fit.doubled ? DOUBLED : 0) |
      (fit.unclearTies ? UNCLEAR_TIES : 0) |
      (fit.atFloor ? AT_FLOOR : 0);
    this.rows.set(
      [
        dataKey,
        0,
        fit.logP,
        fit.logPEmpirical,
        fit.logPUpper,
        fit.logPUpperByCount,
        codes,
        fit.permutations,
        fit.missing,
        fit.exceeding,
        fit.ties,
        fit.statistic,
        fit.logPUnconstrained,
        fit.threshold,
        fit.exceedances,
        fit.shape,
        fit.scale,
        fit.shapeUnconstrained,
        fit.scaleUnconstrained,
        fit.epsilon,
        fit.gofP,
      ],
      index * WIDTH,
    );
    // Last, so that a thread stopped halfway leaves no row that looks complete.
    this.rows[index * WIDTH + SETTINGS_KEY] = settingsKey;
  }

  read(index: number): TestFit {
    const { rows } = this;
    const start = index * WIDTH;
    const codes = rows[start + CODES];
    let at = start + CODES;
    return {
      status: STATUSES[codes & 15],
      method: FIT_METHODS[(codes >> 4) & 15],
      logP: rows[start + LOG_P],
      logPEmpirical: rows[start + LOG_P_EMPIRICAL],
      logPUpper: rows[start + LOG_P_UPPER],
      logPUpperByCount: rows[start + LOG_P_UPPER_BY_COUNT],
      permutations: rows[++at],
      missing: rows[++at],
      exceeding: rows[++at],
      ties: rows[++at],
      statistic: rows[++at],
      logPUnconstrained: rows[++at],
      threshold: rows[++at],
      exceedances: rows[++at],
      shape: rows[++at],
      scale: rows[++at],
      shapeUnconstrained: rows[++at],
      scaleUnconstrained: rows[++at],
      epsilon: rows[++at],
      gofP: rows[at + 1],
      constraintActive: (codes & CONSTRAINT_ACTIVE) !== 0,
      assumedSampleSize: (codes & ASSUMED_SAMPLE_SIZE) !== 0,
      offCentre: (codes & OFF_CENTRE) !== 0,
      skewed: (codes & SKEWED) !== 0,
      doubled: (codes & DOUBLED) !== 0,
      unclearTies: (codes & UNCLEAR_TIES) !== 0,
      atFloor: (codes & AT_FLOOR) !== 0,
    };
  }
}
