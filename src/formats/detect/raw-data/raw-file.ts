import type { ReadOptions } from '../../dataset';
import { type Container, decodeContainer } from '../../decode/decode';
import type { Sheet } from '../../decode/excel/xlsx';
import { GridTable } from '../../decode/grid-table';
import { type Input, lazy, openInput } from '../../decode/input';
import { parseNumber, PLAIN_STYLE } from '../../decode/numbers';
import type { Row, Table } from '../../decode/table';
import { BAR, COMMA, SEMICOLON, SPACE, TAB } from '../../decode/text/bytes';
import { type IndexedText, indexLines } from '../../decode/text/line-index';
import { forEachTextRow, type RowSource } from '../../decode/text/row';
import { IncompleteError, InputError } from '../../errors';
import type { FileSet } from '../../io/file-set';
import type { TextSource } from '../../io/text-source';
import { withoutRClasses } from './r-containers';

export const CELL_SEPARATORS = [TAB, SEMICOLON, COMMA, BAR, SPACE];

/** Rows as a file has them, with any titles and header among them. */
export type Lines = Pick<Table, 'name' | 'rowCount' | 'forEachRow'>;

export interface RawText {
  readonly input: Input;
  readonly text: TextSource;
  readonly indexed: () => IndexedText;
}

/** The data or the sheet, decoded once even where one file is both. */
export type RawFile = { readonly name: string } & (RawText | Container);

export async function openRawFile(path: string, files: FileSet, decimal: ReadOptions['decimal']): Promise<RawFile> {
  // With no opened file, so that nothing gets a span.
  const input = await openInput(path, { path: '', files, options: { decimal } });
  const { name } = input;
  if (input.source.size === 0) throw new IncompleteError(`${name} is empty.`);
  const container = await decodeContainer(input);
  if (container && 'root' in container) return { ...container, name, root: withoutRClasses(container.root, name) };
  if (container) return { ...container, name };
  const text = input.text();
  if (!text) throw new InputError(`${name} is neither text nor in a binary format that PermLens reads.`);
  return { name, input, text, indexed: lazy(() => indexLines(text)) };
}

export const splitBy = ({ text, indexed }: RawText, separator: number, style = PLAIN_STYLE): RowSource => ({
  source: text.source,
  dialect: { ...style, separator },
  index: indexed().rows,
  hasSpans: false,
});

export const linesOfText = (rows: RowSource): Lines => ({
  name: rows.source.name,
  rowCount: rows.index.starts.length,
  forEachRow: (from, to, visit) => forEachTextRow(rows, from, to, visit),
});

export const linesOfSheet = (file: string, { cells }: Sheet): Lines =>
  new GridTable(file, '', {
    width: cells.width,
    rowCount: cells.lines.length,
    cell: (row, column) => cells.cell(row, column),
    lineOf: (row) => cells.lines[row],
  });

export const textsOf = (row: Row): string[] => Array.from({ length: row.count }, (_, column) => row.text(column));

/** Without the empty cells at its end. */
export function cellsAt(lines: Lines, index: number): string[] {
  let cells: string[] = [];
  lines.forEachRow(index, index + 1, (row) => (cells = textsOf(row)));
  return cells.slice(0, cells.findLastIndex(Boolean) + 1);
}

export const placesFrom = (from: number, to: number): number[] =>
  Array.from({ length: to - from }, (_, offset) => from + offset);

/** Under either decimal mark. */
export const isWord = (cell: string): boolean => parseNumber(cell.replace(',', '.')) === undefined;
