import type { InputTest, TestProblem } from '../../dataset';
import { NO_VALUES } from '../../decode/row-plan';
import type { Row } from '../../decode/table';
import { findColumn, normalizeName } from '../../vocabulary/names';
import type { TestList } from '../parts';
import type { ClassifiedColumn } from './judge';
import { countTests, type PLayout } from './p-layout';
import { PALM, UNDERFLOW_ADVICE } from './profiles/other';
import { findNaming } from './test-names';

export type CellFault = 'word' | 'ragged' | 'range';

function describeFault(fault: CellFault, row: Row, column: number, { table, header }: PLayout): TestProblem {
  const cause =
    fault === 'ragged'
      ? `the row has ${row.count} cells, not ${header.length}`
      : `“${row.text(column).slice(0, 40)}” is not ${fault === 'word' ? 'a number' : 'a p-value between 0 and 1'}`;
  const message = `${table.name}, line ${row.line + 1}, column ${header[column]}: ${cause}.`;
  return { message, span: row.span(column) ?? row.span(0), column: header[column] };
}

const ADVICE_BY_ORIGIN: Partial<Record<ClassifiedColumn['origin'], string>> = {
  parametric: UNDERFLOW_ADVICE,
  unknown: 'Set the kind of p-value, to learn why it is 0.',
};

function describeTable(
  { profile, header, pColumns, nameCell, notes, snippets }: PLayout,
  { origin, ...judgement }: ClassifiedColumn,
): TestList['alone'] {
  const isOwnAdvice = origin === 'permutation' || profile.formula === 'parametric';
  return {
    layout: nameCell ? 'p-values only' : `p-values only, from ${header[pColumns[0]]}`,
    familyWise: profile.familyWise,
    notes: [...notes, ...judgement.notes],
    advice: judgement.advice ?? (isOwnAdvice ? profile.advice : ADVICE_BY_ORIGIN[origin]),
    snippets: isOwnAdvice ? (snippets?.() ?? profile.snippets ?? []) : undefined,
    isPermutationCountGuessed: judgement.isGuessed,
    isUnconfirmed: origin === 'unconfirmed',
  };
}

function findEffect({ header, profile, nameCell }: PLayout): number | undefined {
  const keys = header.map(normalizeName);
  return nameCell
    ? undefined
    : (profile.effects?.map((key) => keys.indexOf(key)).find((column) => column >= 0) ?? findColumn(header, 'effect'));
}

/** The tests of a table of p-values. Names and positions are read again on demand, so that they cost no memory. */
export function pValueTests(
  layout: PLayout,
  judgement: ClassifiedColumn,
  faults: ReadonlyMap<number, CellFault>,
): TestList {
  const { table, header, profile, pColumns, firstRow, endRow, nameCell } = layout;
  const width = pColumns.length;
  const naming = nameCell ? undefined : findNaming(table, header, profile.names);
  const effect = findEffect(layout);
  const cellColumns = new Set(nameCell ? pColumns : []);
  const annotations = [...header.keys()].filter((column) => !cellColumns.has(column));
  const testAtLine = (line: number): number =>
    (Math.min(endRow, Math.max(firstRow, table.rowAtLine(line))) - firstRow) * width;

  function forEachCell(from: number, to: number, visit: (row: Row, column: number, index: number) => void): void {
    table.forEachRow(
      firstRow + Math.floor(from / width),
      Math.min(endRow, firstRow + Math.ceil(to / width)),
      (row, rowIndex) => {
        const first = (rowIndex - firstRow) * width;
        for (let index = Math.max(from, first); index < Math.min(to, first + width); index++)
          visit(row, pColumns[index - first], index);
      },
    );
  }

  function record(row: Row, column: number, index: number): InputTest {
    const [verdict, fault] = [judgement.verdict(index), faults.get(index)];
    return {
      id: naming?.name(row, index) ?? nameCell?.(row, column, Math.floor(index / width)) ?? '',
      observed: NaN,
      permuted: NO_VALUES,
      // A matrix has hundreds of tests on a line, too many for a lens each.
      span: naming && row.span(naming.column),
      reported: verdict && {
        value: verdict.value,
        kind: verdict.kind,
        permutations: verdict.permutations,
        bound: verdict.bound,
        column: header[column],
        span: row.span(column),
      },
      effect: effect === undefined ? undefined : row.number(effect),
      problem: fault && describeFault(fault, row, column, layout),
    };
  }

  function testAt(line: number, character: number): number | undefined {
    let found: number | undefined;
    const first = testAtLine(line);
    forEachCell(first, first + width, (row, column, index) => {
      if (row.line === line && (found === undefined || (row.span(column)?.start ?? Infinity) <= character))
        found = index;
    });
    return found;
  }

  return {
    file: table.name,
    count: countTests(layout),
    records: {
      read: (from, to, visit) =>
        forEachCell(from, to, (row, column, index) => visit(record(row, column, index), index)),
    },
    hasNames: naming?.isNamed ?? profile !== PALM,
    hasObserved: false,
    alone: describeTable(layout, judgement),
    ownColumns: [...annotations.map((column) => header[column]), ...(nameCell ? ['column', 'p_value'] : [])],
    effectColumn: effect === undefined ? undefined : header[effect],
    reportedColumn: nameCell ? table.name : header[pColumns[0]],
    ownCells(from, to) {
      const cells: string[][] = [];
      forEachCell(from, to, (row, column) => {
        cells.push([
          ...annotations.map((own) => row.text(own)),
          ...(nameCell ? [header[column], row.text(column)] : []),
        ]);
      });
      return cells;
    },
    testAtLine: table.hasSpans ? testAtLine : undefined,
    testAt: nameCell && testAt,
  };
}
