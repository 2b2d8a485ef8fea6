import path from 'node:path';
import type { FamilyWiseP } from '../../dataset';
import { type Input, openInput } from '../../decode/input';
import { UnrecognizedError } from '../../errors';
import { PALM } from '../p-values/profiles/other';
import { readPLayout } from '../p-values/read-p-values';
import type { Parts } from '../parts';
import { PALM_FILE } from '../tool-files';
import { beside, firstExisting, numbersIn, readLog } from './siblings';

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
    options() {
      // PALM adds no underscore to a prefix that ends in one. Its early versions did.
      const names = [`${prefix.replace(/_$/, '')}_palmconfig.txt`, `${prefix}_palmconfig.txt`];
      const config = firstExisting(
        input.files,
        names.map((name) => beside(input.path, name)),
      );
      return config && readLog(input.files, config)?.replace(/^\s*[#%].*$/gm, '');
    },
  };
}

export const hasOption = (run: PalmRun, option: string): boolean =>
  run.options()?.toLowerCase().split(/\s+/).includes(option) ?? false;

/** The numbers in one of a run's files, or nothing where it is absent. */
export async function readPalmFile(file: string, input: Input): Promise<Float64Array | undefined> {
  if (!input.files.exists(file)) return undefined;
  const sibling = await openInput(file, input);
  return numbersIn(sibling.name, sibling.table());
}

export const columnName = (column: number): string => `column ${column + 1}`;

/** `-logp` and `-save1-p` keep the file names, but make the number grow with the statistic. */
function growsWith(values: Float64Array, statistics: Float64Array | undefined): boolean {
  if (statistics?.length !== values.length) return false;
  const order = [...values.keys()]
    .filter((column) => statistics[column] >= 0)
    .sort((a, b) => statistics[a] - statistics[b]);
  return order.length > 1 && values[order[order.length - 1]] > values[order[0]] + 0.1;
}

/** `-savecdf` is `-save1-p` by another name. */
const savesComplement = (run: PalmRun): boolean => hasOption(run, '-save1-p') || hasOption(run, '-savecdf');

/** Whether a file of p-values holds −log10 p or 1 − p, by its values alone. */
const looksRescaled = (values: Float64Array, statistics: Float64Array | undefined): boolean =>
  values.some((value) => value > 1 || Object.is(value, -0)) || growsWith(values, statistics);

/** The run's own p-values of one kind, on the scale of p. Nothing where they are absent, or their scale is unknown. */
export async function palmPValues(
  run: PalmRun,
  content: 'uncp' | 'fwep',
  statistics: Float64Array,
  input: Input,
): Promise<FamilyWiseP | undefined> {
  const saved = await readPalmFile(run.file(content), input);
  if (saved?.length !== statistics.length || (run.options() === undefined && looksRescaled(saved, statistics)))
    return undefined;
  const unlogged = hasOption(run, '-logp') ? saved.map((value) => 10 ** -value) : saved;
  const values = savesComplement(run) && !hasOption(run, '-logp') ? saved.map((value) => 1 - value) : unlogged;
  // Undoing the scale leaves digits that PALM never printed.
  return { column: path.basename(run.file(content)), values: values.map((value) => Number(value.toFixed(4))) };
}

/** One of PALM's files of p-values: a line of numbers without a header, or after `-transposedata` a column. */
export async function readPalmPValues(run: PalmRun, input: Input): Promise<Parts | undefined> {
  const table = input.table();
  if (!table || table.header || Math.min(table.rowCount, table.width) !== 1) return undefined;
  const statistics = run.options() === undefined ? await readPalmFile(run.file(), input) : undefined;
  if (hasOption(run, '-logp') || savesComplement(run) || looksRescaled(numbersIn(input.name, table), statistics)) {
    throw new UnrecognizedError(
      `${input.name} holds −log10 p or 1 − p, as PALM writes with -logp, -save1-p or -savecdf, so a 0 in it is no small p-value. ` +
        'Open the file of statistics instead.',
    );
  }
  const header = Array.from({ length: table.width }, (_, column) => columnName(column));
  return readPLayout(
    {
      table,
      header,
      pColumns: [...header.keys()],
      firstRow: 0,
      endRow: table.rowCount,
      profile: { ...PALM, familyWise: run.content !== 'uncp' },
      nameCell: (_, column, row) => columnName(column + row),
      notes:
        run.options() === undefined
          ? ['The file is taken to hold p itself. With -save1-p, PALM writes 1 − p under the same name.']
          : [],
    },
    input,
  );
}
