import { openInput } from '../layouts/input';
import type { Input } from '../layouts/reader';
import { PALM_FILE } from './file-names';
import { numbersIn } from './numbers-in';
import { beside, readLog } from './siblings';

/** One statistic and contrast of a PALM run, from the name of any of its files. */
export interface PalmRun {
  /** What the file that gave the name holds: `uncp`, `fwep` and the like, `max`, `perm`, or `statistic`. */
  readonly content: string;
  /** The path of the file with the given content; with none, that of the statistics. */
  file(content?: string): string;
  /** The path of the permutations' files, up to their numbers. */
  readonly permutationStem: string;
  /** The options that PALM saved, or nothing where that file is gone. */
  options(): string | undefined;
}

export function findPalmRun(input: Input): PalmRun | undefined {
  const match = PALM_FILE.exec(input.name);
  if (!match) return undefined;
  const [, prefix, statistic, , contrast] = match;
  const file = (content?: string): string =>
    beside(input.path, `${prefix}${statistic}${content ? `_${content}` : ''}${contrast}.csv`);
  return {
    content: match.at(3)?.toLowerCase() ?? (match.at(5) ? 'perm' : 'statistic'),
    file,
    permutationStem: file().replace(/\.csv$/, '_perm'),
    options: () => readLog(input.files, beside(input.path, `${prefix}_palmconfig.txt`))?.replace(/^\s*[#%].*$/gm, ''),
  };
}

export const hasOption = (run: PalmRun, option: string): boolean =>
  run.options()?.split(/\s+/).includes(option) ?? false;

/** The numbers in one of a run's files, or nothing where it is absent. */
export async function readPalmFile(file: string, input: Input): Promise<Float64Array | undefined> {
  if (!input.files.exists(file)) return undefined;
  const sibling = await openInput(file, input);
  return numbersIn(sibling.name, sibling.table());
}

export const columnName = (column: number): string => `column ${column + 1}`;
