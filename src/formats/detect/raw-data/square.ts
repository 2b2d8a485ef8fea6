import { cellProblem, notANumber, wrongCount } from '../../decode/cell-problems';
import { parseNumber } from '../../decode/numbers';
import type { Row, Table } from '../../decode/table';
import { InputError } from '../../errors';
import { assertWithin } from '../../limits';
import { findNames } from './name-index';
import { MOST_SQUARE_SAMPLES } from './r-containers';
import { CELL_SEPARATORS, cellsAt, type Lines, linesOfText, type RawText, splitBy } from './raw-file';

const FEWEST_SAMPLES = 3;
const MOST_LINES_ABOVE = 4;

/** A matrix of samples × samples, by rows, with both axes in one order. */
export interface Square {
  readonly size: number;
  readonly values: Float64Array;
  readonly names?: readonly string[];
}

export const isSymmetric = ({ size, values }: Square): boolean =>
  values.every((value, at) => {
    const mirrored = values[(at % size) * size + Math.floor(at / size)];
    return Object.is(value, mirrored) || Math.abs(value - mirrored) <= 1e-6 * Math.abs(value);
  });

/** Completes a matrix of which one triangle is blank. */
function mirror({ size, values }: Square): void {
  const isBlank = (isUpper: boolean): boolean =>
    values.every(
      (value, at) => Number.isNaN(value) || Math.sign((at % size) - Math.floor(at / size)) !== (isUpper ? 1 : -1),
    );
  if (!isBlank(true) && !isBlank(false)) return;
  values.forEach((value, at) => {
    const across = (at % size) * size + Math.floor(at / size);
    if (Number.isNaN(value)) values[at] = across === at ? 0 : values[across];
  });
}

/** The last `size` lines, or what is wrong with them. `columns` has the cell that holds each sample. */
function load(lines: Lines, columns: ArrayLike<number>, indent: number): Square | string {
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
    const expected = Math.min(indent + size, firstCount <= indent + 1 ? firstCount + index - top : Infinity);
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

/** The square that the last `size` lines make below the cells `above`, if they do. */
function squareBelow(lines: Lines, size: number, above: readonly string[], width: number): Square | undefined {
  if (size < FEWEST_SAMPLES || (Math.abs(width - size) > 1 && Math.abs(above.length - size) > 1)) return undefined;
  const names: string[] = [];
  lines.forEachRow(lines.rowCount - size, lines.rowCount, (row) => names.push(row.text(0)));
  const header = above.length === size || above.length === size + 1 ? above.slice(-size) : undefined;
  const matched = header && findNames(names, header);
  const isNamedTwice = matched?.every((place) => place >= 0) && new Set(matched).size === size;
  const inOrder = [...names.keys()];
  // PHYLIP and mothur begin with the number of samples.
  if (isNamedTwice || above.join() === String(size)) {
    assertWithin(lines.name, size, MOST_SQUARE_SAMPLES, 'samples in a square matrix');
    const square = load(lines, matched ?? inOrder, 1);
    if (typeof square === 'string') throw new InputError(square);
    return { ...square, names };
  }
  // With names on one axis at most, only the values can show what it is.
  const hasRowNames = width > size || names.some((name) => parseNumber(name.replace(',', '.')) === undefined);
  const isHeaded = header?.some((name) => parseNumber(name.replace(',', '.')) === undefined);
  if (size > MOST_SQUARE_SAMPLES || (hasRowNames && header && !header.every((name) => /^V?\d+$/.test(name))))
    return undefined;
  const square = load(lines, inOrder, Number(hasRowNames));
  if (typeof square === 'string' || (above.length > 1 && !header)) return undefined;
  const isHollow = inOrder.every((at) => square.values[at * (size + 1)] === 0);
  return isSymmetric(square) || (isHollow && !hasRowNames && !header)
    ? { ...square, names: hasRowNames ? names : isHeaded ? header : undefined }
    : undefined;
}

/** `comment` is a header that is no line of its own. */
export function squareInLines(lines: Lines, comment: readonly string[] = []): Square | undefined {
  const width = lines.rowCount > 0 ? cellsAt(lines, lines.rowCount - 1).length : 0;
  // From below, since numbered names make a symmetric matrix of the whole.
  for (let top = Math.min(MOST_LINES_ABOVE, lines.rowCount - FEWEST_SAMPLES); top >= 0; top--) {
    const square = squareBelow(lines, lines.rowCount - top, top === 0 ? comment : cellsAt(lines, top - 1), width);
    if (square) return square;
  }
  return undefined;
}

export const squareInTable = (table: Table, header: readonly string[] = []): Square | undefined =>
  squareBelow(table, table.rowCount, header, table.width);

/** A triangle's rows differ in length, so the separator is told from the last, which is full. */
export function squareInText(file: RawText): Square | undefined {
  const count = file.indexed().rows.starts.length;
  if (count < FEWEST_SAMPLES) return undefined;
  const cellsBy = (separator: number): string[][] =>
    [count - 2, count - 1].map((line) => cellsAt(linesOfText(splitBy(file, separator)), line));
  const separator = CELL_SEPARATORS.find((byte) => cellsBy(byte)[0].length > 1);
  if (separator === undefined) return undefined;
  const hasCommas = cellsBy(separator)
    .flat()
    .some((cell) => /^-?\d+,\d+(?:e[-+]?\d+)?$/i.test(cell));
  const rows = splitBy(file, separator, { decimal: hasCommas ? 'comma' : 'point', grouped: false });
  const comment = file.indexed().comments.at(0);
  return squareInLines(linesOfText(rows), comment && cellsAt(linesOfText({ ...rows, index: comment }), 0));
}
