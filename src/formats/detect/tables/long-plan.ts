import type { ReadOptions } from '../../dataset';
import type { Roles } from '../../decode/row-plan';
import type { Table } from '../../decode/table';
import { InputError } from '../../errors';
import {
  findColumn,
  isNullName,
  observedRank,
  seriesKind,
  seriesOf,
  SHORTEST_UNNAMED_NULL,
} from '../../vocabulary/names';
import { askForName } from '../questions';
import type { OwnColumns } from './columns';

/** One row per value. `observed` is a column that repeats the observed value, where no row is marked as holding it. */
export interface LongPlan extends Roles {
  readonly value: number;
  /** Permutation numbers, or words such as `observed` and `permuted`. */
  readonly marks: readonly number[];
  /** The one of them that numbers the permutations. */
  readonly counter?: number;
}

const MARK_NAME = /^(?:type|kind|source|label|set|is_?obs(?:erved)?)$/i;
const MOST_COLUMNS = 50;
const SAMPLED_ROWS = 100_000;

/** Also true for `TRUE`, in a column such as `is_observed`. */
export const marksObserved = (cell: string): boolean => observedRank(cell) > 1;

function rowsPerName(table: Table, column: number | undefined): number {
  return column === undefined
    ? table.rowCount
    : table.rowCount / new Set(table.cells(0, SAMPLED_ROWS, [column]).flat()).size;
}

/** Names, permutation numbers from 0, and values. */
function planHeaderless(table: Table, own: OwnColumns, options: ReadOptions): LongPlan | undefined {
  if (table.width !== 3) return undefined;
  const marks = table.sample.map(([, mark]) => mark);
  const isNumbered =
    marks.every((mark) => /^\d+$/.test(mark) || marksObserved(mark)) && (marks[0] === '0' || marksObserved(marks[0]));
  const isLong =
    options.layout === 'long' || (own.isText(0) && isNumbered && rowsPerName(table, 0) >= SHORTEST_UNNAMED_NULL);
  return isLong ? { id: 0, marks: [1], counter: 1, value: 2 } : undefined;
}

/** Under a name such as `type`, any marks will do. Under another, as `melt` and `pivot_longer` give, the word `observed` must occur. */
function holdsMarks(table: Table, column: number, name: string, hasNames: boolean): boolean {
  const cells = [
    ...table.sample.map((row) => row[column]),
    table.cells(table.rowCount - 1, table.rowCount, [column])[0][0],
  ];
  const isMark = (cell: string): boolean => marksObserved(cell) || isNullName(cell) || /^false$/i.test(cell);
  if ((MARK_NAME.test(name) || observedRank(name) === 3) && cells.slice(0, -1).every(isMark)) return true;
  // Where the tests are columns, the word labels one row and no other column holds names.
  return (
    hasNames &&
    cells.some((cell) => observedRank(cell) === 3) &&
    cells.every((cell) => isMark(cell) || seriesKind(seriesOf(cell)) === 'counter')
  );
}

export function planLong(table: Table, own: OwnColumns, options: ReadOptions): LongPlan | undefined {
  const { header } = table;
  if (table.width > MOST_COLUMNS || (options.layout && options.layout !== 'long')) return undefined;
  if (!header) return planHeaderless(table, own, options);
  const isWhole = (column: number): boolean =>
    table.sample.every((row) => Number.isInteger(table.number(row[column]) || 0));
  const counter = [findColumn(header, 'permutation')].find((column) => column !== undefined && isWhole(column));
  const names = [...own.textColumns, findColumn(header, 'id') ?? []].flat();
  const flags = [...header.keys()].filter(
    (column) =>
      column !== counter &&
      holdsMarks(
        table,
        column,
        header[column],
        names.some((other) => other !== column),
      ),
  );
  const marks = [...flags, ...(counter === undefined ? [] : [counter])];
  const numbers = own.numberColumns.filter((column) => !marks.includes(column));
  const observed = numbers.find((column) => observedRank(header[column]) === 3);
  const permuted = numbers.find(
    (column) => isNullName(header[column]) && !/\d$|s$/.test(header[column].replace(/stats$/i, '')),
  );
  if (marks.length === 0 && (observed === undefined || permuted === undefined)) return undefined;

  const others = numbers.filter((column) => column !== observed);
  const named = others.filter((column) => observedRank(header[column]) > 0);
  // Many columns beside a permutation number are tests, not annotations.
  if (permuted === undefined && named.length === 0 && others.length !== 1 && options.layout !== 'long')
    return undefined;
  const id = [findColumn(header, 'id'), ...own.textColumns].find(
    (column) => column !== undefined && !marks.includes(column) && header[column] !== '',
  );
  if (id === undefined && permuted === undefined && others.length > 1 && options.layout !== 'long') return undefined;
  const rank = Math.max(0, ...named.map((column) => observedRank(header[column])));
  const candidates = rank > 0 ? named.filter((column) => observedRank(header[column]) === rank) : others;
  const roles = own.roles(options);
  // A table of p-values may also list each name a few times, once for each replicate.
  const fewestRows = options.layout === 'long' ? 0 : roles.p === undefined ? 2 : SHORTEST_UNNAMED_NULL;
  if (candidates.length === 0 || rowsPerName(table, id) < fewestRows) return undefined;
  return {
    ...roles,
    id,
    observed,
    marks,
    counter,
    value: permuted ?? own.pickObserved(candidates, options.nullName ?? options.observedName),
  };
}

/** A null that is a results table written once for each permutation, one below the other, with nothing that numbers them. */
export function planStacked(table: Table, own: OwnColumns, options: ReadOptions): LongPlan | undefined {
  const { id } = table.header && table.width <= MOST_COLUMNS && !options.layout ? own.roles({}) : {};
  if (id === undefined || own.statisticColumns.length === 0) return undefined;
  const names = new Set(table.cells(0, SAMPLED_ROWS, [id]).flat()).size;
  // One label throughout, such as `permuted`, heads one row per permutation instead.
  if (names < 2 || table.rowCount < SHORTEST_UNNAMED_NULL * names) return undefined;
  const { columns } = own.namedObserved;
  const candidates = columns.length > 0 ? columns : own.statisticColumns;
  const chosen = own.find(options.nullName ?? options.observedName ?? '');
  if (options.nullName !== undefined && chosen === undefined)
    throw new InputError(`${table.name} has no column named “${options.nullName}”.`);
  if (!own.numberColumns.includes(chosen ?? -1) && candidates.length > 1) {
    const prompt = `The ${names} tests repeat down the rows. Which column holds their permuted statistics?`;
    throw askForName(
      table,
      'nullName',
      prompt,
      candidates.map((column) => own.nameOf(column)),
    );
  }
  return { id, marks: [], value: own.numberColumns.find((column) => column === chosen) ?? candidates[0] };
}
