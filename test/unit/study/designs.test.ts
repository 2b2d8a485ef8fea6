import { describe, expect, it } from 'vitest';
import { createRandom } from '../../../src/engine/random';
import { toRecord } from '../../../src/present/export/exported-test';
import { methodsText } from '../../../src/present/export/methods';
import { allFindings, studyFindings, testFindings } from '../../../src/present/findings/table';
import { testFacts } from '../../../src/present/summary/describe-study';
import { summarize } from '../../../src/present/summary/summary';
import { describeBound } from '../../../src/present/wording/p-value';
import { parseLayer } from '../../../src/study/settings/parse-layer';
import { QUERIES } from '../../../src/worker/queries';
import { analyzeFile } from '../analyze-file';
import { normalRows, resultFile, type Row, scratchFolder } from './support';

const analyze = (rows: Row[] | string, flags = {}, study?: object) =>
  analyzeFile({ path: resultFile(rows, study), flags: { bounds: true, ...flags } });
const messageOf = (results, code) => [...allFindings(results)].find((finding) => finding.code === code)?.message;

/** Tests whose permutations are drawn, with replacement, from this many relabellings. */
function smallRows(observed: number[], relabellings: number): Row[] {
  const random = createRandom(4);
  const picks = Array.from({ length: 1000 }, () => Math.floor(relabellings * random.uniform()));
  return normalRows(observed, relabellings).map(([id, value, all]) => [id, value, picks.map((pick) => all[pick])]);
}

describe('a given design', () => {
  const rows = normalRows([9, 3, 0.5], 1000);

  it('floors p, says so everywhere, and gives the sample size', async () => {
    const [results, plain] = [await analyze(rows, { groupSizes: '8,8' }), await analyze(rows, { sampleSize: 8 })];
    expect(toRecord(results.result(0), summarize(results))).toMatchObject({
      p: expect.closeTo(2 / 12_870, 12),
      atFloor: true,
    });
    expect(results.result(1).answer).toMatchObject({
      logP: plain.result(1).logP,
      atFloor: false,
      assumedSampleSize: false,
    });
    expect(testFindings(results.result(0), results.study).map(({ code }) => code)).toContain('design-floor');
    const { verdict, plots } = QUERIES.testDetail(results, 0);
    expect([verdict.source, plots.tail.logFloor]).toEqual(['least p of the design', results.logP(0)]);
    expect(testFacts(summarize(results))).toContain('groups of 8 and 8');
    expect(methodsText(results)).toContain('With groups of 8 and 8, no permutation p-value can be below 1.6e-4');
  });

  it('replaces a saved design and sample size, and outranks a larger sample size beside it', async () => {
    const settingsOf = async (flags) =>
      (await analyze(rows, flags, { settings: { groupSizes: '5,9', sampleSize: 30 } })).study.settings;
    expect(await settingsOf({})).toMatchObject({ groupSizes: '5,9', sampleSize: 5 });
    const { groupSizes, sampleSize } = await settingsOf({ pairs: 12 });
    expect([groupSizes, sampleSize]).toEqual([undefined, 12]);
  });

  it.each([
    [{ groupSizes: '8' }, /such as 8,8/],
    [{ groupSizes: 8.8 }, /such as 8,8/],
    [{ groupSizes: '8,8', pairs: 8 }, /only one/],
  ])('is refused as %o', (layer, reason) => {
    expect(() => parseLayer(layer, (key) => key)).toThrow(reason);
  });

  it('warns just where the adjustment leaves no call possible', async () => {
    // The least p is 2/70, which one test can pass, and three under BH but not under Holm.
    const warningOf = async (flags) =>
      messageOf(await analyze(rows, { groupSizes: '4,4', ...flags }), 'design-too-small');
    expect(await warningOf({ adjust: 'holm' })).toMatch(/No test can be significant.*below 0.029.*3 tests/);
    expect(await warningOf({ adjust: 'bh' })).toBeUndefined();
    expect(await warningOf({ adjust: 'holm', alternative: 'greater' })).toBeUndefined();
  });

  it('says when to enumerate, and questions a design that the counts rule out', async () => {
    const tiny = await analyze(rows, { pairs: 6 });
    expect(messageOf(tiny, 'can-enumerate')).toContain('only 64 relabellings');
    expect(messageOf(tiny, 'contradicts-counts')).toContain('Check the group sizes');
    expect(messageOf(await analyze(rows, { pairs: 10 }), 'can-enumerate')).toBeUndefined();
  });

  it('settles a fragile call by enumeration, which then resolves it', async () => {
    const flags = { pairs: 12, alpha: 6e-4, adjust: 'none' };
    const fragile = await analyze(normalRows([4.5], 1000), flags);
    expect(fragile.result(0)).toMatchObject({ grade: 'fragile', fragility: { permutationsNeeded: 4096 } });
    expect(messageOf(fragile, 'fragile-call')).toContain('A full enumeration of the 4,096 relabellings');
    const half = [4.5, ...normalRows([0], 2047)[0][2]];
    const whole = await analyze([['t1', 4.5, [...half.map((value) => -value), ...half]]], { ...flags, exact: true });
    expect(whole.result(0)).toMatchObject({ grade: 'resolved', logP: expect.closeTo(Math.log(2 / 4096), 10) });
  });

  it('floors the family-wise p of a shared null of maxima', async () => {
    const { write } = scratchFolder();
    const maxima = normalRows([0], 1000)[0][2].map((value) => 3 + 0.3 * value);
    const results = await analyzeFile({
      path: write('results.csv', 'test,observed\na,9\nb,3\n'),
      companion: { role: 'null', path: write('null.csv', ['max_abs_t', ...maxima].join('\n')) },
      flags: { groupSizes: '8,8', twoSided: 'doubled', method: 'pooled', bounds: true },
    });
    expect(results.result(0).answer).toMatchObject({
      kind: 'calibrated',
      logP: expect.closeTo(Math.log(2 / 12_870), 10),
    });
  });
});

describe('repeated permutations', () => {
  it('ask for the design, hold p up, and are only noted once it is given', async () => {
    const rows = smallRows([9, 1, 1, 1], 3432);
    const results = await analyze(rows, { sampleSize: 7 });
    expect(messageOf(results, 'repeated-permutations')).toMatch(/design of about 3,\d00.*Set the group sizes/);
    expect(Math.abs(results.result(0).logP - Math.log(2 / 3432))).toBeLessThan(0.2);
    expect(results.result(0).logPUpper).toBeGreaterThan(Math.log(2 / 3432));
    expect(studyFindings((await analyze(rows, { groupSizes: '7,7' })).study)).toMatchObject([{ severity: 'info' }]);
  });

  it.each(['gpd', 'calibrated'])('are found in longer nulls far down a file, under %s', async (method) => {
    const [[, , batch]] = normalRows([0], 200, 9);
    const rows: Row[] = [...normalRows(Array(20).fill(1), 300), ['hit', 9, Array(10).fill(batch).flat()]];
    const json = JSON.stringify(rows.map(([id, observed, permuted]) => ({ id, observed, null: permuted })));
    const path = scratchFolder().write('results.json', json);
    const results = await analyzeFile({ path, flags: { method, bounds: true } });
    expect(messageOf(results, 'repeated-permutations')).toMatch(/Only 200 of the 2,000.*share a seed/);
    expect(Math.exp(results.fitsOf(20).read(20).logPUpperByCount)).toBeCloseTo(1 - 0.05 ** (1 / 200), 10);
    expect(results.result(20).grade).not.toBe('resolved');
  });
});

it.each([
  [0.00301, false, '0.0031'],
  [0.003, false, '0.0030'],
  [9.91e-5, false, '1.0e-4'],
  [1.2e-9, true, '2e-9'],
  [1, false, '1'],
])('a bound of %d is shown rounded upwards', (bound, isFar, shown) => {
  expect(describeBound({ logPUpper: Math.log(bound), answer: { kind: 'calibrated', isFar } })).toBe(shown);
});
