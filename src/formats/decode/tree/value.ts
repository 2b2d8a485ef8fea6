import type { Span } from '../../dataset';
import type { NumberRun } from '../stored-numbers';

/** What R, NumPy, MATLAB, Parquet and JSON files all decode to, so that one search finds the study in any of them. */
export type Value = NumberArray | Cells | List | Unreadable;

export type Cell = number | string | null;

export interface Entry {
  /** Empty for an element that has only a position. */
  readonly name: string;
  readonly value: Value;
  readonly span?: Span;
}

/** A word where a number belongs. It is stored as NaN. */
export interface WordFault {
  readonly index: number;
  readonly text: string;
  readonly span?: Span;
}

interface Annotated {
  /** R's attributes, such as `class`. */
  readonly attributes?: readonly Entry[];
}

export interface NumberArray extends Annotated {
  readonly kind: 'numbers';
  readonly shape: readonly number[];
  readonly run: NumberRun;
  /** The first index varies fastest, as in R and MATLAB. */
  readonly columnMajor?: boolean;
  readonly logical?: boolean;
  /** Names along each dimension. */
  readonly labels?: readonly (readonly string[] | undefined)[];
  readonly faults?: readonly WordFault[];
  /** Finds the place of each number of a vector, or each row of a matrix. Only the few arrays that get lenses need it. */
  readonly origin?: { locate(): Places };
}

/** Spans as triples of line, start and end, which take a fraction of the room of objects. A line of -1 stands for none. */
export type Places = readonly number[];

/** A vector of words, or a scalar, held in memory. */
export interface Cells extends Annotated {
  readonly kind: 'cells';
  readonly cells: readonly Cell[];
  readonly labels?: readonly (readonly string[] | undefined)[];
  readonly places?: Places;
}

export interface List extends Annotated {
  readonly kind: 'list';
  readonly entries: readonly Entry[];
  /** Present where the entries are the columns of a table. */
  readonly rows?: Rows;
  /** The list is one object with a meaning of its own, and never a record of a table. */
  readonly isObject?: boolean;
}

export interface Rows {
  readonly count: number;
  readonly names?: readonly string[];
  readonly places?: Places;
}

export interface Unreadable extends Annotated {
  readonly kind: 'unreadable';
  /** Follows the value's name in a message, where the user may have meant it to be read. */
  readonly reason?: string;
}

export const SKIPPED: Unreadable = { kind: 'unreadable' };

export const countOfShape = (shape: readonly number[]): number => shape.reduce((total, size) => total * size, 1);

export const valueNamed = (entries: readonly Entry[] | undefined, name: string): Value | undefined =>
  entries?.find((entry) => entry.name === name)?.value;

export const wordsOf = (value: Value | undefined): string[] | undefined =>
  value?.kind === 'cells' ? value.cells.map((cell) => String(cell ?? 'NA')) : undefined;

export const hasClass = (value: Value, name: string): boolean =>
  wordsOf(valueNamed(value.attributes, 'class'))?.includes(name) ?? false;

export function spanAt(places: Places | undefined, index: number): Span | undefined {
  if (!places || !(places[3 * index] >= 0)) return undefined;
  return { line: places[3 * index], start: places[3 * index + 1], end: places[3 * index + 2] };
}

export function addPlace(places: number[], span: Span | undefined): void {
  places.push(span?.line ?? -1, span?.start ?? 0, span?.end ?? 0);
}

/** A whole file's values. */
export interface Tree {
  readonly format: string;
  readonly root: Value;
  /** The editor may have taken the file up unasked, which it never does with a binary one. */
  readonly isText?: boolean;
  readonly warnings?: readonly string[];
}
