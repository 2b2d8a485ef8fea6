import type { ReadOptions, Span } from '../dataset';
import { AmbiguityError } from '../errors';
import { COMMA, SEMICOLON, SPACE, TAB } from './bytes';
import type { Dialect } from './cursor';
import { findFrame } from './find-header';
import { indexLines, type LineIndex, rowAtLine, sliceIndex } from './line-index';
import { parseNumber } from './numbers';
import { forEachRow, Row, type RowSource } from './row';
import { sniffDialect, type Sniffed } from './sniff-dialect';
import type { TextSource } from './text-source';
import { endsWithTotals } from './totals';

export type { Row };

const FORMATS: Readonly<Record<number, string>> = {
  [COMMA]: 'CSV',
  [TAB]: 'TSV',
  [SEMICOLON]: 'CSV with semicolons',
  [SPACE]: 'space-separated text',
};
const SAMPLE_ROWS = 60;
const SAMPLE_BYTES = 2 ** 16;
const LONG_LINE = 1000;

interface Header {
  readonly row: Row;
  readonly shift: number;
}

/** Text that we wrote ourselves, for the cells of another file. */
export interface Rendering {
  readonly format: string;
  readonly dialect: Dialect;
  /** Where the cell of a rendered line lies in that file. Column -1 stands for the whole record. */
  readonly locate?: (line: number, column: number) => Span | undefined;
}

/** Makes lines and spans refer to the rendered file. */
function relocated(rows: RowSource, locate: NonNullable<Rendering['locate']>): RowSource {
  const { starts, lines } = rows.index;
  const lineAt = new Map(Array.from(starts, (start, row) => [start, lines[row]]));
  const index = { ...rows.index, lines: lines.map((line) => locate(line, -1)?.line ?? 0) };
  return { ...rows, index, hasSpans: true, locate: (start, column) => locate(lineAt.get(start) ?? 0, column) };
}

/** How many leading rows make a fair sample: fewer where they are long. */
function sampleCount({ lengths }: LineIndex): number {
  let count = 0;
  for (
    let bytes = 0, long = 0;
    count < Math.min(lengths.length, SAMPLE_ROWS) && (bytes < SAMPLE_BYTES || long < 6);
    count++
  ) {
    bytes += lengths[count];
    if (lengths[count] > LONG_LINE) long++;
  }
  return count;
}

/** The leading rows, and a few from further down. */
function spreadSample(count: number, total: number): number[] {
  const extra = total > 2 * count ? count >> 2 : 0;
  return [
    ...Array(count).keys(),
    ...Array.from({ length: extra }, (_, i) => Math.floor((total * (i + 1)) / (extra + 1))),
  ];
}

function commentHeader(rows: RowSource, comment: LineIndex | undefined, width: number): Header | undefined {
  if (!comment) return undefined;
  // NumPy's header is free text, so it often has spaces between names where the rows have commas or tabs.
  return [rows.dialect.separator, SPACE, COMMA]
    .map((separator) => ({
      row: new Row({ ...rows, dialect: { ...rows.dialect, separator }, index: comment }, 1).moveTo(0),
      shift: 0,
    }))
    .find(({ row }) => row.text(width) === '' && row.count <= width + 1 && row.number(width - 1) === undefined);
}

/** Rows of cells below an optional header, read on demand. */
export class Table {
  readonly name: string;
  readonly format: string;
  /** R's short header is padded with an empty name. */
  readonly header: readonly string[] | undefined;
  readonly width: number;
  readonly rowCount: number;
  readonly hasSpans: boolean;
  /** What was left out, in sentences for the user. */
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
  /** The header ends long before the rows do, so it does not say how long they are. */
  readonly isOpenEnded: boolean;
  /** The data rows. */
  readonly rows: RowSource;
  private readonly headerCells: Header | undefined;
  private readonly doubtful: string | undefined;
  private sampled: string[][] | undefined;

  constructor(text: TextSource, decimal?: ReadOptions['decimal'], known?: Rendering) {
    const { source, hasSpans } = text;
    const { rows: index, comments, warnings } = indexLines(text);
    const count = sampleCount(index);
    const { dialect, doubtful }: Sniffed =
      known ?? sniffDialect(source, index, spreadSample(count, index.starts.length), decimal);
    const all = { source, dialect, index, hasSpans };
    const { width, first, headerRow, headerShift, isOpenEnded = false } = findFrame(all, count);
    const header =
      headerRow === undefined
        ? commentHeader(all, comments[first], width)
        : { row: new Row(all).moveTo(headerRow), shift: headerShift };
    const body = { ...all, index: sliceIndex(index, first) };
    const hasTotals = endsWithTotals(body, width);
    const rows = hasTotals ? { ...body, index: sliceIndex(body.index, 0, -1) } : body;
    this.notes = hasTotals ? ['The last row holds totals and is left out.'] : [];
    this.warnings = warnings;
    this.isOpenEnded = isOpenEnded;
    this.name = source.name;
    this.format = known?.format ?? FORMATS[dialect.separator] ?? 'text';
    this.header = header && Array.from({ length: width }, (_, column) => header.row.text(column - header.shift));
    this.headerCells = header;
    this.width = width;
    this.rows = known?.locate ? relocated(rows, known.locate) : rows;
    this.rowCount = rows.index.starts.length;
    this.hasSpans = this.rows.hasSpans;
    this.doubtful = doubtful;
  }

  /** How many of the first rows tell what a column holds. */
  get sampleCount(): number {
    return sampleCount(this.rows.index);
  }

  /** The first data rows. */
  get sample(): string[][] {
    return (this.sampled ??= this.cells(0, this.sampleCount));
  }

  forEachRow(from: number, to: number, visit: (row: Row, index: number) => void): void {
    forEachRow(this.rows, from, to, visit);
  }

  cells(from: number, to: number, columns: readonly number[] = [...Array(this.width).keys()]): string[][] {
    const cells: string[][] = [];
    this.forEachRow(from, to, (row) => cells.push(columns.map((column) => row.text(column))));
    return cells;
  }

  /** NaN for a missing value, and nothing for a word. */
  number(text: string): number | undefined {
    return parseNumber(text, this.rows.dialect);
  }

  headerSpan(column: number): Span | undefined {
    return this.headerCells?.row.span(column - this.headerCells.shift);
  }

  lineOf(row: number): number {
    return this.rows.index.lines[row];
  }

  /** The first row at or after a line, or `rowCount`. */
  rowAtLine(line: number): number {
    return rowAtLine(this.rows.index, line);
  }

  /** A few short lines, to show with a question. */
  preview(): string {
    const columns = [...Array(Math.min(this.width, 6)).keys()];
    const lines = [...(this.header ? [this.header.slice(0, columns.length)] : []), ...this.cells(0, 3, columns)];
    return lines
      .map((cells) => cells.map((cell) => cell.slice(0, 14)).join('  ') + (this.width > columns.length ? '  …' : ''))
      .join('\n');
  }

  /** Asks for the decimal mark if the numbers can be read in two ways. */
  assertDecimalKnown(): void {
    if (this.doubtful === undefined) return;
    throw new AmbiguityError(this.name, {
      option: 'decimal',
      prompt: `Is the comma in "${this.doubtful}" a decimal mark?`,
      choices: [
        { value: 'comma', label: 'Yes, it is a decimal comma' },
        { value: 'point', label: 'No, these are whole numbers' },
      ],
      preview: this.preview(),
    });
  }
}
