import type { Budget } from '../../limits';
import { bytesPerNumber } from '../stored-numbers';
import { addPlace, type Cell, countOfShape, type NumberArray, SKIPPED, type Value } from './value';
import { isScalar, lengthOf, scalarOf } from './vector';

/** Arrays of one shape that lie one after another, kept as one array, so that a million of them cost nothing. */
export class RowStack {
  count = 0;
  private first?: NumberArray;

  /** Takes the value if it continues the matrix. */
  push(value: Value): boolean {
    if (
      value.kind !== 'numbers' ||
      countOfShape(value.shape) < 2 ||
      (value.shape.length > 1 && value.columnMajor) ||
      value.faults ||
      value.labels
    )
      return false;
    const first = this.first ?? value;
    const { source, type, offset } = value.run;
    const isNext =
      source === first.run.source && type === first.run.type && offset === this.offsetOf(first, this.count);
    if (!isNext || String(value.shape) !== String(first.shape)) return false;
    this.first = first;
    this.count++;
    return true;
  }

  /** Nothing for fewer than two rows. */
  matrix(): NumberArray | undefined {
    return this.first && this.count > 1
      ? { kind: 'numbers', shape: [this.count, ...this.first.shape], run: this.first.run }
      : undefined;
  }

  /** Gives the rows back one by one, and is empty afterwards. */
  split(): NumberArray[] {
    const { first, count } = this;
    [this.first, this.count] = [undefined, 0];
    if (!first) return [];
    const rowAt = (row: number): NumberArray => ({
      kind: 'numbers',
      shape: first.shape,
      run: { ...first.run, offset: this.offsetOf(first, row) },
    });
    return Array.from({ length: count }, (_, row) => (row === 0 ? first : rowAt(row)));
  }

  private offsetOf({ run, shape }: NumberArray, row: number): number {
    return run.offset + row * countOfShape(shape) * bytesPerNumber(run.type);
  }
}

/** The values that a series of records has under one key. */
export class RecordColumn {
  private readonly cells: Cell[] = [];
  private readonly places: number[] = [];
  /** The values that are no scalars, by row. */
  private readonly others = new Map<number, Value>();
  /** Holds the values instead, for as long as they form a matrix. */
  private readonly stack = new RowStack();

  constructor(private readonly budget: Budget) {}

  /** Of a key that a record has twice, the first counts. */
  set(row: number, value: Value): void {
    if (row < this.cells.length + this.stack.count) return;
    if (this.cells.length === 0 && row === this.stack.count && this.stack.push(value)) return;
    this.fillTo(row);
    const { cell, span } = isScalar(value) ? scalarOf(value) : { cell: null, span: undefined };
    this.cells.push(cell);
    addPlace(this.places, span);
    if (!isScalar(value) && value.kind !== 'unreadable' && lengthOf(value) !== 0) this.others.set(row, value);
  }

  close(rows: number): Value {
    const matrix = this.stack.count === rows ? this.stack.matrix() : undefined;
    if (matrix) return matrix;
    this.fillTo(rows);
    const { cells, places, others } = this;
    if (others.size === 0) return { kind: 'cells', cells, places };
    const scalarAt = (row: number): Value =>
      cells[row] === null
        ? SKIPPED
        : { kind: 'cells', cells: [cells[row]], places: places.slice(3 * row, 3 * row + 3) };
    return { kind: 'list', entries: cells.map((_, row) => ({ name: '', value: others.get(row) ?? scalarAt(row) })) };
  }

  private fillTo(length: number): void {
    if (this.stack.count > 0) this.stack.split().forEach((value, row) => this.others.set(row, value));
    this.budget.hold(length - this.cells.length);
    while (this.cells.length < length) {
      this.cells.push(null);
      addPlace(this.places, undefined);
    }
  }
}
