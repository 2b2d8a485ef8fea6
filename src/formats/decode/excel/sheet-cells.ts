import type { Cell } from '../tree/value';

const PAGE_CELLS = 2 ** 14;
const [NUMBER, TEXT] = [1, 2];

/** A sheet's cells, at nine bytes each outside the heap. A row is stored up to its last filled cell. */
export class SheetCells {
  /** The rows that hold anything, counted from 0. */
  readonly lines: number[] = [];
  width = 0;
  /** How many cells are stored. */
  size = 0;
  private readonly starts: number[] = [];
  private readonly values: Float64Array[] = [];
  private readonly kinds: Uint8Array[] = [];

  /** `texts` are those of the whole workbook. */
  constructor(private readonly texts: readonly string[]) {}

  /** Rows come in order, and the cells of one row in any. A text is given by its index. */
  set(line: number, column: number, value: number, isText: boolean): void {
    if (line !== this.lines[this.lines.length - 1]) {
      this.lines.push(line);
      this.starts.push(this.size);
    }
    const at = this.starts[this.starts.length - 1] + column;
    const page = Math.floor(at / PAGE_CELLS);
    while (this.values.length <= page) {
      this.values.push(new Float64Array(PAGE_CELLS));
      this.kinds.push(new Uint8Array(PAGE_CELLS));
    }
    this.values[page][at % PAGE_CELLS] = value;
    this.kinds[page][at % PAGE_CELLS] = isText ? TEXT : NUMBER;
    this.size = Math.max(this.size, at + 1);
    this.width = Math.max(this.width, column + 1);
  }

  /** `row` is an index into `lines`. */
  cell(row: number, column: number): Cell {
    const at = this.starts[row] + column;
    if (!(at < (this.starts[row + 1] ?? this.size))) return null;
    const page = Math.floor(at / PAGE_CELLS);
    const [kind, value] = [this.kinds[page][at % PAGE_CELLS], this.values[page][at % PAGE_CELLS]];
    return kind === NUMBER ? value : kind === TEXT ? this.texts[value] : null;
  }

  firstRows(count: number): Cell[][] {
    return this.lines
      .slice(0, count)
      .map((_, row) => Array.from({ length: this.width }, (_, column) => this.cell(row, column)));
  }
}
