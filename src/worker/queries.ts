import type { TestFit } from '../engine/test-fit';
import { commandLine, type Shell } from '../present/export/command-line';
import type { ExportOptions, ExportFormat } from '../present/export/formats';
import { methodsText } from '../present/export/methods';
import { writeExport } from '../present/export/write-export';
import { markedLines } from '../present/overview/marked-lines';
import { momentDiagram } from '../present/overview/moment-diagram';
import { rowOf, type RowPage, rowsAsText } from '../present/overview/row-pages';
import type { ScatterPlot } from '../present/overview/scatter-plot';
import { studyHead } from '../present/overview/study-head';
import { markPoints, studyPlots } from '../present/overview/study-plots';
import { type Narrowing, tableOrder, type TableView } from '../present/overview/table-order';
import { fitChecks, marginCheck, thresholdCandidates, thresholdChecks } from '../present/panel/checks';
import { compareMethods } from '../present/panel/compare';
import { fittedTest } from '../present/panel/fitted-test';
import { opinionsOn } from '../present/panel/opinions';
import { previewTest } from '../present/panel/preview';
import { settingPatch, settingsForm } from '../present/panel/settings-form';
import { testDetail } from '../present/panel/test-detail';
import type { TestDetail } from '../present/panel/types';
import { verdictOn } from '../present/panel/verdict';
import { summarize } from '../present/summary/summary';
import { backgroundOf, labelled, type LabelledTest } from '../present/text/labels';
import { groupedFindings } from '../present/text/problems';
import { searchTests, testAt, testsOnLines } from '../present/text/test-lookup';
import type { Analysis } from '../study/results/types';
import type { SettingsPatch } from '../study/settings/options';

/** What the editor can ask a study's worker. Each takes the analysis first, and takes and returns cloneable data. */
export const QUERIES = {
  // For lenses, hovers, problems and pickers. Every answer is small, however large the file.
  testsOnLines,
  testAt,
  searchTests,
  problems: groupedFindings,
  verdictOn,

  test: (results: Analysis, index: number): LabelledTest | undefined =>
    results.has(index) ? labelled(results.result(index), summarize(results)) : undefined,

  backgroundOf: (results: Analysis, index: number) => backgroundOf(results.result(index), results.study),
  indexOfTest: (results: Analysis, id: string): number | undefined => {
    const index = results.tests.ids.indexOf(id);
    return index >= 0 && results.has(index) ? index : undefined;
  },
  anyRefit: (results: Analysis, indices: readonly number[]): boolean =>
    indices.some((index) => results.hasRefit(index)),

  /** The tests that a selection of lines covers. */
  indicesOnLines: (results: Analysis, ranges: readonly (readonly [first: number, last: number])[]): number[] => {
    const { tests } = results;
    return [...tests.ids.keys()].filter(
      (index) =>
        results.has(index) && ranges.some(([first, last]) => tests.line(index) >= first && tests.line(index) <= last),
    );
  },

  settingsOfTest: (results: Analysis, index: number) => results.load(index).settings,

  thresholdCandidates,
  tryRefit: (results: Analysis, index: number, patch: SettingsPatch): TestFit => fittedTest(results, index, patch).fit,

  // For the panel.
  /** Null while the test has not come in yet. */
  testDetail: (analysis: Analysis, index: number): TestDetail | null =>
    analysis.has(index) ? testDetail(analysis, index) : null,
  previewTest,
  fitChecks,
  thresholdChecks,
  marginCheck,
  compareMethods,
  opinionsOn,
  settingsForm,
  settingPatch,

  // For the overview. `from` and `to` are positions in the table as sorted and filtered.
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
  commandLine: ({ study }: Analysis, shell: Shell, folder?: string): string => commandLine(study, shell, folder),
  /** False where the results changed after the user asked, and are not complete again. */
  writeExport: (analysis: Analysis, format: ExportFormat, outPath: string, options: ExportOptions): boolean => {
    if (analysis.study.phase !== 'done') return false;
    writeExport(analysis, format, outPath, options);
    return true;
  },
};

type Queries = typeof QUERIES;
export type QueryName = keyof Queries;
export type QueryArguments<Name extends QueryName> = Queries[Name] extends (
  analysis: Analysis,
  ...rest: infer Rest
) => unknown
  ? Rest
  : never;
export type QueryResult<Name extends QueryName> = Awaited<ReturnType<Queries[Name]>>;
