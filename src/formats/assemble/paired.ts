import type { Presumption } from '../dataset';
import type { TestList } from '../detect/parts';
import type { Match } from './match';
import type { NullSource, Supplied } from './paired-reader';

interface Remarks {
  readonly layout: string;
  readonly presumed?: Presumption;
  /** Nulls that no test took. */
  readonly unlisted?: number;
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
}

export interface PairedNull extends Remarks {
  readonly source: NullSource;
  readonly match?: Match;
}

/** Tests with their nulls, and how the two were brought together. */
export interface Paired extends Remarks {
  readonly tests: TestList;
  readonly sources: readonly NullSource[];
  readonly supplied?: Supplied;
}
