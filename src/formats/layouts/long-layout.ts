import type { ReadOptions, TestProblem } from '../dataset';
import { IncompleteError } from '../errors';
import { assertWithin, LIMITS } from '../limits';
import { cellProblem, CUT_SHORT, doubtsAboutEnd, notANumber, wrongCount } from '../text/problems';
import { isUnterminated, type Row } from '../text/row';
import { DETAIL_ROLES, type Draft, readDetail, type Roles } from '../text/row-reader';
import type { Table } from '../text/table';
import type { OwnColumns } from './columns';
import { raggedLanes, sharedFloats } from './dense-matrix';
import type { Halves } from './halves';
import { FEWEST_PERMUTATIONS } from './lone-matrix';
import { findColumn, isNullName, observedRank, seriesKind, seriesOf } from './names';

/** A row a value. `observed` is a column that repeats the observed value, where no row is marked as holding it. */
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
const NOT_PERMUTED = 2 ** 31;

/** Also true for `TRUE`, in a column such as `is_observed`. */
const marksObserved = (cell: string): boolean => observedRank(cell) > 1;

function rowsPerName(table: Table, column: number | undefined): number {
  return column === undefined ? table.rowCount : table.rowCount / new Set(table.cells(0, SAMPLED_ROWS, [column]).flat()).size;
}

/** Names, permutation numbers from 0, and values. */
function planHeaderless(table: Table, own: OwnColumns, options: ReadOptions): LongPlan | undefined {
  if (table.width !== 3) return undefined;
  const marks = table.sample.map(([, mark]) => mark);
  const isNumbered = marks.every((mark) => /^\d+$/.test(mark) || marksObserved(mark)) && (marks[0] === '0' || marksObserved(marks[0]));
  const isLong = options.layout === 'long' || (own.isText(0) && isNumbered && rowsPerName(table, 0) >= FEWEST_PERMUTATIONS);
  return isLong ? { id: 0, marks: [1], counter: 1, value: 2 } : undefined;
}

/** Under a name such as `type`, any marks will do. Under another, as `melt` and `pivot_longer` give, the word `observed` must occur. */
function holdsMarks(table: Table, column: number, name: string, hasNames: boolean): boolean {
  const cells = [...table.sample.map((row) => row[column]), table.cells(table.rowCount - 1, table.rowCount, [column])[0][0]];
  const isMark = (cell: string): boolean => marksObserved(cell) || isNullName(cell) || /^false$/i.test(cell);
  if ((MARK_NAME.test(name) || observedRank(name) === 3) && cells.slice(0, -1).every(isMark)) return true;
  // Where the tests are columns, the word labels one row and no other column holds names.
  return hasNames && cells.some((cell) => observedRank(cell) === 3)
    && cells.every((cell) => isMark(cell) || seriesKind(seriesOf(cell)) === 'counter');
}

export function planLong(table: Table, own: OwnColumns, options: ReadOptions): LongPlan | undefined {
  const { header } = table;
  if (table.width > MOST_COLUMNS || (options.layout && options.layout !== 'long')) return undefined;
  if (!header) return planHeaderless(table, own, options);
  const isWhole = (column: number): boolean => table.sample.every((row) => Number.isInteger(table.number(row[column]) || 0));
  const counter = [findColumn(header, 'permutation')].find((column) => column !== undefined && isWhole(column));
  const names = [...own.textColumns, findColumn(header, 'id') ?? []].flat();
  const flags = [...header.keys()]
    .filter((column) => column !== counter && holdsMarks(table, column, header[column], names.some((other) => other !== column)));
  const marks = [...flags, ...(counter === undefined ? [] : [counter])];
  const numbers = own.numberColumns.filter((column) => !marks.includes(column));
  const observed = numbers.find((column) => observedRank(header[column]) === 3);
  const permuted = numbers.find((column) => isNullName(header[column]) && !/\d$|s$/.test(header[column].replace(/stats$/i, '')));
  if (marks.length === 0 && (observed === undefined || permuted === undefined)) return undefined;

  const others = numbers.filter((column) => column !== observed);
  const named = others.filter((column) => observedRank(header[column]) > 0);
  // Many columns beside a permutation number are tests, not annotations.
  if (permuted === undefined && named.length === 0 && others.length !== 1 && options.layout !== 'long') return undefined;
  const id =
    [findColumn(header, 'id'), ...own.textColumns].find((column) => column !== undefined && !marks.includes(column) && header[column] !== '');
  if (id === undefined && permuted === undefined && others.length > 1 && options.layout !== 'long') return undefined;
  const rank = Math.max(0, ...named.map((column) => observedRank(header[column])));
  const candidates = rank > 0 ? named.filter((column) => observedRank(header[column]) === rank) : others;
  const roles = own.roles(options);
  // A table of p-values may also list each name a few times, once for each replicate.
  const fewestRows = options.layout === 'long' ? 0 : roles.p === undefined ? 2 : FEWEST_PERMUTATIONS;
  if (candidates.length === 0 || rowsPerName(table, id) < fewestRows) return undefined;
  return { ...roles, id, observed, marks, counter, value: permuted ?? own.pickObserved(candidates, options.observedName) };
}

interface LongTest {
  readonly details: Partial<Draft>;
  readonly firstRow: number;
  /** The rows that are marked `observed`, and those numbered 0. */
  readonly marked: number[];
  readonly zeros: number[];
  count: number;
  /** Rows numbered as permutation 1. */
  firsts: number;
}

/** Sorts the rows into tests in one pass. They may come in any order. */
class Collector {
  readonly ids = new Map<string, number>();
  readonly tests: LongTest[] = [];
  readonly testOf: Uint32Array;
  readonly values: Float64Array;
  readonly repeated: number[] = [];

  /** Some name has several observed values, or several nulls. */
  hasClash = false;

  /** A test is named by its cells in the columns `keys`. */
  constructor(private readonly table: Table, private readonly plan: LongPlan, private readonly keys: readonly number[]) {
    this.testOf = new Uint32Array(table.rowCount);
    this.values = new Float64Array(table.rowCount);
    table.forEachRow(0, table.rowCount, (row, index) => this.add(row, index));
  }

  private add(row: Row, index: number): void {
    const { table, plan, keys } = this;
    if (row.count < table.width && isUnterminated(table.rows, index)) {
      throw new IncompleteError(this.problem(row, row.count, CUT_SHORT).message);
    }
    const id = keys.length === 1 ? row.text(keys[0]) : keys.map((column) => row.text(column)).join(' / ');
    const number = (this.testOf[index] = this.ids.get(id) ?? this.begin(id, row, index));
    const test = this.tests[number];
    const value = row.number(plan.value);
    this.values[index] = value ?? NaN;
    test.count++;
    if (row.count < table.width || row.text(table.width) !== '') {
      test.details.problem ??= this.problem(row, Math.min(row.count, table.width), wrongCount(row.count, table.width));
    } else if (value === undefined) test.details.problem ??= this.problem(row, plan.value, notANumber(row.text(plan.value)));

    if (plan.observed !== undefined) {
      const observed = row.number(plan.observed) ?? NaN;
      if (Number.isNaN(this.repeated[number] ?? NaN)) this.repeated[number] = observed;
      else if (!Number.isNaN(observed) && observed !== this.repeated[number]) {
        this.hasClash = true;
        test.details.problem ??= this.problem(row, plan.observed, 'the observed value differs from that in the test’s earlier rows');
      }
    } else if (plan.marks.some((column) => row.number(column) === undefined && marksObserved(row.text(column)))) {
      test.marked.push(index);
    } else if (plan.marks.some((column) => row.number(column) === 0)) test.zeros.push(index);
    if (plan.counter !== undefined && row.number(plan.counter) === 1 && test.marked.at(-1) !== index) test.firsts++;
    this.hasClash ||= (test.marked.length || test.zeros.length) > 1 || test.firsts > 1;
  }

  private begin(id: string, row: Row, firstRow: number): number {
    const { table, plan } = this;
    assertWithin(table.name, this.tests.length + 1, LIMITS.tests, 'tests');
    const details: Partial<Draft> = { span: row.span(plan.id ?? plan.value) };
    for (const role of DETAIL_ROLES) {
      const column = plan[role];
      if (column === undefined) continue;
      const cause =
        readDetail(details, role, { text: row.text(column), name: table.header?.[column] ?? '', span: row.span(column) }, table.rows.dialect);
      if (cause !== undefined) details.problem ??= this.problem(row, column, cause);
    }
    this.ids.set(id, this.tests.length);
    return this.tests.push({ details, firstRow, marked: [], zeros: [], count: 0, firsts: 0 }) - 1;
  }

  private problem(row: Row, column: number, cause: string): TestProblem {
    const { name, header } = this.table;
    return cellProblem({ file: name, line: row.line, column, name: header?.[column], span: row.span(Math.min(column, row.count - 1)) }, cause);
  }
}

/** Takes each test's observed row out of its null. Returns nothing if no test has one. */
function takeObserved(table: Table, { tests, testOf, values }: Collector, zerosCount: boolean): Float64Array | undefined {
  const key = tests.some(({ marked }) => marked.length > 0) || !zerosCount ? 'marked' : 'zeros';
  if (tests.every((test) => test[key].length === 0)) return undefined;
  return Float64Array.from(tests, (test) => {
    const rows = test[key];
    const cause = rows.length === 0 ? 'this test has no observed row (permutation 0 or “observed”)' : 'this test has a second observed row';
    if (rows.length !== 1) {
      const line = table.lineOf(rows[1] ?? test.firstRow);
      test.details.problem ??= { message: `${table.name}, line ${line + 1}: ${cause}.`, span: test.details.span };
    }
    for (const row of rows) testOf[row] += NOT_PERMUTED;
    test.count -= rows.length;
    test.details.observedRemoved = key === 'zeros';
    return rows.length === 1 ? values[rows[0]] : NaN;
  });
}

/** Where a name alone is not one test, as with a gene in several cell types, the other columns of text may tell the tests apart. */
function collect(table: Table, own: OwnColumns, plan: LongPlan): Collector {
  const keys = plan.id === undefined ? [] : [plan.id];
  const byName = new Collector(table, plan, keys);
  const taken = [...keys, ...plan.marks, plan.alternative, plan.p];
  const others = own.textColumns.filter((column) => !taken.includes(column) && own.nameOf(column) !== '');
  if (!byName.hasClash || others.length === 0) return byName;
  const byAll = new Collector(table, plan, [...keys, ...others]);
  return byAll.hasClash || table.rowCount < FEWEST_PERMUTATIONS * byAll.tests.length ? byName : byAll;
}

/** Without a column of names there is one test, after which its values' column may be named. */
const nameOfOnlyTest = (column: string): string[] | undefined => (observedRank(column) > 0 || isNullName(column) ? undefined : [column]);

/** `isNullOnly`: the observed values come from another file, so permutation 0 is not taken for them. */
export function readLongLayout(table: Table, own: OwnColumns, plan: LongPlan, isNullOnly: boolean): Halves {
  const collector = collect(table, own, plan);
  const { tests, testOf } = collector;
  const observed = plan.observed === undefined ? takeObserved(table, collector, !isNullOnly) : Float64Array.from(collector.repeated);

  const offsets = new Float64Array(tests.length + 1);
  tests.forEach(({ count }, test) => (offsets[test + 1] = offsets[test] + count));
  const values = sharedFloats(offsets[tests.length]);
  const next = offsets.slice();
  testOf.forEach((test, row) => {
    if (test < NOT_PERMUTED) values[next[test]++] = collector.values[row];
  });
  const problems = new Map(tests.flatMap(({ details: { problem } }, test) => (problem ? [[test, problem] as const] : [])));
  const lanes = raggedLanes({ kind: 'ragged', values, offsets, problems });

  const file = table.name;
  const names = plan.id === undefined ? nameOfOnlyTest(own.nameOf(plan.value)) : [...collector.ids.keys()];
  const testAt = (line: number): number | undefined =>
    (table.lineOf(table.rowAtLine(line)) === line ? testOf[table.rowAtLine(line)] % NOT_PERMUTED : undefined);
  const columns = own.columns.filter((column) => column !== plan.value && !plan.marks.includes(column));
  const [first, last] = [tests[0].count, tests[tests.length - 1].count];
  const looksCut = last < first && tests.slice(0, -1).every(({ count }) => count === first);
  return {
    format: table.format,
    layout: 'long, a row a value',
    observed: observed && {
      file, values: observed, names, testAt,
      details: tests.map(({ details }) => details),
      ownColumns: columns.map((column) => own.nameOf(column)),
      effectColumn: plan.effect === undefined ? undefined : own.nameOf(plan.effect),
      ownCells: (from, to) => tests.slice(from, to).flatMap(({ firstRow }) => table.cells(firstRow, firstRow + 1, columns)),
    },
    nulls: {
      file, rows: tests.length, columns: Math.ceil(values.length / tests.length), rowNames: names, testsIn: 'rows',
      lanes: () => lanes,
      spans: () => tests.map(({ details }) => details.span),
      locator: () => ({ testAt }),
    },
    info: {
      warnings: [
        ...doubtsAboutEnd(table.rows, table.width),
        ...(tests.some(({ firsts }) => firsts > 1) ? [`${file}: permutation 1 occurs more than once under one name. Those rows were pooled into one null.`] : []),
        ...(looksCut ? [`The last test has ${last} permuted values and all others have ${first}. Check that the file is complete.`] : []),
      ],
    },
  };
}
