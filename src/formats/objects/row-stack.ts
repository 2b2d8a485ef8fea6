import { bytesPerNumber } from './stored-numbers';
import type { Numbers, Value } from './value';

/** Vectors of equal length that lie one after another, kept as one matrix, so that a million of them cost nothing. */
export class RowStack {
  count = 0;
  private first?: Numbers;

  /** Takes the value if it continues the matrix. */
  push(value: Value): boolean {
    if (value.kind !== 'numbers' || value.shape.length !== 1 || value.shape[0] < 2 || value.faults || value.labels)
      return false;
    const first = this.first ?? value;
    const { source, type, offset } = value.run;
    const isNext =
      source === first.run.source && type === first.run.type && offset === this.offsetOf(first, this.count);
    if (!isNext || value.shape[0] !== first.shape[0]) return false;
    this.first = first;
    this.count++;
    return true;
  }

  /** Nothing for fewer than two rows. */
  matrix(): Numbers | undefined {
    return this.first && this.count > 1
      ? { kind: 'numbers', shape: [this.count, this.first.shape[0]], run: this.first.run }
      : undefined;
  }

  /** Gives the rows back one by one, and is empty afterwards. */
  split(): Numbers[] {
    const { first, count } = this;
    [this.first, this.count] = [undefined, 0];
    if (!first) return [];
    const rowAt = (row: number): Numbers => ({
      kind: 'numbers',
      shape: first.shape,
      run: { ...first.run, offset: this.offsetOf(first, row) },
    });
    return Array.from({ length: count }, (_, row) => (row === 0 ? first : rowAt(row)));
  }

  private offsetOf({ run, shape }: Numbers, row: number): number {
    return run.offset + row * shape[0] * bytesPerNumber(run.type);
  }
}
