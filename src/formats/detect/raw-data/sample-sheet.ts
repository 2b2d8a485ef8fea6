import { commonest } from '../../decode/find-header';
import { GridTable } from '../../decode/grid-table';
import type { Row } from '../../decode/table';
import { forEachTextRow, TextRow } from '../../decode/text/row';
import type { Tree } from '../../decode/tree/value';
import { lengthOf, textIn, vectorOf } from '../../decode/tree/vector';
import { cleanText } from '../../io/encoding';
import { assertWithin } from '../../limits';
import { type Field, listFields, rowsOf } from '../trees/fields';
import { gridOf, withRowNames } from '../trees/find-table';
import { clsColumns } from './gct';
import { CELL_SEPARATORS, linesOfSheet, type RawFile, type RawText, splitBy } from './raw-file';
import { type Square, squareInLines, squareInTable, squareInText } from './square';

/** Few enough for each seat of a swap to be drawn from 16 random bits. */
export const MOST_SAMPLES = 60_000;
/** A table of samples × features can be given as the sheet, with the labels at one end. */
const COLUMNS_AT_EACH_END = 100;

/** A table that may be the sample sheet, with its titles and header still among its lines. */
export interface SheetLines {
  /** Which of the file's sheets or objects it is. */
  readonly part: string;
  readonly lines: readonly (readonly string[])[];
  /** A header that is no line of its own, as in QIIME's `#SampleID`. */
  readonly header?: readonly string[];
  /** The format says so, and no line can be the header. */
  readonly isHeaderCertain?: boolean;
  /** The format says that the lines are in the order of the data's samples. */
  readonly isOrdered?: boolean;
  /** Set where it is a matrix of the samples. Its lines then hold their names alone. */
  readonly square?: Square;
}

function endColumns(width: number): number[] {
  return [...Array(width).keys()].filter(
    (column) => column < COLUMNS_AT_EACH_END || column >= width - COLUMNS_AT_EACH_END,
  );
}

/** Among a file's several tables, one so large is the data. */
const isBulk = (rows: number, width: number): boolean => rows * Math.min(width, 2 * COLUMNS_AT_EACH_END) > 500_000;

const atEnds = (cells: readonly string[], width: number): string[] =>
  endColumns(width).map((column) => cells[column] ?? '');

function fromSquare(square: Square, part: string): SheetLines {
  const lines = Array.from({ length: square.size }, (_, sample) => [square.names?.[sample] ?? '']);
  return { part, lines, header: [''], isHeaderCertain: true, square };
}

/** The readers of results tell a separator by the numbers that it sets free. A sheet may have none, so each is tried. */
function sheetsInText(file: RawText): SheetLines[] {
  const cls = clsColumns(file);
  if (cls) {
    const [header = [], ...lines] = (cls.at(0) ?? []).map((_, line) => cls.map((column) => column[line]));
    return [{ part: '', lines, header, isHeaderCertain: true, isOrdered: true }];
  }
  const { rows: index, comments } = file.indexed();
  assertWithin(file.input.name, index.starts.length, MOST_SAMPLES, 'samples');
  const square = squareInText(file);
  if (square) return [fromSquare(square, '')];
  return CELL_SEPARATORS.map((separator) => {
    const rows = splitBy(file, separator);
    const cellsOf = (row: Row): string[] => endColumns(row.count).map((column) => row.text(column));
    const lines: string[][] = [];
    forEachTextRow(rows, 0, Infinity, (row) => lines.push(cellsOf(row)));
    const width = commonest(lines.map(({ length }) => length)) ?? 0;
    // R leaves the row names' column out of its header.
    if (width > 1 && lines[0].length === width - 1 && (width > 2 || /^\S+$/.test(lines[0][0]))) lines[0].unshift('');
    const comment = comments.at(0);
    const commented = comment && cellsOf(new TextRow({ ...rows, index: comment }, 1).moveTo(0));
    return {
      part: '',
      lines: lines.map((line) => atEnds(line, width)),
      header: commented?.length === width ? commented : undefined,
    };
  });
}

/** Vectors of one length, with the same names or none, are the columns of one sheet. */
function sheetsOfVectors(fields: readonly Field[]): SheetLines[] {
  const sheets = new Map<string, { header: string[]; lines: string[][] }>();
  for (const { name, value, parent } of fields) {
    const length = lengthOf(value) ?? 0;
    if (length < 2 || length > MOST_SAMPLES) continue;
    const { cells, labels } = vectorOf(value);
    const key = JSON.stringify([parent?.path, labels ?? length]);
    const sheet = sheets.get(key) ?? { header: [''], lines: cells.map((_, sample) => [labels?.[sample] ?? '']) };
    if (sheet.header.length > 2 * COLUMNS_AT_EACH_END) continue;
    sheet.header.push(name || 'label');
    cells.forEach((cell, sample) => sheet.lines[sample].push(textIn(cell)));
    sheets.set(key, sheet);
  }
  return [...sheets].map(([part, sheet]) => ({ ...sheet, part, isHeaderCertain: true }));
}

function sheetsInTree({ root, format }: Tree, file: string): SheetLines[] {
  const fields = listFields(root).filter(({ parent }) => !rowsOf(parent));
  const tables = fields.flatMap((field): SheetLines[] => {
    const grid = gridOf(field, false);
    if (!grid || grid.rowCount > MOST_SAMPLES) return [];
    const table = new GridTable(file, format, withRowNames(grid));
    const header = gridOf(field, true) && table.header;
    const square = squareInTable(table, header);
    if (square) return [fromSquare(square, field.path)];
    if (!header || (field.parent && isBulk(table.rowCount, table.width))) return [];
    const lines = table.cells(0, table.rowCount, endColumns(table.width));
    return [{ part: field.path, lines, header: atEnds(header, table.width), isHeaderCertain: true }];
  });
  const isLoose = ({ path, parent }: Field): boolean =>
    !tables.some(({ part }) => part === path || part === parent?.path);
  return [...tables, ...sheetsOfVectors(fields.filter(isLoose))];
}

/** Every table in a file, as text. A sheet can be all words, so only the samples' names will show where its header is. */
export function sampleSheets(file: RawFile): SheetLines[] {
  if ('root' in file) return sheetsInTree(file, file.name);
  if ('text' in file) return sheetsInText(file);
  return file.sheets
    .filter(({ cells }) => cells.lines.length <= MOST_SAMPLES)
    .flatMap((sheet): SheetLines[] => {
      const { name: part, cells } = sheet;
      const square = squareInLines(linesOfSheet(file.name, sheet));
      if (square) return [fromSquare(square, part)];
      if (file.sheets.length > 1 && isBulk(cells.lines.length, cells.width)) return [];
      const columns = endColumns(cells.width);
      return [
        {
          part,
          lines: cells.lines.map((_, row) => columns.map((column) => cleanText(textIn(cells.cell(row, column))))),
        },
      ];
    });
}

/** Parts the header from the samples, given the first line that is known to be a sample's. */
export function splitHeader(
  { lines, header, isHeaderCertain }: SheetLines,
  firstSample: number,
): { readonly header: readonly string[]; readonly first: number } {
  // A title fills one cell, and a header all, or all but the first.
  const isHeader = (line: readonly string[]): boolean =>
    line.filter(Boolean).length >= lines[firstSample].filter(Boolean).length - Number(line[0] === '') &&
    line.some(Boolean);
  const found = isHeaderCertain ? -1 : lines.slice(0, firstSample).findIndex(isHeader);
  return found < 0
    ? { header: header ?? lines[0].map(() => ''), first: header ? 0 : firstSample }
    : { header: lines[found], first: found + 1 };
}
