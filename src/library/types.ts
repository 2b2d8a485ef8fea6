// The library's promise to its users. The build writes dist/library.d.ts from what index.ts exports.
import type { FitSettings } from '../engine/settings';
import type { ExportedTest } from '../present/export/exported-test';
import type { Finding } from '../present/findings/table';
import type { StudyCounts } from '../present/summary/summary';
import type { FileSettings, SettingsLayer } from '../study/settings/options';

/** An array or a typed array. NaN and null stand for missing values. */
export type Numbers = ArrayLike<number | null>;

/** The command line's options, in camel case: `--sample-size 30` is `sampleSize: 30`. */
export type Options = SettingsLayer;

type ArrayOptionKey =
  | Exclude<keyof FitSettings, 'rounding' | 'reportedCount'>
  | Exclude<keyof FileSettings, 'standardError' | 'keepAlternative'>
  | 'preset'
  | 'observedInNull'
  | 'sharedNull';

/** The data for `analyze`, with the options that apply to arrays. */
export interface ArrayInput extends Pick<Options, ArrayOptionKey> {
  /** Each test's observed statistic, or a single number for one test. */
  readonly observed: number | Numbers;
  /**
   * An array of permuted statistics for each test, in the order of `observed`. They may differ in length.
   * A flat array is the null of a single test or, with `sharedNull`, one null for all tests.
   */
  readonly permuted: Numbers | readonly Numbers[];
  /** The tests' names. */
  readonly ids?: readonly string[];
}

/** The options of `analyzeFile`. They win over the study file's. */
export interface FileOptions extends Options {
  /** The permuted statistics: files, patterns or folders. */
  readonly null?: string | readonly string[];
  /** The file with the observed values, for a file that holds only the null. */
  readonly observed?: string;
  /** Further permutations for some of the tests: files, patterns or folders. */
  readonly addNull?: string | readonly string[];
  /** For the methods `computed` and `auto`: the features × samples matrix that was tested. */
  readonly data?: string;
  /** For the methods `computed` and `auto`: the sample sheet. */
  readonly labels?: string;
  /** Threads to use. Without it, one per core, up to 4. The result is the same for any number. */
  readonly jobs?: number;
}

/** One test, as in the JSON export. A value that does not apply is null. Below 2.2e-308, only the `log10` values are exact. */
export interface TestRecord extends Omit<ExportedTest, 'refitSettings'> {
  /** The settings of this test's re-fit in the study file. */
  readonly refitSettings: Options | null;
}

/** A warning or a remark, as in the JSON export. */
export interface FindingRecord extends Pick<Finding, 'severity' | 'message' | 'file'> {
  /** Its kind, such as `fragile-call`. Later versions may add kinds. */
  readonly code: string;
  /** The test's name, or null where it concerns them all. */
  readonly test: string | null;
  /** Counts from 1. */
  readonly line: number | null;
  readonly column: string | null;
}

/** What `permlens analyze --format json` writes. */
export interface Result {
  /** A record for each test, in the order of the input. */
  readonly tests: TestRecord[];
  /** Read these before you report a p-value. */
  readonly findings: FindingRecord[];
  /** The settings that were used, with the defaults filled in. */
  readonly settings: Options;
  /** The version of PermLens. */
  readonly version: string;
  /** How the data were read. `notes` say what was assumed or left out. With `familyWise`, the p-values need no adjustment. */
  readonly input: {
    readonly format: string;
    readonly layout: string;
    readonly familyWise: boolean;
    readonly notes: string[];
  };
  readonly counts: Readonly<Pick<StudyCounts, 'tests' | 'significant' | 'warnings'>>;
}
