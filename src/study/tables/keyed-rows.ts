import { sharedMemory } from '../../formats/shared-memory';

/** Finds the row of a table that has the same keys, as memory that all threads see. */
export interface RowIndex {
  readonly rows: Float64Array;
  /** Open addressing; a slot holds a row's index + 1. */
  readonly slots: Int32Array;
}

/**
 * A row for each test, packed so that a million stay small and any thread can fill them in. A row starts with two keys,
 * which identify the data and the settings that it was computed from. Rows that are never written cost no memory.
 */
export class KeyedRows {
  constructor(
    readonly rows: Float64Array,
    protected readonly width: number,
  ) {}

  get count(): number {
    return this.rows.length / this.width;
  }

  has(index: number): boolean {
    return this.settingsKey(index) !== 0;
  }

  dataKey(index: number): number {
    return this.rows[index * this.width];
  }

  settingsKey(index: number): number {
    return this.rows[index * this.width + 1];
  }

  indexed(): RowIndex {
    const slots = new Int32Array(sharedMemory((2 * this.count + 1) * Int32Array.BYTES_PER_ELEMENT));
    for (let row = 0; row < this.count; row++)
      if (this.has(row))
        slots[this.slotOf({ rows: this.rows, slots }, this.dataKey(row), this.settingsKey(row))] = row + 1;
    return { rows: this.rows, slots };
  }

  /** Copies an earlier table's row with these keys, wherever it was. False if there is none. */
  reuse(earlier: RowIndex | undefined, index: number, dataKey: number, settingsKey: number): boolean {
    const row = earlier ? earlier.slots[this.slotOf(earlier, dataKey, settingsKey)] : 0;
    if (earlier && row > 0) this.copyRow(earlier.rows, row - 1, index);
    return row > 0;
  }

  protected copyRow(earlier: Float64Array, row: number, index: number): void {
    this.rows.set(earlier.subarray(row * this.width, (row + 1) * this.width), index * this.width);
  }

  protected writeRow(index: number, values: readonly number[], dataKey: number, settingsKey: number): void {
    this.rows.set(values, index * this.width + 2);
    this.rows[index * this.width] = dataKey;
    // Last, so that a thread stopped halfway leaves no row that looks complete.
    this.rows[index * this.width + 1] = settingsKey;
  }

  private slotOf({ rows, slots }: RowIndex, dataKey: number, settingsKey: number): number {
    for (let slot = dataKey % slots.length; ; slot = (slot + 1) % slots.length) {
      const start = (slots[slot] - 1) * this.width;
      if (start < 0 || (rows[start] === dataKey && rows[start + 1] === settingsKey)) return slot;
    }
  }
}
