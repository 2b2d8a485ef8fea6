import type { ReadOptions } from '../dataset';
import type { Matrix } from '../decode/matrix';
import type { Table } from '../decode/table';
import type { Cell } from '../decode/tree/value';
import { textIn } from '../decode/tree/vector';
import { AmbiguityError, type Question, UnrecognizedError } from '../errors';
import { isOwnExport } from '../vocabulary/names';

const PREVIEW_LINES = 3;
export const PREVIEWED_CELLS = 5;
const PREVIEWED_CANDIDATES = 8;
const MOST_CHOICES = 50;

const PART_NAMED_BY: Partial<Record<Question['option'], Question['otherwise']>> = {
  observedName: 'observed',
  nullName: 'null',
};

/** Asks which of a table's columns or rows is meant. */
export function askForName(
  table: Table,
  option: 'observedName' | 'nullName',
  prompt: string,
  names: readonly string[],
): AmbiguityError {
  const choices = names.slice(0, MOST_CHOICES).map((value) => ({ value, label: value }));
  return new AmbiguityError(table.name, {
    option,
    prompt,
    choices,
    preview: table.preview(),
    otherwise: PART_NAMED_BY[option],
  });
}

export function previewMatrix(matrix: Matrix): string {
  const axis = matrix.testsIn ?? 'rows';
  const [count, names] = axis === 'rows' ? [matrix.rows, matrix.rowNames] : [matrix.columns, matrix.columnNames];
  const lines = [`${matrix.rows} rows × ${matrix.columns} columns`];
  matrix.slices(axis).read(0, Math.min(count, PREVIEW_LINES), (values, index) => {
    const cells = Array.from(values.subarray(0, PREVIEWED_CELLS), (value) => String(Number(value.toPrecision(4))));
    const name = names?.[index].slice(0, 14) || `${axis === 'rows' ? 'row' : 'column'} ${index + 1}`;
    lines.push(`${name}:  ${cells.join('  ')}${values.length > PREVIEWED_CELLS ? '  …' : ''}`);
  });
  return lines.join('\n');
}

export function askLayout(matrix: Matrix): AmbiguityError {
  return new AmbiguityError(matrix.file, {
    option: 'layout',
    prompt: `Is each row or each column of this ${matrix.rows} × ${matrix.columns} matrix a test?`,
    choices: [
      {
        value: 'columns',
        label: 'Each column is one test',
        detail: `${matrix.columns} tests with ${matrix.rows} values each`,
      },
      {
        value: 'rows',
        label: 'Each row is one test',
        detail: `${matrix.rows} tests with ${matrix.columns} values each`,
      },
    ],
    preview: previewMatrix(matrix),
  });
}

export interface NamedChoice {
  readonly name: string;
  readonly detail: string;
  readonly preview: string;
}

export const previewCells = (cells: readonly (Cell | undefined)[]): string =>
  cells
    .slice(0, PREVIEWED_CELLS)
    .map((cell) => (typeof cell === 'number' ? Number(cell.toPrecision(4)) : textIn(cell).slice(0, 20)))
    .join('  ');

/** The one candidate, or none. Where there are several, the user must say which. */
export function sole<T>(
  items: readonly T[],
  describe: (item: T) => NamedChoice,
  file: string,
  option: keyof ReadOptions,
  prompt: string,
): T | undefined {
  if (items.length <= 1) return items.at(0);
  const candidates = items.slice(0, MOST_CHOICES).map(describe);
  throw new AmbiguityError(file, {
    option,
    prompt,
    otherwise: PART_NAMED_BY[option],
    choices: candidates.map(({ name, detail }) => ({ value: name, label: name, detail })),
    preview: candidates
      .slice(0, PREVIEWED_CANDIDATES)
      .map(({ name, detail, preview }) => `${name} (${detail}): ${preview} …`)
      .join('\n'),
  });
}

/** An export holds the tool's old p-values beside the refined ones, and would get the same warnings all over again. */
export function refuseOwnExport(file: string, names: readonly string[]): void {
  if (isOwnExport(names))
    throw new UnrecognizedError(
      `${file} was exported by PermLens, so its p-values are already refined. Open the file that it was made from.`,
    );
}
