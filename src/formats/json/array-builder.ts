import type { Budget } from '../objects/budget';
import { EntryCollector } from '../objects/records';
import { addPlace, type Entry, type Numbers, spanAt, type Value } from '../objects/value';

/** Builds an array of containers. Rows of equal length become one matrix as they come, so that a million of them cost little. */
export class ArrayBuilder {
  private readonly collector: EntryCollector;
  private readonly rowPlaces: number[] = [];
  private firstRow?: Numbers;
  private regular = true;

  constructor(budget: Budget) {
    this.collector = new EntryCollector(budget);
  }

  add(entry: Entry): void {
    if (this.regular && this.continuesMatrix(entry.value)) {
      this.firstRow ??= entry.value;
      addPlace(this.rowPlaces, entry.span);
      return;
    }
    if (this.regular) this.splitRows();
    this.collector.add(entry);
  }

  finish(): Value {
    const { firstRow, rowPlaces } = this;
    if (!this.regular || !firstRow) return this.collector.finish();
    if (this.rowCount === 1) return firstRow;
    return { kind: 'numbers', shape: [this.rowCount, firstRow.shape[0]], run: firstRow.run, origin: { locate: () => rowPlaces } };
  }

  private get rowCount(): number {
    return this.rowPlaces.length / 3;
  }

  private continuesMatrix(value: Value): value is Numbers {
    if (value.kind !== 'numbers' || value.shape.length !== 1 || value.faults) return false;
    const { firstRow } = this;
    return !firstRow || (value.shape[0] === firstRow.shape[0] && value.run.offset === offsetOfRow(firstRow, this.rowCount));
  }

  private splitRows(): void {
    this.regular = false;
    const { firstRow } = this;
    for (let row = 0; firstRow && row < this.rowCount; row++) {
      const value: Numbers = { kind: 'numbers', shape: firstRow.shape, run: { ...firstRow.run, offset: offsetOfRow(firstRow, row) } };
      this.collector.add({ name: '', value, span: spanAt(this.rowPlaces, row) });
    }
  }
}

const offsetOfRow = (firstRow: Numbers, row: number): number => firstRow.run.offset + row * firstRow.shape[0] * Float64Array.BYTES_PER_ELEMENT;
