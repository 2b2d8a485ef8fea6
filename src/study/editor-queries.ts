import { analyzeTest } from '../engine/analyze-test';
import { describeCandidates } from '../engine/describe-candidates';
import type { TestFit } from '../engine/test-fit';
import { verdictOn } from './detail/test-detail';
import { groupedFindings } from './findings/grouped';
import { searchTests, testAt, testsOnLines } from './test-lookup';
import type { Analysis, SettingsPatch, TestResult } from './types';

const MOST_CANDIDATES = 40;

/** What lenses, hovers, problems and pickers ask for. Every answer is small, however large the file. */
export const editorQueries = {
  testsOnLines,
  testAt,
  searchTests,
  problems: groupedFindings,
  verdictOn,

  test: (results: Analysis, index: number): TestResult | undefined =>
    results.has(index) ? results.result(index) : undefined,

  indexOfTest: (results: Analysis, id: string): number | undefined => results.indexOf(id),

  /** The tests that a selection of lines covers. */
  indicesOnLines: (results: Analysis, ranges: readonly (readonly [first: number, last: number])[]): number[] => {
    const { tests } = results;
    return [...tests.ids.keys()].filter(
      (index) =>
        results.has(index) && ranges.some(([first, last]) => tests.line(index) >= first && tests.line(index) <= last),
    );
  },

  settingsOfTest: (results: Analysis, index: number) => results.load(index).settings,

  thresholdCandidates: (results: Analysis, index: number): ReturnType<typeof describeCandidates> => {
    const test = results.load(index, { method: 'gpd' });
    const search = { ...test.settings, threshold: undefined, exceedances: undefined, thresholdRule: 'robust-ftr' };
    return describeCandidates(test.observed, test.permuted, search, test.context, MOST_CANDIDATES);
  },

  tryRefit: (results: Analysis, index: number, patch: SettingsPatch): TestFit => {
    const test = results.load(index, patch);
    return analyzeTest(test.observed, test.permuted, test.settings, test.context);
  },
};
