import fs from 'node:fs';
import path from 'node:path';
import type { Dataset } from '../../dataset';
import type { OpenRequest } from '../../decode/input';
import { AmbiguityError, IncompleteError, InputError } from '../../errors';
import { readBytes } from '../../io/byte-source';
import { isBeingWritten } from '../../io/expected';
import { FileSet } from '../../io/file-set';
import type { FoundFile } from '../../io/find-files';
import { fewOf } from './joined-batches';

/** Whether a table's last line is ended. Nothing for other formats, whose readers notice an early end themselves. */
function endsItsLine(file: string, files: FileSet): boolean | undefined {
  if (!/\.(csv|tsv|txt|dat|jsonl|all|best)$/i.test(file)) return undefined;
  const source = files.open(file);
  // Two bytes, for UTF-16.
  return readBytes(source, Math.max(0, source.size - 2), 2).some((byte) => byte === 0x0a || byte === 0x0d);
}

/** The files of a null. If one that a pattern found cannot be read, it is left out for now: its job may still be running. */
export class BatchFiles {
  private readonly reasons: string[] = [];
  private firstError: InputError | undefined;
  private readonly hasEndedLines: boolean;
  private young = 0;

  constructor(
    readonly found: readonly FoundFile[],
    private readonly request: OpenRequest,
  ) {
    const probes = new FileSet();
    try {
      this.hasEndedLines = found.some((file) => probes.exists(file.path) && endsItsLine(file.path, probes));
    } finally {
      probes.dispose();
    }
  }

  /** Its name, with its folder where batches differ only in that. */
  nameOf(file: string): string {
    const name = path.basename(file);
    const isAmbiguous = this.found
      .slice(0, 2)
      .some((other) => other.path !== file && path.basename(other.path) === name);
    return isAmbiguous ? path.join(path.basename(path.dirname(file)), name) : name;
  }

  /** Nothing if the file has to wait. */
  async attempt<T>({ path: file, isMatched }: FoundFile, read: () => Promise<T>): Promise<T | undefined> {
    if (!isMatched) return read();
    const { files, waitsForBatches } = this.request;
    const stats = fs.statSync(file, { throwIfNoEntry: false });
    if (waitsForBatches && stats && isBeingWritten(stats)) {
      this.young++;
      return void files.putOff(file);
    }
    try {
      if (this.hasEndedLines && endsItsLine(file, files) === false)
        throw new IncompleteError(`${path.basename(file)} ends in the middle of a line.`);
      return await read();
    } catch (error) {
      if (!(error instanceof InputError) || error instanceof AmbiguityError) throw error;
      files.putOff(file);
      this.firstError ??= error;
      this.reasons.push(`${this.nameOf(file)} is left out until it can be read. ${error.message}`);
      return undefined;
    }
  }

  /** Why none of the files could be read. */
  get failure(): InputError {
    return this.firstError ?? new IncompleteError('The batches of permutations are still being written.');
  }

  /** Says which files are waiting. */
  noted(dataset: Dataset): Dataset {
    const { info } = dataset;
    const notes =
      this.young > 0
        ? [...info.notes, `Files that are still being written, and not yet counted: ${this.young}.`]
        : info.notes;
    return { ...dataset, info: { ...info, notes, warnings: [...(info.warnings ?? []), ...fewOf(this.reasons)] } };
  }
}
