import type { ReaderRecipe, TestProblem, TestReader, InputTest } from '../../dataset';
import { defaultName } from '../../vocabulary/names';
import { cellProblem, CUT_SHORT, notANumber, wrongCount } from '../cell-problems';
import { DETAIL_ROLES, type Draft, readDetail, readListCell, type Roles, type RowPlan, runLength } from '../row-plan';
import {
  describeRows,
  forEachTextRow,
  isUnterminated,
  type RowSource,
  type RowSourceRecipe,
  type TextRow,
} from './row';

export interface RowsRecipe extends ReaderRecipe {
  readonly kind: 'rows';
  readonly rows: RowSourceRecipe;
  readonly plan: RowPlan;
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

  parse(row: TextRow, index: number): InputTest {
    const {
      plan: { runs, width },
      values,
    } = this;
    const { cursor } = row;
    const test: Draft = { id: '', observed: NaN, permuted: values, span: undefined };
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

  private readRest(test: Draft, row: TextRow): void {
    const { cursor } = row;
    // Each cell takes at least its separator.
    const values = new Float64Array(Math.max(0, cursor.end - cursor.position + 1));
    const onWord = (at: number): void =>
      void (test.problem ??= this.problem(row, this.plan.width + at, notANumber(cursor.text())));
    test.permuted = values.subarray(0, cursor.done ? 0 : cursor.numbers(values, 0, values.length, onWord));
  }

  private readCell(test: Draft, row: TextRow, column: number): void {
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
      cause = readListCell(test, cursor.text(), this.rows.dialect);
    } else if (role === 'id') {
      test.id = cursor.text();
      test.span = row.spanOf(cursor.cellStart, cursor.cellEnd);
    } else {
      const span = role === 'p' ? row.spanOf(cursor.cellStart, cursor.cellEnd) : undefined;
      cause = readDetail(
        test,
        role,
        { value: cursor.number(), text: cursor.text(), name: this.plan.header?.[column] ?? '', span },
        this.rows.dialect,
      );
    }
    if (cause !== undefined) test.problem ??= this.problem(row, column, cause);
  }

  /** `count` cells have been passed. */
  private shapeProblem(row: TextRow, index: number, count: number): TestProblem | undefined {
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
    row: TextRow,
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

/** Reads one row per test, each in one pass over its bytes. */
export function rowReader(rows: RowSource, plan: RowPlan): TestReader {
  const described = describeRows(rows);
  const recipe: RowsRecipe | undefined = described && { kind: 'rows', rows: described, plan };
  return {
    recipe,
    read(from, to, visit) {
      const parser = new RowParser(rows, plan);
      forEachTextRow(rows, from, to, (row, index) => visit(parser.parse(row, index), index));
    },
  };
}
