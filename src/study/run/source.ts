import { createHash, randomUUID } from 'node:crypto';
import type { Dataset } from '../../formats/dataset';
import type { OpenRequest } from '../../formats/decode/input';
import type { ByteSource } from '../../formats/io/byte-source';
import { FileSet } from '../../formats/io/file-set';
import { studyFilePath } from '../study-file/path';
import { Contexts } from './contexts';
import { fingerprintData } from './fingerprint';
import { TestTable } from './test-table';
import { type Checksum, sampleChecksums } from '../conventions/checksum';
import { type Reading, settleConventions } from '../conventions/settle';
import type { Setup } from '../setup';
import { openRawData, type RawData } from '../../formats/detect/raw-data/raw-data';
import { InputError } from '../../formats/errors';
import { findFiles } from '../../formats/io/find-files';

export type UnsavedContents = ReadonlyMap<string, Uint8Array>;

const readingKey = ({ path, companion, added, rawData, options, access }: Omit<OpenRequest, 'files'>): string =>
  JSON.stringify([path, companion, added, rawData, options, access]);

function sha256Of(bytes: ByteSource): string {
  const block = new Uint8Array(Math.min(bytes.size, 2 ** 22));
  const hash = createHash('sha256');
  for (let position = 0; position < bytes.size; position += block.length)
    hash.update(block.subarray(0, bytes.read(position, block)));
  return hash.digest('hex');
}

/** An opened file. It outlives an analysis, so that a re-fit or a new setting does not have to open it again. */
export class Source {
  readonly version: string = randomUUID();
  readonly tests: TestTable;
  readonly files: FileSet;
  readonly contexts: Contexts;
  private readonly fingerprints = new Map<number, number>();
  private ownPValues: readonly Checksum[] | undefined;
  private raw: RawData | undefined;

  constructor(
    private readonly request: OpenRequest,
    private readonly unsaved: UnsavedContents,
    readonly dataset: Dataset,
  ) {
    this.files = request.files;
    this.tests = new TestTable(dataset.count);
    this.contexts = new Contexts(dataset);
  }

  /** Whether opening `request` now would give the same tests. */
  serves(request: Omit<OpenRequest, 'files'>, unsaved: UnsavedContents): boolean {
    const sameEdits =
      unsaved.size === this.unsaved.size &&
      [...unsaved].every(([file, bytes]) => {
        const earlier = this.unsaved.get(file);
        return earlier !== undefined && Buffer.compare(earlier, bytes) === 0;
      });
    return sameEdits && readingKey(request) === readingKey(this.request) && this.files.changedFile() === undefined;
  }

  /** How the file is read under the user's choices, once its own p-values have had their say. */
  readingFor(setup: Setup): Reading {
    return settleConventions(this.dataset.info, (this.ownPValues ??= sampleChecksums(this.dataset)), setup);
  }

  /** Opens the raw data among the study's files, so that they are watched, guarded and summed like the rest. */
  async rawData(ids: readonly string[]): Promise<RawData> {
    const { rawData, files, options } = this.request;
    if (!rawData) throw new Error('There are no raw data.');
    for (const given of [rawData.data, rawData.labels]) {
      const [{ isMatched }] = await findFiles([given], this.request);
      if (isMatched) throw new InputError(`${given} must be one file, not a pattern or a folder.`);
    }
    return (this.raw ??= await openRawData(rawData, ids, files, options.decimal));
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

  checksums(withStudyFile: boolean = true): { name: string; sha256: string }[] {
    // Apart from the data's files, since a new study file must not make them look changed.
    const choices = new FileSet();
    const studyFile = studyFilePath(this.request.path);
    try {
      const sources = [
        ...this.files.opened.map((file) => this.files.open(file)),
        ...(withStudyFile && choices.exists(studyFile) ? [choices.open(studyFile)] : []),
      ];
      const sums = sources.map((bytes) => ({ name: bytes.name, sha256: sha256Of(bytes) }));
      this.files.assertUnchanged();
      return sums;
    } finally {
      choices.dispose();
    }
  }
}
