import type { Table } from '../../decode/table';
import { countFound, findNames } from './name-index';

/** In a long table, and in the matrix that it becomes. Both are held in memory. */
export const MOST_LONG_CELLS = 100_000_000;
const MOST_PARTS_OF_A_NAME = 8;

export interface LongColumn {
  readonly place: number;
  readonly isWorded: boolean;
  /** Its numbers, or a code for each word. */
  readonly values: Float64Array;
}

/** The rows of a table, in groups that agree in some columns. */
export interface Grouping {
  readonly columns: readonly LongColumn[];
  readonly groupOf: Int32Array;
  readonly firstRows: readonly number[];
}

interface Crossing {
  readonly keys: readonly [Grouping, Grouping];
  /** The share of the table's rows that have a cell to themselves. */
  readonly distinct: number;
  readonly cells: number;
}

/** Nothing unless the groups have two rows on average. */
function groupBy(columns: readonly LongColumn[], values: Float64Array): Grouping[] {
  const [groups, groupOf] = [new Map<number, number>(), new Int32Array(values.length)];
  const firstRows: number[] = [];
  for (let row = 0; row < values.length; row++) {
    groupOf[row] = groups.get(values[row]) ?? firstRows.length;
    if (groupOf[row] === firstRows.length) groups.set(values[row], firstRows.push(row) - 1);
    if (2 * firstRows.length > values.length) return [];
  }
  return firstRows.length > 1 ? [{ columns, groupOf, firstRows }] : [];
}

const groupByBoth = (a: Grouping, b: Grouping): Grouping[] =>
  groupBy(
    [...a.columns, ...b.columns],
    Float64Array.from(a.groupOf, (group, row) => group * b.firstRows.length + b.groupOf[row]),
  );

export const isConstantIn = ({ groupOf, firstRows }: Grouping, values: Float64Array | Int32Array): boolean =>
  values.every((value, row) => Object.is(value, values[firstRows[groupOf[row]]]));

/** What these columns hold in each group. */
export function textsIn(table: Table, { firstRows }: Grouping, columns: readonly LongColumn[]): string[] {
  const places = columns.map(({ place }) => place);
  return firstRows.map((row) => table.cells(row, row + 1, places)[0].join(' '));
}

function cross(a: Grouping, b: Grouping, fewestCells: number): Crossing[] {
  const cells = a.firstRows.length * b.firstRows.length;
  if (a === b || cells < fewestCells || cells > MOST_LONG_CELLS) return [];
  const seen = new Uint8Array(cells);
  let count = 0;
  a.groupOf.forEach((group, row) => {
    const cell = group * b.firstRows.length + b.groupOf[row];
    count += 1 - seen[cell];
    seen[cell] = 1;
  });
  return [{ keys: [a, b], distinct: count / a.groupOf.length, cells }];
}

const isWorded = ({ columns }: Grouping): boolean => columns.every((column) => column.isWorded);

/** The two keys that tell a long table's rows apart, with the features first if the tests name them. */
export function findKeys(
  table: Table,
  columns: readonly LongColumn[],
  ids: readonly string[],
): Crossing['keys'] | undefined {
  const { rowCount } = table;
  const keys = columns.flatMap((column) => groupBy([column], column.values));
  const found = keys.map((key) => countFound(findNames(ids, textsIn(table, key, key.columns))));
  const tested = keys.find((_, at) => found[at] === Math.max(...found) && 2 * found[at] > ids.length);
  // Genes that share a symbol differ in their id.
  const features = keys.filter(
    (key) => !tested || (isConstantIn(key, tested.groupOf) && key.firstRows.length < 2 * tested.firstRows.length),
  );
  // Counts also tell rows apart, but they fill little of a grid.
  const isDense = ({ cells }: Crossing): boolean => cells <= 2 * rowCount;
  const isNamed = ({ keys: [a, b] }: Crossing): boolean => (a === tested || isWorded(a)) && isWorded(b);
  const best = (all: readonly Crossing[]): Crossing | undefined =>
    all
      .filter((crossing) => crossing.distinct > 0.9 && (isDense(crossing) || isNamed(crossing)))
      .sort((a, b) => b.distinct - a.distinct || a.cells - b.cells || Number(isNamed(b)) - Number(isNamed(a)))
      .at(0);
  const single = best(features.flatMap((feature) => keys.flatMap((key) => cross(feature, key, 0.9 * rowCount))));
  if (single || !tested) return single?.keys;
  // A sample may take two columns to name, such as subject and visit.
  const parts = keys.filter((key) => !isConstantIn(tested, key.groupOf)).slice(0, MOST_PARTS_OF_A_NAME);
  const pairs = parts.flatMap((a, at) => parts.slice(at + 1).flatMap((b) => groupByBoth(a, b)));
  const paired = best(pairs.flatMap((pair) => cross(tested, pair, 0.9 * rowCount)).filter(isDense));
  if (paired || table.width - columns.filter((column) => column.isWorded).length > 2) return paired?.keys;
  // With so few numbers it is no matrix either, and its repeated cells are what to report.
  return parts
    .filter(isWorded)
    .flatMap((key) => cross(tested, key, 0))
    .sort((a, b) => b.distinct - a.distinct)
    .at(0)?.keys;
}
