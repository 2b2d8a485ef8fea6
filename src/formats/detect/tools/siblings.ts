import path from 'node:path';
import { notANumber } from '../../decode/cell-problems';
import type { Input } from '../../decode/input';
import type { Table } from '../../decode/table';
import { IncompleteError, InputError } from '../../errors';
import { readBytes } from '../../io/byte-source';
import type { FileSet } from '../../io/file-set';
import type { Parts } from '../parts';

/** Returns nothing, and cheaply, for a file that is not its own. */
export type ToolReader = (input: Input) => Parts | undefined | Promise<Parts | undefined>;

/** Logs and configuration files are far smaller. */
const MOST_BYTES = 1 << 20;

/** The first of some files that exists. Those before it are remembered, so that their arrival is noticed. */
export const firstExisting = (files: FileSet, candidates: readonly string[]): string | undefined =>
  candidates.find((candidate) => files.exists(candidate));

export const beside = (file: string, ...names: string[]): string => path.join(path.dirname(file), ...names);

/** A tool's log, or nothing where it is absent. */
export function readLog(files: FileSet, file: string): string | undefined {
  return files.exists(file) ? new TextDecoder().decode(readBytes(files.open(file), 0, MOST_BYTES)) : undefined;
}

/** The numbers in one column, or in all cells row by row. */
export function numbersIn(name: string, table: Table | undefined, onlyColumn?: number): Float64Array {
  if (!table || table.rowCount === 0) throw new IncompleteError(`${name} holds no numbers yet.`);
  const values: number[] = [];
  table.forEachRow(0, table.rowCount, (row) => {
    const [first, end] = onlyColumn === undefined ? [0, table.width] : [onlyColumn, onlyColumn + 1];
    for (let column = first; column < end; column++) {
      const value = row.number(column);
      if (value === undefined) {
        throw table.error(row, column, notANumber(row.text(column)));
      }
      values.push(value);
    }
  });
  return Float64Array.from(values);
}

/** A sibling that cannot be used is no reason to refuse the file that was opened, so its fault becomes a warning. */
export async function trySibling<T>(
  warnings: string[],
  outcome: string,
  read: () => Promise<T>,
): Promise<T | undefined> {
  try {
    return await read();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    warnings.push(`${error.message} ${outcome}`);
    return undefined;
  }
}
