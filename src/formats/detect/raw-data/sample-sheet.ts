import { decodeContainer } from '../../decode/decode';
import { commonest } from '../../decode/find-header';
import { GridTable } from '../../decode/grid-table';
import type { Input } from '../../decode/input';
import { PLAIN_STYLE } from '../../decode/numbers';
import type { Row } from '../../decode/table';
import { BAR, COMMA, SEMICOLON, SPACE, TAB } from '../../decode/text/bytes';
import { indexLines } from '../../decode/text/line-index';
import { forEachTextRow, TextRow } from '../../decode/text/row';
import type { Tree } from '../../decode/tree/value';
import { lengthOf, textIn, vectorOf } from '../../decode/tree/vector';
import { InputError } from '../../errors';
import { cleanText } from '../../io/encoding';
import type { TextSource } from '../../io/text-source';
import { assertWithin } from '../../limits';
import { listFields, rowsOf } from '../trees/fields';
import { gridOf, withRowNames } from '../trees/find-table';

const SEPARATORS = [TAB, SEMICOLON, COMMA, BAR, SPACE];
/** Few enough for each seat of a swap to be drawn from 16 random bits. */
const MOST_SAMPLES = 60_000;
/** A table of samples × features can be its own sheet, with the labels at one end. */
const COLUMNS_AT_EACH_END = 100;

/** A table that may be the sample sheet, with its titles and header still among its lines. */
export interface SheetLines {
  readonly lines: readonly (readonly string[])[];
  /** A header that is no line of its own, as in QIIME's `#SampleID`. */
  readonly header?: readonly string[];
  /** The format says so, and no line can be the header. */
  readonly isHeaderCertain?: boolean;
}

function endColumns(width: number): number[] {
  return [...Array(width).keys()].filter(
    (column) => column < COLUMNS_AT_EACH_END || column >= width - COLUMNS_AT_EACH_END,
  );
}

const atEnds = (cells: readonly string[], width: number): string[] =>
  endColumns(width).map((column) => cells[column] ?? '');

/** The readers of results tell a separator by the numbers that it sets free. A sheet may have none, so each is tried. */
function sheetsInText(text: TextSource): SheetLines[] {
  const { rows: index, comments } = indexLines(text);
  assertWithin(text.source.name, index.starts.length, MOST_SAMPLES, 'samples');
  return SEPARATORS.map((separator) => {
    const rows = { source: text.source, dialect: { ...PLAIN_STYLE, separator }, index, hasSpans: false };
    const cellsOf = (row: Row): string[] => endColumns(row.count).map((column) => row.text(column));
    const lines: string[][] = [];
    forEachTextRow(rows, 0, Infinity, (row) => lines.push(cellsOf(row)));
    const width = commonest(lines.map(({ length }) => length)) ?? 0;
    // R leaves the row names' column out of its header.
    if (width > 1 && lines[0].length === width - 1 && (width > 2 || /^\S+$/.test(lines[0][0]))) lines[0].unshift('');
    const comment = comments.at(0);
    const commented = comment && cellsOf(new TextRow({ ...rows, index: comment }, 1).moveTo(0));
    return {
      lines: lines.map((line) => atEnds(line, width)),
      header: commented?.length === width ? commented : undefined,
    };
  });
}

function sheetsInTree({ root, format }: Tree, file: string): SheetLines[] {
  return listFields(root)
    .filter(({ parent }) => !rowsOf(parent))
    .flatMap((field) => {
      const grid = gridOf(field, true);
      const table = grid && grid.rowCount <= MOST_SAMPLES && new GridTable(file, format, withRowNames(grid));
      if (table) {
        const lines = table.cells(0, table.rowCount, endColumns(table.width));
        return [{ lines, header: atEnds(table.header ?? [], table.width), isHeaderCertain: true }];
      }
      if ((lengthOf(field.value) ?? 0) < 2) return [];
      const { cells, labels } = vectorOf(field.value);
      const lines = cells.map((cell, sample) => [labels?.[sample] ?? '', textIn(cell)]);
      return [{ lines, header: ['', field.name || 'label'], isHeaderCertain: true }];
    });
}

/** Every table in a file, as text. A sheet can be all words, so only the samples' names will show where its header is. */
export async function sampleSheets(input: Input): Promise<SheetLines[]> {
  const container = await decodeContainer(input);
  if (container && 'root' in container) return sheetsInTree(container, input.name);
  if (container) {
    return container.sheets
      .filter(({ rows }) => rows.length <= MOST_SAMPLES)
      .map(({ rows }) => ({ lines: rows.map((row) => atEnds(row.map(textIn).map(cleanText), rows[0].length)) }));
  }
  const text = input.text();
  if (!text) throw new InputError(`${input.name} is neither text nor in a binary format that PermLens reads.`);
  return sheetsInText(text);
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
