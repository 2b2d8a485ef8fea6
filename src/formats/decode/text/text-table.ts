import type { ReadOptions, Span, TestReader } from '../../dataset';
import { AmbiguityError } from '../../errors';
import type { TextSource } from '../../io/text-source';
import { assertColumnCount } from '../../limits';
import { findFrame, type Frame, HEADER_SEARCH_CELLS, type LineCells } from '../find-header';
import { type Axis, batchSizeFor, type Slices, slicesOfRecords } from '../matrix';
import type { NumberStyle } from '../numbers';
import { type RowPlan, runLength } from '../row-plan';
import { type Row, SAMPLE_ROWS, Table, type TableBlock, TOTALS_NOTE } from '../table';
import { COMMA, SEMICOLON, SPACE, TAB } from './bytes';
import { columnSlices } from './column-slices';
import { filterIndex, indexLines, type LineIndex, sliceIndex } from './line-index';
import { doubtsAboutEnd, forEachTextRow, isUnterminated, type RowSource, TextRow } from './row';
import { rowReader } from './row-reader';
import { sniffDialect } from './sniff-dialect';

const FORMATS: Readonly<Record<number, string>> = {
  [COMMA]: 'CSV',
  [TAB]: 'TSV',
  [SEMICOLON]: 'CSV with semicolons',
  [SPACE]: 'space-separated text',
};

const SAMPLE_BYTES = 2 ** 16;
const LONG_LINE = 1000;

interface Header {
  readonly row: TextRow;
  readonly shift: number;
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
      row: new TextRow({ ...rows, dialect: { ...rows.dialect, separator }, index: comment }, 1).moveTo(0),
      shift: 0,
    }))
    .find(({ row }) => row.text(width) === '' && row.count <= width + 1 && row.number(width - 1) === undefined);
}

function leadingLines(rows: RowSource, count: number): LineCells[] {
  const lines: LineCells[] = [];
  forEachTextRow(rows, 0, count, ({ cursor }) => {
    const line = { cells: [] as string[], count: 0, filled: 0 };
    while (cursor.next()) {
      if (line.count++ < HEADER_SEARCH_CELLS) line.cells.push(cursor.text());
      if (cursor.cellEnd > cursor.cellStart) line.filled = line.count;
      if (line.count === HEADER_SEARCH_CELLS && !cursor.done && cursor.endsFilled)
        line.filled = line.count += cursor.skip(Infinity);
    }
    lines.push(line);
  });
  return lines;
}

/** Delimited text, of which only the place of each row is held. */
export class TextTable extends Table {
  readonly name: string;
  readonly format: string;
  readonly header: readonly string[] | undefined;
  readonly width: number;
  readonly hasSpans: boolean;
  readonly notes: readonly string[];
  readonly preamble: string;
  override readonly warnings: readonly string[];
  override readonly numberStyle: NumberStyle;
  override readonly isOpenEnded: boolean;
  override readonly isSpaceSeparated: boolean;
  override readonly readsRowsInOnePass = true;
  private readonly rows: RowSource;
  private readonly headerCells: Header | undefined;
  private readonly doubtful: string | undefined;

  /** `isHeaderless`: the tool writes no header, so a first row such as `0 1` is data. */
  constructor(text: TextSource, decimal?: ReadOptions['decimal'], isHeaderless: boolean = false) {
    super();
    const { source, hasSpans } = text;
    const { rows: index, comments, warnings } = indexLines(text);
    const count = sampleCount(index);
    const { dialect, doubtful } = sniffDialect(source, index, spreadSample(count, index.starts.length), decimal);
    const all = { source, dialect, index, hasSpans };
    const found = findFrame(leadingLines(all, count), dialect);
    const {
      width,
      first,
      headerRow,
      headerShift,
      isOpenEnded = false,
    }: Frame = isHeaderless ? { width: found.width, first: 0, headerShift: 0 } : found;
    const header =
      headerRow === undefined
        ? commentHeader(all, comments[first], width)
        : { row: new TextRow(all).moveTo(headerRow), shift: headerShift };
    this.name = source.name;
    this.format = FORMATS[dialect.separator] ?? 'text';
    assertColumnCount(source.name, width);
    this.header = header && header.row.texts(-header.shift, width);
    this.headerCells = header;
    this.width = width;
    this.hasSpans = hasSpans;
    this.preamble = text.head.split(/\r\n?|\n/, index.lines[headerRow ?? first] ?? 0).join('\n');
    this.warnings = warnings;
    this.numberStyle = dialect;
    this.isOpenEnded = isOpenEnded;
    this.isSpaceSeparated = dialect.separator === SPACE;
    this.doubtful = doubtful;
    this.rows = { ...all, index: sliceIndex(index, first) };
    this.notes = this.endsWithTotals() ? [TOTALS_NOTE] : [];
    if (this.notes.length > 0) this.rows = { ...all, index: sliceIndex(index, first, -1) };
  }

  get rowCount(): number {
    return this.rows.index.starts.length;
  }

  get sampleCount(): number {
    return sampleCount(this.rows.index);
  }

  forEachRow(from: number, to: number, visit: (row: Row, index: number) => void): void {
    forEachTextRow(this.rows, from, to, visit);
  }

  lineOf(row: number): number {
    return this.rows.index.lines[row];
  }

  slices(axis: Axis, { runs, without }: TableBlock): Slices {
    const { header, width } = this;
    const rows = without
      ? { ...this.rows, index: filterIndex(this.rows.index, (row) => !without.has(row)) }
      : this.rows;
    const count = runLength(runs);
    const slices =
      axis === 'rows'
        ? slicesOfRecords(rowReader(rows, { width, header, runs }), batchSizeFor(count))
        : columnSlices(rows, { first: runs[0][0], count, width, header }, without === undefined);
    return { ...slices, warnings: [...(slices.warnings ?? []), ...doubtsAboutEnd(rows, width)] };
  }

  readRows(plan: RowPlan): TestReader {
    return rowReader(this.rows, plan);
  }

  headerSpan(column: number): Span | undefined {
    return this.headerCells?.row.span(column - this.headerCells.shift);
  }

  isUnterminated(row: number): boolean {
    return isUnterminated(this.rows, row);
  }

  doubtsAboutEnd(mayBeShorter?: boolean): string[] {
    return doubtsAboutEnd(this.rows, this.width, mayBeShorter);
  }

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
