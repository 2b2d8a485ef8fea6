import type { ReportedP, Span, InputTest } from '../dataset';
import { parseAlternative } from '../vocabulary/names';
import { inQuotes, notANumber } from './cell-problems';
import { type NumberStyle, parseLimit, parseNumber, splitList } from './numbers';

/** The columns `from` ≤ column < `to`. */
export type ColumnRange = readonly [from: number, to: number];

export const DETAIL_ROLES = ['sampleSize', 'alternative', 'p', 'effect'] as const;

export type DetailRole = (typeof DETAIL_ROLES)[number];

/** `list` is a column whose every cell holds a whole null. */
export type Roles = Partial<Record<'id' | 'observed' | 'list' | DetailRole, number>>;

/** What each column of a table with one row per test holds. */
export interface RowPlan extends Roles {
  readonly width: number;
  readonly header?: readonly string[];
  /** The null's columns, in order. */
  readonly runs: readonly ColumnRange[];
  /** The null is all that follows the first `width` cells, however many that is. */
  readonly isOpenEnded?: boolean;
}

export type Draft = { -readonly [Key in keyof InputTest]: InputTest[Key] };

export const runLength = (runs: readonly ColumnRange[]): number =>
  runs.reduce((total, [from, to]) => total + to - from, 0);

export function toRuns(columns: Iterable<number>): ColumnRange[] {
  const runs: [number, number][] = [];
  for (const column of columns) {
    const last = runs.at(-1);
    if (last?.[1] === column) last[1]++;
    else runs.push([column, column + 1]);
  }
  return runs;
}

export interface NamedCell {
  /** NaN for a missing value, and nothing for a word. */
  readonly value: number | undefined;
  readonly text: string;
  /** The name of its column. */
  readonly name: string;
  readonly span?: Span;
}

/** A cell's p-value, where it holds one. `<0.001` counts. */
function readReported(cell: NamedCell, style: NumberStyle): ReportedP | undefined {
  const limit = cell.value === undefined ? parseLimit(cell.text, (text) => parseNumber(text, style)) : undefined;
  const value = limit ?? cell.value ?? NaN;
  if (!(value >= 0 && value <= 1)) return undefined;
  const { name: column, span } = cell;
  return limit === undefined ? { value, column, span } : { value, column, span, kind: 'below' };
}

/** Sets what a cell says about its test, and returns the cause if that makes the test unusable. */
export function readDetail(
  test: Partial<Draft>,
  role: DetailRole,
  cell: NamedCell,
  style: NumberStyle,
): string | undefined {
  const { value, text } = cell;
  if (Number.isNaN(value)) return undefined;
  if (role === 'p') test.reported = readReported(cell, style);
  else if (role === 'effect') test.effect = value;
  else if (role === 'alternative') {
    test.alternative = parseAlternative(text);
    if (!test.alternative) return `${inQuotes(text)} is none of two-sided, greater and less`;
  } else if (value !== undefined && value >= 1 && value < Infinity) test.sampleSize = value;
  else return `${inQuotes(text)} is not a sample size`;
  return undefined;
}

/** Sets a test's null from a cell that lists it, and returns the cause if that fails. */
export function readListCell(test: Draft, text: string, style: NumberStyle): string | undefined {
  const items = splitList(text, style);
  const values = items.map((item) => parseNumber(item, style));
  test.permuted = Float64Array.from(values, (value) => value ?? NaN);
  return values.includes(undefined) ? notANumber(items[values.indexOf(undefined)]) : undefined;
}

export const NO_VALUES = new Float64Array(0);
