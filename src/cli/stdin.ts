import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { inputFailure } from '../study/failure';
import { type NamedFiles, pathsIn } from '../study/source/named-request';

export const STANDARD_INPUT = '-';

export function namesStandardInput(files: readonly string[], named: NamedFiles): boolean {
  const times = [...files, ...pathsIn(named)].filter((file) => file === STANDARD_INPUT).length;
  if (times > 1) throw inputFailure('Standard input can be read only once. Give "-" for one file alone.');
  return times === 1;
}

/** A temporary copy of standard input, because readers go through their file several times, and from several threads. */
export class StandardInput {
  private folder: string | undefined;

  /** Reads it to its end, and gives the paths with the copy's in the place of `-`. */
  async replaceIn(files: readonly string[], named: NamedFiles): Promise<[string[], NamedFiles]> {
    const copy = await this.save();
    const replaced = (file: string): string => (file === STANDARD_INPUT ? copy : file);
    return [
      files.map(replaced),
      {
        observed: named.observed?.map(replaced),
        null: named.null?.map(replaced),
        addNull: named.addNull?.map(replaced),
        data: named.data && replaced(named.data),
        labels: named.labels && replaced(named.labels),
      },
    ];
  }

  dispose(): void {
    if (this.folder) fs.rmSync(this.folder, { recursive: true, force: true });
  }

  private async save(): Promise<string> {
    if (process.stdin.isTTY) throw inputFailure('"-" reads standard input, but nothing is piped into it.');
    try {
      this.folder = fs.mkdtempSync(path.join(os.tmpdir(), 'permlens-'));
      const copy = path.join(this.folder, 'stdin');
      await pipeline(process.stdin, fs.createWriteStream(copy));
      return copy;
    } catch (error) {
      throw inputFailure(`Cannot copy standard input into ${os.tmpdir()}: ${(error as Error).message}.`);
    }
  }
}
