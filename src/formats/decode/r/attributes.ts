import type { Budget } from '../../limits';
import { loadRun } from '../stored-numbers';
import {
  type Cells,
  countOfShape,
  type Entry,
  hasClass,
  type List,
  type NumberArray,
  type Rows,
  SKIPPED,
  type Value,
  valueNamed,
  wordsOf,
} from '../tree/value';

const MOST_DIMENSIONS = 32;

export const smallNumbers = (value: Value | undefined): number[] | undefined =>
  value?.kind === 'numbers' && countOfShape(value.shape) <= MOST_DIMENSIONS
    ? [...loadRun(value.run, countOfShape(value.shape))]
    : undefined;

function labelsOf(attributes: readonly Entry[], shape: readonly number[]): (string[] | undefined)[] {
  const dimnames = valueNamed(attributes, 'dimnames');
  const given =
    dimnames?.kind === 'list' ? dimnames.entries.map((entry) => entry.value) : [valueNamed(attributes, 'names')];
  return shape.map((size, axis) => {
    const words = wordsOf(given[axis]);
    return words?.length === size ? words : undefined;
  });
}

function annotateNumbers(value: NumberArray, attributes: readonly Entry[], budget: Budget): Value {
  const count = countOfShape(value.shape);
  const shape = smallNumbers(valueNamed(attributes, 'dim')) ?? value.shape;
  if (countOfShape(shape) !== count || !shape.every((size) => Number.isInteger(size) && size >= 0)) return SKIPPED;
  const annotated = { ...value, attributes, shape, labels: labelsOf(attributes, shape) };
  if (hasClass(annotated, 'integer64') && value.run.type === 'f8')
    return { ...annotated, run: { ...value.run, type: 'i8' } };
  const levels = wordsOf(valueNamed(attributes, 'levels'));
  if (!levels) return annotated;
  budget.hold(count);
  return {
    kind: 'cells',
    cells: Array.from(loadRun(value.run, count), (code) => levels[code - 1] ?? null),
    labels: annotated.labels,
  };
}

function rowsOf(rowNames: Value | undefined, budget: Budget): Rows | undefined {
  const names = wordsOf(rowNames);
  if (names) return { count: names.length, names };
  if (rowNames?.kind !== 'numbers') return undefined;
  // Automatic row names are stored as c(NA, -n).
  const [first, second] = smallNumbers(rowNames) ?? [];
  if (Number.isNaN(first)) return { count: Math.abs(second) };
  // Other numbers show that the rows were sorted or filtered, which matters when they are matched with a null.
  const count = countOfShape(rowNames.shape);
  budget.hold(count);
  return { count, names: Array.from(loadRun(rowNames.run, count), String) };
}

function annotateList(value: List, attributes: readonly Entry[], budget: Budget): List {
  const names = wordsOf(valueNamed(attributes, 'names'));
  const entries = value.entries.map((entry, index) => ({ name: names?.[index] ?? entry.name, value: entry.value }));
  const plain: List = { kind: 'list', entries, attributes };
  // An S4 class that extends a data frame, as phyloseq's sample_data does, names it in .S3Class.
  return hasClass(plain, 'data.frame') || wordsOf(valueNamed(attributes, '.S3Class'))?.includes('data.frame')
    ? { ...plain, rows: rowsOf(valueNamed(attributes, 'row.names'), budget) }
    : plain;
}

const annotateCells = (value: Cells, attributes: readonly Entry[]): Cells => ({
  ...value,
  attributes,
  labels: labelsOf(attributes, [value.cells.length]),
});

/** Gives a bare vector the meaning of its attributes: a matrix, a factor, a named list or a data frame. */
export function withAttributes(value: Value, attributes: readonly Entry[], budget: Budget): Value {
  if (attributes.length === 0) return value;
  if (value.kind === 'numbers') return annotateNumbers(value, attributes, budget);
  if (value.kind === 'cells') return annotateCells(value, attributes);
  return value.kind === 'list' ? annotateList(value, attributes, budget) : value;
}
