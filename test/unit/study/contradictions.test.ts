import { describe, expect, it } from 'vitest';
import { analyze } from '../../../src/library/analyze';
import { summaryLabel } from '../../../src/present/summary/describe-study';
import { summarize } from '../../../src/present/summary/summary';
import { groupedFindings } from '../../../src/present/text/problems';
import { planChange } from '../../../src/study/changes/plan-change';
import { saveEdits } from '../../../src/study/study-file/save';
import { analyzeFile } from '../analyze-file';
import { normalRows, resultFile } from './support';

const rows = normalRows([6.5, 0.2]);
const withStudy = (study: object) => analyzeFile({ path: resultFile(rows, study) });
const contradictionsIn = (results) => groupedFindings(results).filter(({ code }) => code === 'contradicting-settings');

describe('settings that contradict each other', () => {
  it('use the smaller of a sample size and the groups, and show both', async () => {
    const both = await withStudy({ settings: { groupSizes: '14,17', sampleSize: 100 } });
    const groups = await withStudy({ settings: { groupSizes: '14,17' } });
    expect(both.logP(0)).toBe(groups.logP(0));
    expect(summaryLabel(summarize(both))).toContain('groups of 14 and 17, but n = 100');
    expect(contradictionsIn(groups)).toEqual([]);
    expect((await withStudy({ settings: { groupSizes: '14,17', sampleSize: 5 } })).study.settings.sampleSize).toBe(5);
  });

  it.each([{ sampleSize: 100 }, { exact: true }])('are a warning that its first fix ends: %j', async (settings) => {
    const path = resultFile(rows, { settings: { groupSizes: '14,17', ...settings } });
    const [problem] = contradictionsIn(await analyzeFile({ path }));
    expect(problem.severity).toBe('warning');
    await saveEdits(path, [planChange({ kind: 'settings', patch: problem.fixes[0].argument }, { path }).edit]);
    expect(contradictionsIn(await analyzeFile({ path }))).toEqual([]);
  });

  it('are found in a re-fit too', async () => {
    const results = await withStudy({
      settings: { groupSizes: '14,17' },
      refits: { t1: { settings: { sampleSize: 100 } } },
    });
    expect(contradictionsIn(results).map(({ test }) => test)).toEqual(['t1']);
  });
});

it('a null on another scale leaves every p provisional', async () => {
  const tests = normalRows([1.2, -0.8, 1.5, -1.1, 0.9, -1.7, 0.1, 1.3, -0.2, 1.9]);
  const result = await analyze({
    observed: tests.map((row) => row[1]),
    permuted: tests.map((row) => row[2].map((z) => z / 50)),
    bounds: true,
  });
  expect(result.findings.filter(({ code }) => code === 'other-scale')).toHaveLength(1);
  for (const { reportSentence } of result.tests)
    expect(reportSentence).toContain('provisional: null may be another quantity');
});
