import { describe, expect, it } from 'vitest';
import { readDesign } from '../../../src/editor/pickers/typed-design';
import { toRecord } from '../../../src/present/export/exported-test';
import { allFindings } from '../../../src/present/findings/table';
import { formatP, formatSpread } from '../../../src/present/format';
import { verdictOn } from '../../../src/present/panel/verdict';
import { summarize } from '../../../src/present/summary/summary';
import { groupedFindings } from '../../../src/present/text/problems';
import { describeChanges } from '../../../src/present/wording/settings';
import { analyzeFile } from '../analyze-file';
import { fixedAt, normalRows, resultFile, type Row } from '../study/support';

const analyze = (contents, flags = {}, study = undefined) =>
  analyzeFile({ path: resultFile(contents, study), flags: { bounds: true, ...flags } });
const ROWS = normalRows([9, 3.4, 0.2], 1000);
const mapNulls = (rows, change): Row[] => rows.map(([id, observed, permuted]) => [id, observed, permuted.map(change)]);
const numbersIn = (text) => text.match(/\d[\d.]*(e-\d+)?/g).map(Number);
const kinds = (problems) => problems.map(({ code, severity }) => `${severity} ${code}`);

describe('the sentence to report', () => {
  it('gives the exported p and bound, and leads with the bound far beyond the data', async () => {
    const analysis = await analyze(ROWS, { sampleSize: 30 });
    const [far, near, dull] = [0, 1, 2].map((index) => verdictOn(analysis, index));
    const [farRecord, nearRecord] = [0, 1].map((index) => toRecord(analysis.result(index), summarize(analysis)));
    expect(far.report).toMatch(
      /^p ≤ \S+ \(95% upper bound; estimate \S+; generalized Pareto tail fit, 1,000 permutations\)$/,
    );
    expect(numbersIn(far.report)[0] / farRecord.pUpper).toSatisfy((ratio) => ratio >= 1 && ratio < 2);
    expect(near.report).toMatch(/^p = \S+ \(95% upper bound \S+; generalized/);
    expect(numbersIn(near.report)[0] / nearRecord.p).toBeCloseTo(1, 1);
    expect(Math.log10(nearRecord.pUpper)).toBeCloseTo(nearRecord.log10PUpper, 10);
    const count = ROWS[2][2].filter((value) => Math.abs(value) >= 0.2).length;
    expect(dull.report).toBe(`p = ${((count + 1) / 1001).toFixed(2)} (counted from 1,000 permutations)`);
    expect([near.next, dull.next]).toEqual([undefined, undefined]);
  });

  it('is the same when the file’s bounds are off', async () => {
    const reports = await Promise.all(
      [true, false].map(async (bounds) => verdictOn(await analyze(ROWS, { bounds }), 0).report),
    );
    expect(reports[1]).toBe(reports[0]);
  });

  it('carries the mark of a re-fit, and is withheld for a p of 0', async () => {
    const refits = { [ROWS[1][0]]: { settings: fixedAt(40) } };
    const analysis = await analyze(ROWS, { sampleSize: 30 }, { formatVersion: 1, refits });
    expect(verdictOn(analysis, 1).report).toContain('re-fitted by hand, default p');
    const { report, next } = verdictOn(await analyze(normalRows([40], 1000), { constraint: 'none' }), 0);
    expect([report, next.action.argument]).toEqual([undefined, 'constraint']);
  });

  it.each([
    ['group sizes not set', ROWS, {}, { groupSizes: '30,30' }, 'setGroupSizes'],
    [
      'null not centred',
      mapNulls(ROWS, (value) => value + 4),
      { sampleSize: 30 },
      { alternative: 'greater' },
      'changeSettings',
    ],
  ])('is provisional, with %s, until its next step is taken', async (cause, rows, flags, mended, command) => {
    const before = verdictOn(await analyze(rows, flags), 0);
    expect([before.report.endsWith(`; provisional: ${cause})`), before.next.action.command]).toEqual([true, command]);
    expect(verdictOn(await analyze(rows, { ...flags, ...mended }), 0).report).not.toContain('provisional');
  });

  it('names the cutoff that a fragile test’s bound misses', async () => {
    const analysis = await analyze(normalRows([3.05, 0.2, -0.7, 1.1, 0.4, -1.6], 400, 3), { sampleSize: 30 });
    const { call, next } = verdictOn(analysis, 0);
    // The smallest of six p-values is significant under BH up to 0.05 / 6.
    expect(call).toMatch(/but fragile: it needs p ≤ 0\.0083, and its 95% upper bound is 0\.0/);
    expect(next.action.command).toBe('addPermutations');
  });
});

describe('the Problems view', () => {
  it('has one warning for the group sizes, and none once they are given', async () => {
    const rows = normalRows(Array(12).fill(7), 1000);
    const [before, after] = [await analyze(rows), await analyze(rows, { groupSizes: '40,40' })];
    const warningsOf = (analysis) => kinds(groupedFindings(analysis)).filter((kind) => kind.startsWith('warning'));
    expect([warningsOf(before), warningsOf(after)]).toEqual([['warning assumed-sample-size'], []]);
    expect(kinds(groupedFindings(after))).toContain('info unconstrained-zero');
    expect(kinds([...allFindings(after)])).toContain('warning unconstrained-zero');
  });

  it('keeps a fit that does give 0 a warning', async () => {
    const analysis = await analyze(normalRows([40], 1000), { constraint: 'none' });
    expect(kinds(groupedFindings(analysis))).toEqual(['warning unconstrained-zero', 'warning assumed-sample-size']);
  });

  it('gives a table without a null its advice once, and a warning on each zero', async () => {
    const problems = groupedFindings(await analyze('gene,perm_p\na,0\nb,0\nc,0.5\n', { permutations: 999 }));
    expect(kinds(problems)).toEqual(['warning no-null', 'warning zero-p', 'warning zero-p']);
    expect(problems.map(({ message }) => message.includes('attach'))).toEqual([true, false, false]);
  });

  it('blames ties only where there are some, and its advice works', async () => {
    const tied = mapNulls(normalRows([9, 8], 1000), Math.round);
    const lumpy = mapNulls(
      normalRows([30, 31], 1000),
      (value, at) => value / 50 + 5 * (at % 40 === 0 ? 2 : at % 8 === 0 ? 1 : 0),
    );
    for (const [rows, cause] of [
      [tied, 'These nulls have ties'],
      [lumpy, 'No single curve fits'],
    ]) {
      const flags = {
        alternative: 'greater',
        sampleSize: 30,
        thresholdRule: 'robust-ftr',
        exceedances: 0.25,
        finalGof: 'ad',
      };
      const unrefined = (analysis) => groupedFindings(analysis).filter(({ code }) => code === 'not-refined');
      expect(unrefined(await analyze(rows, flags))).toMatchObject([
        {
          fixes: [{ command: 'changeSettings', argument: { method: 'calibrated' } }],
          message: expect.stringContaining(cause),
        },
      ]);
      expect(unrefined(await analyze(rows, { ...flags, method: 'calibrated' }))).toEqual([]);
    }
  });
});

describe('plain words', () => {
  it.each([
    ['12, 15', { groupSizes: '12,15' }],
    ['12 vs. 15', { groupSizes: '12,15' }],
    [' 5 5 6 ', { groupSizes: '5,5,6' }],
    ['12 Pairs', { pairs: 12 }],
    ['30', { sampleSize: 30, groupSizes: null, pairs: null }],
    ['', undefined],
    ['12,', undefined],
    ['1,000', undefined],
    ['0, 4', undefined],
    ['2.5', undefined],
  ])('read the design %j', (text, patch) => expect(readDesign(text)?.patch).toEqual(patch));

  it('name a re-fit’s settings', () => {
    expect(describeChanges({ method: 'gpd', ...fixedAt(0.1), estimator: 'wnllsm' })).toBe(
      'top 10%, estimator: weighted least squares (wnllsm)',
    );
  });

  it('round a cutoff down, and say how far p-values spread', () => {
    expect([0.00999, 0.0168, 0.05].map((p) => formatP(Math.log(p), 2, 'down'))).toEqual(['0.0099', '0.016', '0.050']);
    expect([1.2, 6.3, 2400, 3e7].map((ratio) => formatSpread(Math.log(ratio)))).toEqual([
      'Hardly',
      'About 6×',
      'About 2,000×',
      'By 7 powers of ten',
    ]);
  });
});
