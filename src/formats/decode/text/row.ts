import type { Span } from '../../dataset';
import type { ByteSource } from '../../io/byte-source';
import type { FileSet } from '../../io/file-set';
import type { Row } from '../table';
import { ByteWindow } from './byte-window';
import { QUOTE, RETURN } from './bytes';
import { Cursor, type Dialect } from './cursor';
import type { LineIndex } from './line-index';

export const READ_AHEAD = 2 ** 18;

/** All that is needed to read rows, in any thread. */
export interface RowSource {
  readonly source: ByteSource;
  readonly dialect: Dialect;
  readonly index: LineIndex;
  readonly hasSpans: boolean;
}

/** One row, split into cells only as far as they are asked for. It is reused for the next row. */
export class TextRow implements Row {
  /** Counts from 0. */
  line = 0;
  /** The row's offset in the cursor's bytes. */
  start = 0;
  /** For reading the row in one pass instead, which rules out the methods that take a column. */
  readonly cursor: Cursor;
  private readonly bounds: number[] = [];
  private known = 0;

  /** The last place located, so that spans asked for from left to right cost one pass in all. */
  private readonly place = { offset: 0, line: 0, character: 0 };

  /** `indent` is the number of characters in each line before the indexed start. */
  constructor(
    private readonly rows: RowSource,
    private readonly indent: number = 0,
  ) {
    this.cursor = new Cursor(new ByteWindow(rows.source), rows.dialect);
  }

  /** `last` is the last row that will follow in order, and bounds reading ahead. */
  moveTo(row: number, last: number = row): this {
    const { starts, lengths, lines } = this.rows.index;
    this.cursor.open(starts[row], lengths[row], Math.min(READ_AHEAD, starts[last] + lengths[last] + 1 - starts[row]));
    this.line = lines[row];
    this.start = this.cursor.position;

    this.known = 0;
    this.place.offset = Infinity;
    return this;
  }

  get count(): number {
    this.reach(Infinity);
    return this.known;
  }

  text(column: number): string {
    return this.reach(column) ? this.cursor.text(this.bounds[2 * column], this.bounds[2 * column + 1]) : '';
  }

  /** `text` of `count` columns from `first` on. Where the row needs no cleaning, one decoding serves them all. */
  texts(first: number, count: number): string[] {
    const { cursor, start } = this;
    const { position } = cursor;
    const line = cursor.bytes.toString('latin1', start, cursor.end);
    const isPlain = !/[^ -~\t]/.test(line);
    const texts = new Array<string>(count).fill('');
    cursor.position = start;
    for (let at = -first; at < count && cursor.next(); at++) {
      const { cellStart, cellEnd } = cursor;
      if (at >= 0)
        texts[at] =
          isPlain && cursor.bytes[cellStart] !== QUOTE ? line.slice(cellStart - start, cellEnd - start) : cursor.text();
    }
    cursor.position = position;
    return texts;
  }

  /** NaN for a missing value, and nothing for a word. */
  number(column: number): number | undefined {
    return this.reach(column) ? this.cursor.number(this.bounds[2 * column], this.bounds[2 * column + 1]) : NaN;
  }

  span(column: number): Span | undefined {
    return this.reach(column) ? this.spanOf(this.bounds[2 * column], this.bounds[2 * column + 1]) : undefined;
  }

  /** The span of offsets that come from `cursor`. A cell of several lines keeps its first. */
  spanOf(start: number, end: number): Span | undefined {
    if (!this.rows.hasSpans) return undefined;
    const { line, character } = this.locate(start);
    const after = this.locate(end);
    const width =
      after.line === line
        ? after.character - character
        : this.cursor.bytes.toString('utf8', start, end).search(/[\r\n]/);
    return { line, start: character, end: character + width };
  }

  private reach(column: number): boolean {
    const { cursor, bounds } = this;
    for (; this.known <= column && cursor.next(); this.known++) {
      bounds[2 * this.known] = cursor.cellStart;
      bounds[2 * this.known + 1] = cursor.cellEnd;
    }
    return column >= 0 && column < this.known;
  }

  private locate(offset: number): { line: number; character: number } {
    const {
      place,
      cursor: { bytes },
    } = this;
    if (offset < place.offset) {
      place.offset = this.start;
      place.line = this.line;
      place.character = this.indent;
    }
    let at = place.offset;
    while (at < offset && bytes[at] > RETURN && bytes[at] < 0x80) at++;
    place.character += at - place.offset;
    if (at < offset) {
      // As UTF-8 even where it is not, since that is how the editor shows it.
      const lines = bytes.toString('utf8', at, offset).split(/\r\n|\r|\n/);
      place.line += lines.length - 1;
      place.character = (lines.length === 1 ? place.character : 0) + lines[lines.length - 1].length;
    }
    place.offset = offset;
    return place;
  }
}

/** Whether a row ends the file without a line end, as a row that is cut short does. */
export const isUnterminated = ({ source, index }: RowSource, row: number): boolean =>
  index.starts[row] + index.lengths[row] === source.size;

/** A `RowSource` as plain data. */
export interface RowSourceRecipe extends Omit<RowSource, 'source'> {
  readonly path: string;
  readonly name: string;
}

export const describeRows = ({ source: { path, name }, ...rest }: RowSource): RowSourceRecipe | undefined =>
  path === undefined ? undefined : { ...rest, path, name };

export const reopenRows = ({ path, name, ...rest }: RowSourceRecipe, files: FileSet): RowSource => ({
  ...rest,
  source: files.open(path, name),
});

export function forEachTextRow(
  rows: RowSource,
  from: number,
  to: number,
  visit: (row: TextRow, index: number) => void,
): void {
  const row = new TextRow(rows);
  const end = Math.min(to, rows.index.starts.length);
  for (let index = from; index < end; index++) visit(row.moveTo(index, end - 1), index);
}

/** A file can also be cut inside its last number, which then has far fewer digits than those before it. */
export function doubtsAboutEnd(rows: RowSource, width: number, mayBeShorter: boolean = false): string[] {
  const last = rows.index.starts.length - 1;
  if (last < 1 || !isUnterminated(rows, last)) return [];
  const row = new TextRow(rows);
  if (mayBeShorter && row.moveTo(last).count < width) {
    return [`Line ${row.line + 1} has no line end and fewer values than others. Check that the file is complete.`];
  }
  const above = Array.from(
    { length: Math.min(last, 5) },
    (_, back) => row.moveTo(last - 1 - back).text(width - 1).length,
  );
  const isShort =
    row.moveTo(last).count === width &&
    row.number(width - 1) !== undefined &&
    row.text(width - 1).length < Math.min(...above) - 2;
  return isShort
    ? [`Line ${row.line + 1} has no line end and its last value is unusually short. Check that the file is complete.`]
    : [];
}
