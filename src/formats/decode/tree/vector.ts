import type { Span } from '../../dataset';
import { assertLoadable } from '../../limits';
import { parseNumber } from '../numbers';
import { loadRun } from '../stored-numbers';
import {
  addPlace,
  type Cell,
  countOfShape,
  type List,
  type NumberArray,
  type Places,
  spanAt,
  type Value,
} from './value';

const [CELL_BYTES, PLACED_CELL_BYTES] = [24, 80];

/** A row of cells, however the file spells it: a 1 × n matrix, a cell array of scalars, an object keyed by name. */
export interface Vector {
  readonly cells: readonly Cell[];
  readonly labels?: readonly string[];
  readonly places?: Places;
  /** The places of the labels. */
  readonly labelPlaces?: Places;
}

export const longAxes = (shape: readonly number[]): number[] =>
  shape.flatMap((size, axis) => (size === 1 ? [] : [axis]));

export const isScalar = (value: Value): boolean =>
  (value.kind === 'cells' && value.cells.length === 1) || (value.kind === 'numbers' && countOfShape(value.shape) === 1);

/** How many cells a value has if it is a vector. Reads nothing. */
export function lengthOf(value: Value): number | undefined {
  if (value.kind === 'cells') return value.cells.length;
  if (value.kind === 'numbers') return longAxes(value.shape).length <= 1 ? countOfShape(value.shape) : undefined;
  if (value.kind !== 'list' || value.rows) return undefined;
  return value.entries.every((entry) => isScalar(entry.value)) ? value.entries.length : undefined;
}

export function namesOf(list: List): string[] | undefined {
  return list.entries.some((entry) => entry.name) ? list.entries.map((entry) => entry.name) : undefined;
}

function ofNumbers(value: NumberArray): Vector {
  assertLoadable(value.run.source.name, countOfShape(value.shape), value.origin ? PLACED_CELL_BYTES : CELL_BYTES);
  const spell = (number: number): Cell => (value.logical ? String(number !== 0).toUpperCase() : number);
  const cells = Array.from(loadRun(value.run, countOfShape(value.shape)), (number) =>
    Number.isNaN(number) ? null : spell(number),
  );
  for (const fault of value.faults ?? []) cells[fault.index] = fault.text;
  return { cells, labels: value.labels?.[longAxes(value.shape).at(0) ?? 0], places: value.origin?.locate() };
}

function ofScalars(list: List): Vector {
  const places: number[] = [];
  const labelPlaces: number[] = [];
  const cells = list.entries.map((entry) => {
    const { cell, span } = scalarOf(entry.value);
    addPlace(places, span);
    addPlace(labelPlaces, entry.span);
    return cell;
  });
  return { cells, labels: namesOf(list), places, labelPlaces };
}

/** Loads a value for which `lengthOf` gives a length. */
export function vectorOf(value: Value): Vector {
  if (value.kind === 'cells') return { cells: value.cells, labels: value.labels?.[0], places: value.places };
  if (value.kind === 'numbers') return ofNumbers(value);
  return value.kind === 'list' ? ofScalars(value) : { cells: [] };
}

export function scalarOf(value: Value): { cell: Cell; span?: Span } {
  const { cells, places } = vectorOf(value);
  return { cell: cells[0] ?? null, span: spanAt(places, 0) };
}

/** NaN for a missing cell, and nothing for a word. */
export const numberIn = (cell: Cell): number | undefined =>
  typeof cell === 'string' ? parseNumber(cell) : (cell ?? NaN);

export const textIn = (cell: Cell | undefined): string => String(cell ?? '');

/** Whether a vector holds numbers, but for the odd word. */
export function isNumeric(value: Value): boolean {
  if (value.kind === 'numbers') return true;
  if (lengthOf(value) === undefined) return false;
  const { cells } = vectorOf(value);
  return 2 * cells.filter((cell) => numberIn(cell) === undefined).length <= cells.length;
}

/** Where a cell is, to follow a file's name in a message. */
export const placeInWords = (span: Span | undefined, name: string, index: number): string =>
  span ? `line ${span.line + 1}, column ${span.start + 1}` : `element ${index + 1} of ${name}`;
