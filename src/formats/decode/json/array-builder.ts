import type { Budget } from '../../limits';
import { RowStack } from '../tree/record-column';
import { EntryCollector } from '../tree/records';
import { addPlace, type Entry, spanAt, type Value } from '../tree/value';

/** Builds an array of containers: a matrix while its rows are regular, and else a list or a table of records. */
export class ArrayBuilder {
  private readonly collector: EntryCollector;
  private readonly rows = new RowStack();
  private readonly rowPlaces: number[] = [];
  private regular = true;

  constructor(budget: Budget) {
    this.collector = new EntryCollector(budget);
  }

  add(entry: Entry): void {
    if (this.regular && this.rows.push(entry.value)) return addPlace(this.rowPlaces, entry.span);
    if (this.regular)
      this.rows
        .split()
        .forEach((value, row) => this.collector.add({ name: '', value, span: spanAt(this.rowPlaces, row) }));
    this.regular = false;
    this.collector.add(entry);
  }

  finish(): Value {
    const { rowPlaces } = this;
    const matrix = this.rows.matrix();
    return matrix
      ? { ...matrix, origin: { locate: () => rowPlaces } }
      : (this.rows.split().at(0) ?? this.collector.finish());
  }
}
