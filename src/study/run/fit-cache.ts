import { sharedMemory } from '../../formats/shared-memory';
import { FitTable } from './fit-table';

/** An earlier run's fits with a hash index over their data, as memory that all threads see. */
export interface FitCache {
  readonly rows: Float64Array;
  /** Open addressing; a slot holds a row's index + 1. */
  readonly slots: Int32Array;
}

function slotOf(table: FitTable, slots: Int32Array, dataKey: number, settingsKey: number): number {
  for (let slot = dataKey % slots.length; ; slot = (slot + 1) % slots.length) {
    const row = slots[slot] - 1;
    if (row < 0 || (table.dataKey(row) === dataKey && table.settingsKey(row) === settingsKey)) return slot;
  }
}

export function buildFitCache(table: FitTable): FitCache {
  const slots = new Int32Array(sharedMemory((2 * table.count + 1) * Int32Array.BYTES_PER_ELEMENT));
  for (let row = 0; row < table.count; row++) {
    if (table.has(row)) slots[slotOf(table, slots, table.dataKey(row), table.settingsKey(row))] = row + 1;
  }
  return { rows: table.rows, slots };
}

/** Copies the earlier fit of the same data under the same settings, wherever its row was. False if there is none. */
export function reuseFit(
  cache: FitCache,
  target: FitTable,
  index: number,
  dataKey: number,
  settingsKey: number,
): boolean {
  const earlier = new FitTable(cache.rows);
  const row = cache.slots[slotOf(earlier, cache.slots, dataKey, settingsKey)] - 1;
  if (row >= 0) target.copyRow(index, earlier, row);
  return row >= 0;
}
