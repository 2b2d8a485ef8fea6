import type { Analysis } from '../../study/results/types';
import { textCell } from '../inert-text';
import { summarize } from '../summary/summary';
import { studyHead } from './study-head';
import { sortedTests, type TableView } from './table-order';
import { type TestRow, toRow } from './test-row';

export interface RowPage {
  /** How many tests pass the search and the filters. */
  readonly total: number;
  readonly from: number;
  readonly rows: readonly TestRow[];
}

export const rowOf = (analysis: Analysis, index: number): TestRow => toRow(analysis.result(index), summarize(analysis));

/** The rows as the table shows them, under its headings and with tabs between the cells, for a spreadsheet. */
export function rowsAsText(analysis: Analysis, view: TableView, indices: readonly number[]): string {
  const { columns } = studyHead(analysis);
  const chosen = new Set(indices);
  const rows = Array.from(
    sortedTests(analysis, view).filter((index) => chosen.has(index)),
    (index) => rowOf(analysis, index),
  );
  return [columns.map(({ title }) => title), ...rows.map((row) => columns.map(({ key }) => row[key]))]
    .map((cells) => `${cells.map(textCell).join('\t')}\n`)
    .join('');
}
