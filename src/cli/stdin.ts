import os from 'node:os';
import { describeSystemError } from '../formats/io/system-error';
import { TemporaryFile } from '../formats/io/temporary-file';
import { inputFailure } from '../study/failure';
import { type NamedFiles, pathsIn } from '../study/source/named-request';

export const STANDARD_INPUT = '-';

export function namesStandardInput(files: readonly string[], named: NamedFiles): boolean {
  const times = [...files, ...pathsIn(named)].filter((file) => file === STANDARD_INPUT).length;
  if (times > 1) throw inputFailure('Standard input can be read only once. Give "-" for one file alone.');
  return times === 1;
}

/** Readers go through their file several times, and from several threads. The copy lasts as long as the process. */
async function copyStandardInput(): Promise<string> {
  if (process.stdin.isTTY) throw inputFailure('"-" reads standard input, but nothing is piped into it.');
  try {
    const copy = new TemporaryFile(os.tmpdir(), 'stdin');
    for await (const chunk of process.stdin) copy.append(chunk as Buffer);
    return copy.path;
  } catch (error) {
    throw inputFailure(`Cannot copy standard input into ${os.tmpdir()}: ${describeSystemError(error)}.`);
  }
}

/** Reads it to its end, and gives the paths with its copy's in the place of `-`. */
export async function withStandardInput(files: readonly string[], named: NamedFiles): Promise<[string[], NamedFiles]> {
  const copy = await copyStandardInput();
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
