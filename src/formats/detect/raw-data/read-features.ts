import { inQuotes, notANumber, wrongCount } from '../../decode/cell-problems';
import type { Axis } from '../../decode/matrix';
import type { Row, Table } from '../../decode/table';

/** How many values are in memory at once, where each row holds a part of every feature. */
const VALUES_PER_PASS = 2 ** 24;

/** A feature's value in each sample, with NaN where it is missing, or why it cannot be used. */
export type Feature = Float64Array | string;

/** The number in a cell, or a message about it. */
function readCell(table: Table, row: Row, column: number): number | string {
  const value = row.number(column);
  if (value === undefined) return table.problem(row, column, notANumber(row.text(column))).message;
  return Math.abs(value) === Infinity
    ? table.problem(row, column, `${inQuotes(row.text(column))} is not a finite number`).message
    : value;
}

/** A row with a cell too few or too many may have all its values under the wrong names. */
export function raggedness(table: Table, row: Row): string | undefined {
  const isRagged = row.count < table.width || row.text(table.width) !== '';
  return isRagged ? table.problem(row, 0, wrongCount(row.count, table.width)).message : undefined;
}

/** Reads these features alone. `features` and `samples` are places in the table. */
export function readFeatures(
  table: Table,
  featuresIn: Axis,
  features: readonly number[],
  samples: readonly number[],
): Feature[] {
  const read: Feature[] = features.map(() => new Float64Array(samples.length));
  const store = (feature: number, sample: number, cell: number | string): void => {
    const values = read[feature];
    if (typeof values === 'string') return;
    if (typeof cell === 'string') read[feature] = cell;
    else values[sample] = cell;
  };
  const isByRow = featuresIn === 'rows';
  const [rows, columns] = isByRow ? [features, samples] : [samples, features];
  // In the file's order, which is the one that it can be read in quickly.
  for (const [down, index] of [...rows.entries()].sort((a, b) => a[1] - b[1])) {
    table.forEachRow(index, index + 1, (row) => {
      const fault = raggedness(table, row);
      columns.forEach((column, along) =>
        store(isByRow ? down : along, isByRow ? along : down, fault ?? readCell(table, row, column)),
      );
    });
  }
  return read;
}

/** Visits these features, which are in the file's order, without holding them all. */
export function streamFeatures(
  table: Table,
  featuresIn: Axis,
  features: readonly number[],
  samples: readonly number[],
  visit: (feature: Feature, place: number) => void,
): void {
  if (featuresIn === 'columns') {
    const step = Math.ceil(VALUES_PER_PASS / samples.length);
    for (let from = 0; from < features.length; from += step) {
      const some = features.slice(from, from + step);
      readFeatures(table, featuresIn, some, samples).forEach((feature, at) => visit(feature, some[at]));
    }
    return;
  }
  const values = new Float64Array(samples.length);
  let next = 0;
  table.forEachRow(0, table.rowCount, (row, index) => {
    if (index !== features[next]) return;
    next++;
    let fault = raggedness(table, row);
    for (let sample = 0; sample < samples.length && fault === undefined; sample++) {
      const cell = readCell(table, row, samples[sample]);
      if (typeof cell === 'string') fault = cell;
      else values[sample] = cell;
    }
    visit(fault ?? values, index);
  });
}
