import { describe, expect, it, onTestFinished } from 'vitest';
import { analyze } from '../../../src/library/analyze';
import { methodsText } from '../../../src/present/export/methods';
import { studyFindings } from '../../../src/present/findings/table';
import { summarize } from '../../../src/present/summary/summary';
import { planChange } from '../../../src/study/changes/plan-change';
import { StudyAnalyzer } from '../../../src/study/family/study-analyzer';
import { tryAuto } from '../../../src/study/family/try-auto';
import { resultsOf } from '../../../src/study/results/types';
import { saveEdits } from '../../../src/study/study-file/save';
import { analyzeFile } from '../analyze-file';
import { meanDifference, normalData, twoGroups, writeStudy } from '../computed/support';
import { normalRows, resultFile, type Row } from './support';

const arraysOf = (rows: Row[]) => ({ observed: rows.map((row) => row[1]), permuted: rows.map((row) => row[2]) });
const tied = (rows: Row[]): Row[] =>
  rows.map(([id, observed, values]) => [id, observed, values.map((z) => Math.round(4 * z))]);

describe('the method auto', () => {
  it.each([
    ['pooled', arraysOf(normalRows([4.2, ...new Array(39).fill(0.1)]))],
    ['gpd', arraysOf(normalRows([4.2, 0.1]))],
    ['calibrated', arraysOf(tied(normalRows([17, 0])))],
    ['calibrated', { observed: [4.2, 0.1], permuted: normalRows([0])[0][2].map(Math.abs), sharedNull: 'maxima' }],
  ])('gives what %s gives where it takes that, with bounds, and says so', async (method, data) => {
    const auto = await analyze({ ...data, method: 'auto', sampleSize: 40 });
    const chosen = await analyze({ ...data, method, sampleSize: 40, bounds: true });
    expect(auto.tests[0]).toMatchObject({ method, pUpper: expect.any(Number) });
    expect(auto.tests).toEqual(chosen.tests);
    expect(auto.input.notes).toContain(`The method auto took: ${method === 'gpd' ? 'tail fit' : method} for 1 test.`);
  });

  it('leaves the bounds off if told to', async () => {
    const { tests } = await analyze({ ...arraysOf(normalRows([3.2])), method: 'auto', bounds: false });
    expect(tests[0].pUpper).toBeNull();
  });

  it('computes where raw data are given, and names each source in the methods text', async () => {
    const labels = twoGroups(8, 8);
    const { path, rawData } = writeStudy({
      labels,
      rows: normalData(labels, [12, 0, 0.3, 0]),
      statistic: meanDifference,
    });
    const results = await analyzeFile({ path, rawData, flags: { method: 'auto' } });
    // Only the labelling and its mirror image part the groups wholly.
    expect(Math.exp(results.logP(0))).toBeCloseTo(2 / 12_870, 12);
    expect(methodsText(results)).toMatch(/computed from the raw data.*Upper bounds \(95%\) are exact binomial/);
  });
});

describe('trying auto', () => {
  // No curve fits ties, so the default leaves the first test at 1/501, which Bonferroni over 30 does not pass.
  const rows = tied(normalRows([24, ...new Array(29).fill(0)]));
  async function tried(path: string) {
    const analyzers = [new StudyAnalyzer(), new StudyAnalyzer()];
    onTestFinished(() => analyzers.forEach((analyzer) => analyzer.dispose()));
    return tryAuto(await analyzers[0].analyze({ path }), { path }, analyzers[1]);
  }
  const saved = (settings: object) =>
    resultFile(rows, { settings: { adjust: 'bonferroni', sampleSize: 40, ...settings } });

  it('says once which calls would change, and its step changes just those', async () => {
    const path = saved({});
    const before = await tried(path);
    const hints = studyFindings(before.study).filter(({ code }) => code === 'auto-differs');
    expect(hints.map(({ message }) => message)).toEqual([
      expect.stringContaining('change 1 call: 1 more would be significant'),
    ]);
    const step = summarize(before).steps.find(({ label }) => label.startsWith('Auto'));
    await saveEdits(path, [planChange({ kind: 'settings', patch: step.argument }, { path }).edit]);
    const after = await tried(path);
    expect([before, after].map((each) => summarize(each).counts.significant)).toEqual([0, 1]);
    expect([...resultsOf(after)][0].significant).toBe(true);
    expect(after.study.autoChanges).toBeUndefined();
  });

  it('is silent where the tail fit was chosen, or no call would change', async () => {
    for (const settings of [{ method: 'gpd' }, { adjust: 'none' }])
      expect((await tried(saved(settings))).study.autoChanges).toBeUndefined();
  });
});
