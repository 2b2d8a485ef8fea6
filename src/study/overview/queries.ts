import { commandLine, type Shell } from '../export/command-line';
import { textCell } from '../export/delimited-cell';
import { methodsText } from '../export/methods';
import { writeExport } from '../export/write-export';
import type { ExportAssets, ExportFormat } from '../export/formats';
import { isProvisional } from '../findings/doubts';
import type { Analysis } from '../types';
import { markedLines } from './marked-lines';
import { momentDiagram } from './moment-diagram';
import type { ScatterPlot } from './scatter-plot';
import { studyHead } from './study-head';
import { markPoints, studyPlots } from './study-plots';
import { type Narrowing, sortedTests, tableOrder, type TableView } from './table-order';
import { type TestRow, toRow } from './test-row';

export interface RowPage {
  /** How many tests pass the search and the filters. */
  readonly total: number;
  readonly from: number;
  readonly rows: readonly TestRow[];
}

function rowOf(analysis: Analysis, index: number): TestRow {
  const test = analysis.result(index);
  return toRow(test, isProvisional(test, analysis.summary));
}

/** The rows as the table shows them, under its headings and with tabs between the cells, for a spreadsheet. */
function rowsAsText(analysis: Analysis, view: TableView, indices: readonly number[]): string {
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

/** `from` and `to` are positions in the table as sorted and filtered. */
export const overviewQueries = {
  overviewHead: studyHead,
  overviewPlots: studyPlots,
  overviewMoments: (
    analysis: Analysis,
    narrowing?: Narrowing,
    selection?: readonly number[],
  ): ScatterPlot[] | undefined =>
    momentDiagram(analysis)?.map((plot) => markPoints(analysis, plot, narrowing, selection)),
  overviewText: rowsAsText,
  overviewRows: (analysis: Analysis, view: TableView, from: number, to: number): RowPage => {
    const order = tableOrder(analysis, view);
    return { total: order.length, from, rows: Array.from(order.subarray(from, to), (index) => rowOf(analysis, index)) };
  },
  overviewIndices: (analysis: Analysis, view: TableView, from: number, to: number): number[] =>
    Array.from(tableOrder(analysis, view).subarray(from, to)),
  /** −1 where the table does not show the test. */
  overviewPosition: (analysis: Analysis, view: TableView, index: number): number =>
    tableOrder(analysis, view).indexOf(index),
  markedLines,
  methodsText,
  commandLine: (analysis: Analysis, shell: Shell, folder?: string): string =>
    commandLine(analysis.summary, shell, folder),
  /** False where the results changed after the user asked, and are not complete again. */
  writeExport: (analysis: Analysis, format: ExportFormat, outPath: string, assets: ExportAssets): boolean => {
    if (analysis.summary.phase !== 'done') return false;
    writeExport(analysis, format, outPath, assets);
    return true;
  },
};
