import { createHash, randomUUID } from 'node:crypto';
import type { Dataset } from '../../formats/dataset';
import type { OpenRequest } from '../../formats/decode/input';
import { openRawData, type RawData } from '../../formats/detect/raw-data/raw-data';
import { InputError } from '../../formats/errors';
import type { ByteSource } from '../../formats/io/byte-source';
import { FileSet } from '../../formats/io/file-set';
import { findFiles } from '../../formats/io/find-files';
import { OPTIONS } from '../settings/options';
import { studyFilePath } from '../study-file/path';
import type { UnsavedContents } from './setup';
import { Source } from './source';

const readingKey = ({ path, companion, added, rawData, options, access }: Omit<OpenRequest, 'files'>): string =>
  JSON.stringify([path, companion, added, rawData, options, access]);

function sha256Of(bytes: ByteSource): string {
  const block = new Uint8Array(Math.min(bytes.size, 2 ** 22));
  const hash = createHash('sha256');
  for (let position = 0; position < bytes.size; position += block.length)
    hash.update(block.subarray(0, bytes.read(position, block)));
  return hash.digest('hex');
}

const RAW_DATA_KEYS = new Set<string>(
  OPTIONS.filter(({ answersFor }) => answersFor === 'rawData').map(({ key }) => key),
);

/** Raw data change no test's place. */
const testsKey = (request: OpenRequest): string =>
  readingKey({
    ...request,
    rawData: undefined,
    options: Object.fromEntries(Object.entries(request.options).filter(([key]) => !RAW_DATA_KEYS.has(key))),
  });

/** Any thread that reads the same files in the same way arrives at the same version. Unsaved edits have no stamp to go by. */
const versionOf = (request: OpenRequest, unsaved: UnsavedContents): string =>
  unsaved.size > 0
    ? randomUUID()
    : createHash('sha256')
        .update(JSON.stringify([testsKey(request), ...request.files.seen]))
        .digest('hex');

/** An opened file. It outlives an analysis, so that a re-fit or a new setting does not have to open it again. */
export class FileSource extends Source {
  override readonly version: string;
  override readonly files: FileSet;
  private raw: RawData | undefined;

  constructor(
    private readonly request: OpenRequest,
    private readonly unsaved: UnsavedContents,
    dataset: Dataset,
  ) {
    super(dataset);
    this.files = request.files;
    this.version = versionOf(request, unsaved);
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

  /** Opens the raw data among the study's files, so that they are watched, guarded and given checksums like the rest. */
  override async rawData(ids: readonly string[]): Promise<RawData> {
    const { rawData, files, options } = this.request;
    if (!rawData) throw new Error('There are no raw data.');
    for (const given of [rawData.data, rawData.labels]) {
      const [{ isMatched }] = await findFiles([given], this.request);
      if (isMatched) throw new InputError(`${given} must be one file, not a pattern or a folder.`);
    }
    return (this.raw ??= await openRawData(rawData, ids, files, options.decimal));
  }

  override checksums(withStudyFile: boolean = true): { name: string; sha256: string }[] {
    // The study file gets a set of its own. Among the data's files, each save would make the data look changed.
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
