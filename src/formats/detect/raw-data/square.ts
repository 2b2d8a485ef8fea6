import { cellProblem, inQuotes, notANumber, wrongCount } from '../../decode/cell-problems';
import { parseNumber } from '../../decode/numbers';
import type { Row, Table } from '../../decode/table';
import { InputError } from '../../errors';
import { assertWithin } from '../../limits';
import { countFound, findNames, REPEATED, seriesIn } from './name-index';
import { MOST_SQUARE_SAMPLES } from './r-containers';
import {
  CELL_SEPARATORS,
  cellsAt,
  isWord,
  type Lines,
  linesOfText,
  placesFrom,
  type RawText,
  splitBy,
  textsOf,
} from './raw-file';

const FEWEST_SAMPLES = 3;
const MOST_LINES_ABOVE = 4;

/** A matrix of samples × samples, by rows, with both axes in one order. */
export interface Square {
  readonly size: number;
  readonly values: Float64Array;
  readonly names?: readonly string[];
}

function everyPair({ size, values }: Square, holds: (lower: number, upper: number) => boolean): boolean {
  for (let row = 0; row < size; row++)
    for (let column = 0; column < row; column++)
      if (!holds(values[row * size + column], values[column * size + row])) return false;
  return true;
}

export const isSymmetric = (square: Square): boolean =>
  everyPair(square, (lower, upper) => Object.is(lower, upper) || Math.abs(lower - upper) <= 1e-6 * Math.abs(lower));

/** Completes a matrix of which one triangle is blank. */
function mirror(square: Square): void {
  const { size, values } = square;
  if (!everyPair(square, Number.isNaN) && !everyPair(square, (_, upper) => Number.isNaN(upper))) return;
  values.forEach((value, at) => {
    const across = (at % size) * size + Math.floor(at / size);
    if (Number.isNaN(value)) values[at] = across === at ? 0 : values[across];
  });
}

/** The last `size` lines, or what is wrong with them. `columns` has the cell that holds each sample. */
function load(
  lines: Lines,
  columns: ArrayLike<number>,
  indent: number,
  width: number = indent + columns.length,
): Square | string {
  const size = columns.length;
  const [top, values] = [lines.rowCount - size, new Float64Array(size * size)];
  let fault: string | undefined;
  let firstCount = 0;
  const note = ({ line }: Row, column: number, cause: string): void =>
    void (fault ??= cellProblem({ file: lines.name, line, column }, cause).message);
  lines.forEachRow(top, lines.rowCount, (row, index) => {
    if (fault) return;
    firstCount ||= row.count;
    // Each row of a lower triangle is one cell longer than the last.
    const expected = Math.min(width, firstCount <= indent + 1 ? firstCount + index - top : Infinity);
    if (row.count < expected || row.text(expected) !== '') note(row, 0, wrongCount(row.count, expected));
    for (let sample = 0; sample < size; sample++) {
      const value = row.number(indent + columns[sample]);
      if (value === undefined) note(row, indent + columns[sample], notANumber(row.text(indent + columns[sample])));
      values[(index - top) * size + sample] = value ?? NaN;
    }
  });
  if (fault === undefined) mirror({ size, values });
  return fault ?? { size, values };
}

/** The last `size` lines, where a square may lie below the cells `above`. */
interface Block {
  readonly lines: Lines;
  readonly size: number;
  readonly above: readonly string[];
  /** Of the last line. */
  readonly width: number;
}

function namesAround({ lines, size, above }: Block): { names: string[]; header?: string[] } {
  const names: string[] = [];
  lines.forEachRow(lines.rowCount - size, lines.rowCount, (row) => names.push(row.text(0)));
  return { names, header: above.length === size || above.length === size + 1 ? above.slice(-size) : undefined };
}

/** With the same names on both axes, or below the number of samples, as PHYLIP and mothur write it. */
function declaredSquare(block: Block): Square | undefined {
  const { lines, size, above } = block;
  const { names, header } = namesAround(block);
  // The first row of any symmetric matrix equals its first column, but it starts with a number.
  const startsRow = above.length > size && Number.isFinite(parseNumber(above[0].replace(',', '.')));
  const matched = header && !startsRow ? findNames(names, header) : undefined;
  const isNamedTwice = matched?.every((place) => place >= 0) && new Set(matched).size === size;
  if (!isNamedTwice && above.join() !== String(size)) return undefined;
  assertWithin(lines.name, size, MOST_SQUARE_SAMPLES, 'samples in a square matrix');
  const square = load(lines, matched ?? [...names.keys()], 1);
  if (typeof square === 'string') throw new InputError(square);
  return { ...square, names };
}

/** With names on one axis at most, only the values can show what it is. Weights need not be symmetric. */
function evidentSquare(block: Block): Square | undefined {
  const { lines, size, above, width } = block;
  const { names, header } = namesAround(block);
  const hasRowNames = width > size || names.some(isWord);
  const first = Number(header?.[0].replace(/^V/, ''));
  const isHeaded = header?.some((name, at) => first > 1 || Number(name.replace(/^V/, '')) !== first + at);
  if (size > MOST_SQUARE_SAMPLES || (hasRowNames && isHeaded) || (above.length > 1 && !header)) return undefined;
  const square = load(lines, [...names.keys()], Number(hasRowNames));
  if (typeof square === 'string') return undefined;
  const isHollow = names.every((_, at) => square.values[at * (size + 1)] === 0);
  return isSymmetric(square) || (isHollow && !hasRowNames && !header)
    ? { ...square, names: hasRowNames ? names : isHeaded ? header : undefined }
    : undefined;
}

function squareAmong(blocks: readonly Block[]): Square | undefined {
  const fitting = blocks.filter(
    ({ size, above, width }) =>
      size >= FEWEST_SAMPLES && [width, above.length].some((count) => Math.abs(count - size) <= 1),
  );
  for (const find of [declaredSquare, evidentSquare]) {
    for (const block of fitting) {
      const square = find(block);
      if (square) return square;
    }
  }
  return undefined;
}

/** `comment` is a header that is no line of its own. */
export function squareInLines(lines: Lines, comment: readonly string[] = []): Square | undefined {
  if (lines.rowCount < FEWEST_SAMPLES) return undefined;
  const width = cellsAt(lines, lines.rowCount - 1).length;
  const aboveOf = (top: number): readonly string[] => (top === 0 ? comment : cellsAt(lines, top - 1));
  return squareAmong(
    placesFrom(0, MOST_LINES_ABOVE + 1).map((top) => ({
      lines,
      size: lines.rowCount - top,
      above: aboveOf(top),
      width,
    })),
  );
}

export const squareInTable = (table: Table, header: readonly string[] = []): Square | undefined =>
  squareAmong([{ lines: table, size: table.rowCount, above: header, width: table.width }]);

/** PHYLIP goes on with a long row in further lines, each of which starts with a distance. */
function unwrapped(lines: Lines): Lines {
  const [count, ...others] = cellsAt(lines, 0);
  const size = others.length === 0 ? Number(count) : NaN;
  if (!(size >= FEWEST_SAMPLES && size <= MOST_SQUARE_SAMPLES && lines.rowCount > size + 1)) return lines;
  const starts: number[] = [];
  lines.forEachRow(0, lines.rowCount, (row, index) => {
    if (!/^-?\d*\.\d+(?:e[-+]?\d+)?$/i.test(row.text(0))) starts.push(index);
  });
  const joined = (index: number): Row => {
    const cells: string[] = [];
    let line: number | undefined;
    lines.forEachRow(starts[index], starts[index + 1] ?? lines.rowCount, (row) => {
      line ??= row.line;
      cells.push(...textsOf(row));
    });
    const text = (column: number): string => cells[column] ?? '';
    return {
      line: line ?? 0,
      count: cells.length,
      text,
      number: (column) => parseNumber(text(column)),
      span: () => undefined,
    };
  };
  return {
    name: lines.name,
    rowCount: starts.length,
    forEachRow: (from, to, visit) => placesFrom(from, to).forEach((index) => visit(joined(index), index)),
  };
}

/** A triangle's rows differ in length, so the separator is told from the last ones, which are the fullest. */
export function squareInText(file: RawText): Square | undefined {
  const count = file.indexed().rows.starts.length;
  if (count < FEWEST_SAMPLES) return undefined;
  const cellsBy = (separator: number): string[][] =>
    [count - 2, count - 1].map((line) => cellsAt(linesOfText(splitBy(file, separator)), line));
  const separator = CELL_SEPARATORS.find((byte) => cellsBy(byte).some(({ length }) => length > 1));
  if (separator === undefined) return undefined;
  const hasCommas = cellsBy(separator)
    .flat()
    .some((cell) => /^-?[\d.\s]+,\d+(?:e[-+]?\d+)?$/i.test(cell));
  const rows = splitBy(file, separator, { decimal: hasCommas ? 'comma' : 'point', grouped: false });
  const comment = file.indexed().comments.at(0);
  return squareInLines(unwrapped(linesOfText(rows)), comment && cellsAt(linesOfText({ ...rows, index: comment }), 0));
}

/** Where most rows of a table are named like its columns: the square among its other columns, or what spoils it. */
export function squareWithin(
  table: Table,
  rows: readonly string[],
  columns: readonly string[],
): { readonly square: Square; readonly columns: number[] } | string | undefined {
  // Rows and columns are often both numbered.
  if (rows.length > 2 * columns.length || rows.every((name) => /^[XV]?\d*$/.test(name))) return undefined;
  const [down, across] = [findNames(rows, columns), findNames(columns, rows)];
  if (countFound(down) < FEWEST_SAMPLES || 2 * countFound(down) <= rows.length) return undefined;
  const series = new Set(rows.map(seriesIn).filter(Boolean));
  const row = down.findIndex((place) => place < 0);
  const column = across.findIndex((place, at) => place < 0 && series.has(seriesIn(columns[at])));
  if (row >= 0 || column >= 0) {
    const [name, place, axis] = row >= 0 ? [rows[row], down[row], 'column'] : [columns[column], across[column], 'row'];
    return `${table.name} looks like a matrix of the samples, but ${inQuotes(name)} has ${place === REPEATED ? 'more than one' : 'no'} ${axis}.`;
  }
  assertWithin(table.name, rows.length, MOST_SQUARE_SAMPLES, 'samples in a square matrix');
  const square = load(table, down, 0, table.width);
  return typeof square === 'string' ? square : { square, columns: [...down].sort((a, b) => a - b) };
}
