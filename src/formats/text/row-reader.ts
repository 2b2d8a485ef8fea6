import type { ReportedP, Span, TestProblem, TestReader, TestRecord } from '../dataset';
import type { Recipe } from '../layouts/halves';
import { defaultName, parseAlternative } from '../layouts/names';
import type { Dialect } from './cursor';
import { parseLimit, parseNumber, splitList } from './numbers';
import { cellProblem, CUT_SHORT, notANumber, quoted, wrongCount } from './problems';
import { describeRows, forEachRow, isUnterminated, type Row, type RowSource, type RowSourceRecipe } from './row';

/** The columns `from` ≤ column < `to`. */
export type Run = readonly [from: number, to: number];

export const DETAIL_ROLES = ['sampleSize', 'alternative', 'p', 'effect'] as const;
type DetailRole = (typeof DETAIL_ROLES)[number];
/** `list` is a column whose every cell holds a whole null. */
export type Roles = Partial<Record<'id' | 'observed' | 'list' | DetailRole, number>>;

/** What each column of a table with a row a test holds. */
export interface RowPlan extends Roles {
  readonly width: number;
  readonly header?: readonly string[];
  /** The null's columns, in order. */
  readonly runs: readonly Run[];
  /** The null is all that follows the first `width` cells, however many that is. */
  readonly isOpenEnded?: boolean;
  /** `runs` leaves out a column that repeats the observed values. */
  readonly observedRemoved?: boolean;
}

export interface RowsRecipe extends Recipe {
  readonly kind: 'rows';
  readonly rows: RowSourceRecipe;
  readonly plan: RowPlan;
}

export type Draft = { -readonly [Key in keyof TestRecord]: TestRecord[Key] };

export const runLength = (runs: readonly Run[]): number => runs.reduce((total, [from, to]) => total + to - from, 0);

export function toRuns(columns: Iterable<number>): Run[] {
  const runs: [number, number][] = [];
  for (const column of columns) {
    const last = runs.at(-1);
    if (last?.[1] === column) last[1]++;
    else runs.push([column, column + 1]);
  }
  return runs;
}

function readReported(text: string, column: string, span: Span | undefined, dialect: Dialect): ReportedP | undefined {
  const parse = (cell: string): number | undefined => parseNumber(cell, dialect);
  const limit = parseLimit(text, parse);
  const value = limit ?? parse(text) ?? NaN;
  if (!(value >= 0 && value <= 1)) return undefined;
  return limit === undefined ? { value, column, span } : { value, column, span, kind: 'below' };
}

/** Sets what a cell says about its test, and returns the cause if that makes the test unusable. */
export function readDetail(
  test: Partial<Draft>,
  role: DetailRole,
  cell: { text: string; name: string; span?: Span },
  dialect: Dialect,
): string | undefined {
  const value = parseNumber(cell.text, dialect);
  if (Number.isNaN(value)) return undefined;
  if (role === 'p') test.reported = readReported(cell.text, cell.name, cell.span, dialect);
  else if (role === 'effect') test.effect = value;
  else if (role === 'alternative') {
    test.alternative = parseAlternative(cell.text);
    if (!test.alternative) return `${quoted(cell.text)} is none of two-sided, greater and less`;
  } else if (value !== undefined && value >= 1 && value < Infinity) test.sampleSize = value;
  else return `${quoted(cell.text)} is not a sample size`;
  return undefined;
}

class RowParser {
  private readonly values: Float64Array;
  private readonly roles = new Map<number, keyof Roles>();

  constructor(
    private readonly rows: RowSource,
    private readonly plan: RowPlan,
  ) {
    this.values = new Float64Array(runLength(plan.runs));
    for (const role of ['id', ...DETAIL_ROLES, 'observed', 'list'] as const)
      if (plan[role] !== undefined) this.roles.set(plan[role], role);
  }

  parse(row: Row, index: number): TestRecord {
    const {
      plan: { runs, width },
      values,
    } = this;
    const { cursor } = row;
    const test: Draft = {
      id: '',
      observed: NaN,
      permuted: values,
      span: undefined,
      observedRemoved: this.plan.observedRemoved,
    };
    let column = 0;
    for (let run = 0, filled = 0; column < width && !cursor.done;) {
      if (run < runs.length && column === runs[run][0]) {
        const end = filled + runs[run][1] - column;
        const shift = column - filled;
        filled = cursor.numbers(
          values,
          filled,
          end,
          (at) => (test.problem ??= this.problem(row, at + shift, notANumber(cursor.text()))),
        );
        column = filled + shift;
        run++;
      } else {
        cursor.next();
        this.readCell(test, row, column++);
      }
    }
    if (this.plan.isOpenEnded) this.readRest(test, row);
    test.id ||= defaultName(index);
    test.span ??= row.spanOf(row.start, row.start);
    test.problem = this.shapeProblem(row, index, column) ?? test.problem;
    if (test.problem) test.permuted = values.subarray(0, 0);
    return test;
  }

  private readRest(test: Draft, row: Row): void {
    const { cursor } = row;
    // Each cell takes at least its separator.
    const values = new Float64Array(Math.max(0, cursor.end - cursor.position + 1));
    const onWord = (at: number): void =>
      void (test.problem ??= this.problem(row, this.plan.width + at, notANumber(cursor.text())));
    test.permuted = values.subarray(0, cursor.done ? 0 : cursor.numbers(values, 0, values.length, onWord));
  }

  private readCell(test: Draft, row: Row, column: number): void {
    const role = this.roles.get(column);
    if (role === undefined) return;
    const { cursor } = row;
    let cause: string | undefined;
    if (role === 'observed') {
      const value = cursor.number();
      test.observed = value ?? NaN;
      if (value === undefined) cause = notANumber(cursor.text());
      if (this.plan.id === undefined) test.span = row.spanOf(cursor.cellStart, cursor.cellEnd);
    } else if (role === 'list') {
      const items = splitList(cursor.text(), this.rows.dialect);
      const values = items.map((item) => parseNumber(item, this.rows.dialect));
      test.permuted = Float64Array.from(values, (value) => value ?? NaN);
      if (values.includes(undefined)) cause = notANumber(items[values.indexOf(undefined)]);
    } else if (role === 'id') {
      test.id = cursor.text();
      test.span = row.spanOf(cursor.cellStart, cursor.cellEnd);
    } else {
      const span = role === 'p' ? row.spanOf(cursor.cellStart, cursor.cellEnd) : undefined;
      cause = readDetail(
        test,
        role,
        { text: cursor.text(), name: this.plan.header?.[column] ?? '', span },
        this.rows.dialect,
      );
    }
    if (cause !== undefined) test.problem ??= this.problem(row, column, cause);
  }

  /** `count` cells have been passed. */
  private shapeProblem(row: Row, index: number, count: number): TestProblem | undefined {
    const { cursor } = row;
    const { width } = this.plan;
    const isLast = isUnterminated(this.rows, index);
    if (count < width) {
      const cause = wrongCount(count, width);
      return this.problem(
        row,
        count,
        isLast ? `${cause}; ${CUT_SHORT}` : cause,
        row.spanOf(cursor.lastCellStart(row.start), cursor.end),
      );
    }
    if (cursor.done) return undefined;
    const { position, end } = cursor;
    const extra = cursor.skipFilled();
    return extra === 0
      ? undefined
      : this.problem(row, width, wrongCount(width + extra, width), row.spanOf(position, end));
  }

  private problem(
    row: Row,
    column: number,
    cause: string,
    span = row.spanOf(row.cursor.cellStart, row.cursor.cellEnd),
  ): TestProblem {
    return cellProblem(
      { file: this.rows.source.name, line: row.line, column, name: this.plan.header?.[column], span },
      cause,
    );
  }
}

/** Reads a row a test, each in one pass over its bytes. */
export function rowReader(rows: RowSource, plan: RowPlan): TestReader & { readonly recipe?: RowsRecipe } {
  const described = describeRows(rows);
  return {
    recipe: described && { kind: 'rows', rows: described, plan },
    read(from, to, visit) {
      const parser = new RowParser(rows, plan);
      forEachRow(rows, from, to, (row, index) => visit(parser.parse(row, index), index));
    },
  };
}
