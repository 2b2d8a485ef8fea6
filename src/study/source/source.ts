import type { Dataset } from '../../formats/dataset';
import type { RawData } from '../../formats/detect/raw-data/raw-data';
import type { FileSet } from '../../formats/io/file-set';
import type { Implication } from '../settings/test-settings';
import { fingerprintData } from '../tables/fingerprint';
import { TestTable } from '../tables/test-table';
import { Contexts } from './contexts';
import { type Reading, settleConventions } from './conventions';
import { impliedReading } from './implied-reading';
import { type ReportedSample, sampleReportedP } from './reported-sample';
import type { Setup } from './setup';

/** Tests, with what has been learnt about them so far. These lie in memory; a `FileSource` has files behind them. */
export class Source {
  /** While it stays the same, an index means the same test. */
  readonly version: string = 'in memory';
  readonly files: Pick<FileSet, 'inputs' | 'assertUnchanged'> = { inputs: [], assertUnchanged: () => undefined };
  readonly tests: TestTable;
  readonly contexts: Contexts;

  private readonly fingerprints = new Map<number, number>();
  private ownPValues: readonly ReportedSample[] | undefined;

  constructor(readonly dataset: Dataset) {
    this.tests = new TestTable(dataset.count);
    this.contexts = new Contexts(dataset);
  }

  /** How the file is read under the user's choices, once its own p-values have had their say. */
  readingFor(setup: Setup, implication: Implication | undefined): Reading {
    const settled = settleConventions(this.dataset.info, (this.ownPValues ??= sampleReportedP(this.dataset)), setup);
    const reading = implication ? impliedReading(settled, setup, implication) : settled;
    return { ...reading, info: { ...reading.info, design: this.contexts.designFor(setup.stack(reading.info)) } };
  }

  /** The fingerprint that study files store, for a test whose fit has only the quick one. */
  fingerprint(index: number): number {
    if (!this.fingerprints.has(index)) {
      this.dataset.read(index, index + 1, ({ observed, permuted }) =>
        this.fingerprints.set(index, fingerprintData(observed, permuted)),
      );
    }
    return this.fingerprints.get(index) ?? NaN;
  }

  /** The raw data of the tests with these names. */
  rawData(ids: readonly string[]): Promise<RawData>;
  rawData(): Promise<RawData> {
    return Promise.reject(new Error('Only a file has raw data.'));
  }

  /** SHA-256 of each file that was read. */
  checksums(withStudyFile?: boolean): { name: string; sha256: string }[];
  checksums(): { name: string; sha256: string }[] {
    return [];
  }
}
