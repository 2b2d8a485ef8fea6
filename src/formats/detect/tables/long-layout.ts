import { CUT_SHORT, notANumber, wrongCount } from '../../decode/cell-problems';
import { type Matrix, raggedSlices, sharedFloats } from '../../decode/matrix';
import { DETAIL_ROLES, type Draft, readDetail } from '../../decode/row-plan';
import type { Row, Table } from '../../decode/table';
import { IncompleteError } from '../../errors';
import { assertRoom, assertWithin, LIMITS } from '../../limits';
import { isNullName, observedRank, SHORTEST_UNNAMED_NULL } from '../../vocabulary/names';
import { listedTests, type Parts } from '../parts';
import type { OwnColumns } from './columns';
import { type LongPlan, marksObserved } from './long-plan';

const NOT_PERMUTED = 2 ** 31;
const TESTS_PER_CHECK = 2 ** 13;
/** What a test adds to the heap after it has been collected. */
const LATER_BYTES_PER_TEST = 64;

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
  constructor(
    private readonly table: Table,
    private readonly plan: LongPlan,
    private readonly keys: readonly number[],
  ) {
    this.testOf = new Uint32Array(table.rowCount);
    this.values = new Float64Array(table.rowCount);
    table.forEachRow(0, table.rowCount, (row, index) => this.add(row, index));
  }

  private add(row: Row, index: number): void {
    const { table, plan, keys } = this;
    if (row.count < table.width && table.isUnterminated(index))
      throw table.error(row, row.count, CUT_SHORT, IncompleteError);
    const id = keys.length === 1 ? row.text(keys[0]) : keys.map((column) => row.text(column)).join(' / ');
    const number = (this.testOf[index] = this.ids.get(id) ?? this.begin(id, row, index));
    const test = this.tests[number];
    const value = row.number(plan.value);
    this.values[index] = value ?? NaN;
    test.count++;
    if (row.count < table.width || row.text(table.width) !== '') {
      test.details.problem ??= table.problem(row, Math.min(row.count, table.width), wrongCount(row.count, table.width));
    } else if (value === undefined)
      test.details.problem ??= table.problem(row, plan.value, notANumber(row.text(plan.value)));

    if (plan.observed !== undefined) {
      const observed = row.number(plan.observed) ?? NaN;
      if (Number.isNaN(this.repeated[number] ?? NaN)) this.repeated[number] = observed;
      else if (!Number.isNaN(observed) && observed !== this.repeated[number]) {
        this.hasClash = true;
        test.details.problem ??= table.problem(
          row,
          plan.observed,
          'the observed value differs from that in the test’s earlier rows',
        );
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
    if ((this.tests.length + 1) % TESTS_PER_CHECK === 0)
      assertRoom(table.name, this.tests.length * LATER_BYTES_PER_TEST, 'tests');
    const details: Partial<Draft> = { span: row.span(plan.id ?? plan.value) };
    for (const role of DETAIL_ROLES) {
      const column = plan[role];
      if (column === undefined) continue;
      const cause = readDetail(details, role, table.namedCell(row, column), table.numberStyle);
      if (cause !== undefined) details.problem ??= table.problem(row, column, cause);
    }
    this.ids.set(id, this.tests.length);
    return this.tests.push({ details, firstRow, marked: [], zeros: [], count: 0, firsts: 0 }) - 1;
  }
}

/** Takes each test's observed row out of its null. Returns nothing if no test has one. */
function takeObserved(
  table: Table,
  { tests, testOf, values }: Collector,
  zerosCount: boolean,
): Float64Array | undefined {
  const key = tests.some(({ marked }) => marked.length > 0) || !zerosCount ? 'marked' : 'zeros';
  if (tests.every((test) => test[key].length === 0)) return undefined;
  return Float64Array.from(tests, (test) => {
    const rows = test[key];
    const cause =
      rows.length === 0
        ? 'this test has no observed row (permutation 0 or “observed”)'
        : 'this test has a second observed row';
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
  return byAll.hasClash || table.rowCount < SHORTEST_UNNAMED_NULL * byAll.tests.length ? byName : byAll;
}

/** Without a column of names there is one test, after which its values' column may be named. */
const nameOfOnlyTest = (column: string): string[] | undefined =>
  observedRank(column) > 0 || isNullName(column) ? undefined : [column];

/** `isNullOnly`: the observed values come from another file, so permutation 0 is not taken for them. */
export function readLongLayout(table: Table, own: OwnColumns, plan: LongPlan, isNullOnly: boolean): Parts {
  const collector = collect(table, own, plan);
  const { tests, testOf } = collector;
  const observed =
    plan.observed === undefined ? takeObserved(table, collector, !isNullOnly) : Float64Array.from(collector.repeated);

  const offsets = new Float64Array(tests.length + 1);
  tests.forEach(({ count }, test) => (offsets[test + 1] = offsets[test] + count));
  const values = sharedFloats(offsets[tests.length]);
  const next = offsets.slice();
  testOf.forEach((test, row) => {
    if (test < NOT_PERMUTED) values[next[test]++] = collector.values[row];
  });
  const problems = new Map(
    tests.flatMap(({ details: { problem } }, test) => (problem ? [[test, problem] as const] : [])),
  );
  const slices = raggedSlices({ kind: 'ragged', values, offsets, problems });

  const file = table.name;
  const names = plan.id === undefined ? nameOfOnlyTest(own.nameOf(plan.value)) : [...collector.ids.keys()];
  const testAt = (line: number): number | undefined =>
    table.rowAtLine(line) < table.rowCount && table.lineOf(table.rowAtLine(line)) === line
      ? testOf[table.rowAtLine(line)] % NOT_PERMUTED
      : undefined;
  const columns = own.columns.filter((column) => column !== plan.value && !plan.marks.includes(column));
  const [first, last] = [tests[0].count, tests[tests.length - 1].count];
  const looksCut = last < first && tests.slice(0, -1).every(({ count }) => count === first);
  const matrix: Matrix = {
    file,
    rows: tests.length,
    columns: Math.ceil(values.length / tests.length),
    rowNames: names,
    testsIn: 'rows',
    slices: () => slices,
    spans: () => tests.map(({ details }) => details.span),
    locator: () => ({ testAt }),
  };
  return {
    format: table.format,
    tests: observed && {
      ...listedTests(file, { values: observed, names, details: tests.map(({ details }) => details) }),
      testAt,
      ownColumns: columns.map((column) => own.nameOf(column)),
      effectColumn: table.header?.[plan.effect ?? -1],
      reportedColumn: table.header?.[plan.p ?? -1],
      ownCells: (from, to) =>
        tests.slice(from, to).flatMap(({ firstRow }) => table.cells(firstRow, firstRow + 1, columns)),
    },
    nulls: [{ matrix, layout: 'long, each row is one value' }],
    info: {
      warnings: [
        ...table.doubtsAboutEnd(),
        ...(tests.some(({ firsts }) => firsts > 1)
          ? [`${file}: permutation 1 occurs more than once under one name. Those rows were pooled into one null.`]
          : []),
        ...(looksCut
          ? [`The last test has ${last} permuted values and all others have ${first}. Check that the file is complete.`]
          : []),
      ],
    },
  };
}
