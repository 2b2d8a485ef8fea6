import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { afterAll, describe, expect, it, vi } from 'vitest';
import { createRandom } from '../../../src/engine/random';
import { describeP } from '../../../src/present/wording/p-value';
import { QUERIES } from '../../../src/worker/queries';
import { analyzeFile } from '../analyze-file';

const { testDetail, previewTest, compareMethods, fitChecks, thresholdChecks, marginCheck, settingsForm, settingPatch } =
  QUERIES;

const folder = mkdtempSync(path.join(tmpdir(), 'permlens-detail-'));
afterAll(() => rmSync(folder, { recursive: true }));

const normal = Array.from({ length: 1000 }, createRandom(3).normal);
const TESTS = {
  far: [20, ...normal],
  near: [3, ...normal],
  dull: [0.2, ...normal],
  tied: [9, ...normal.map(Math.round)],
  constant: [9, ...normal.map(() => 0)],
  endless: ['Inf', ...normal],
  'endless null': [9, 'Inf', ...normal.slice(1)],
  missing: ['NA', ...normal],
};
const [FAR, NEAR, DULL, TIED] = [0, 1, 2, 3];
const fixedAt = (exceedances) => ({ thresholdRule: 'fixed', exceedances });

let files = 0;
function analyze(flags = {}, text = undefined) {
  const file = path.join(folder, `${files++}.csv`);
  const header = ['test', 'observed', ...normal.map((_, i) => `perm_${i + 1}`)];
  writeFileSync(
    file,
    text ??
      [header, ...Object.entries(TESTS).map(([id, values]) => [id, ...values])]
        .map((row) => `${row.join(',')}\n`)
        .join(''),
  );
  return analyzeFile({ path: file, flags: { bounds: true, ...flags } });
}
const wordsOf = ({ p, report, call, how, concerns, next }) =>
  [p, report, call, how, ...concerns.map(({ text }) => text), next?.text].join(' ');

describe('a test in detail', () => {
  it('warns in plain words where an ordinary fit gives 0, and draws both fits', async () => {
    const {
      verdict,
      plots: { tail },
      facts,
    } = testDetail(await analyze(), FAR);
    expect(verdict.p).toMatch(/^p ≤ \de-\d+$/);
    expect(verdict.how).toContain('None of 1,000 permutations');
    expect(wordsOf(verdict)).toMatch(/An ordinary fit would give p = 0.*depends on the group sizes/);
    expect(tail.ordinary.end).toBeLessThan(20);
    expect(tail.fit.end).toBeGreaterThan(20);
    expect(facts).toContainEqual(expect.objectContaining({ label: 'Ordinary fit’s p', value: '0' }));
  });

  it.each([
    {},
    { preset: 'winkler' },
    { preset: 'knijnenburg-cubed' },
    { method: 'gamma' },
    { method: 'calibrated' },
    { alternative: 'greater', center: 'mean' },
  ])('draws a curve that passes through the p-value under %j', async (flags) => {
    const analysis = await analyze(flags);
    const { fit, statistic } = testDetail(analysis, NEAR).plots.tail;
    expect(fit.y[fit.x.indexOf(statistic)]).toBeCloseTo(analysis.result(NEAR).logP, 8);
  });

  it.each([
    {},
    { method: 'calibrated' },
    { method: 'empirical' },
    { exact: true },
    { constraint: 'none' },
    fixedAt(5000),
  ])('answers every query about every kind of test under %j', async (flags) => {
    const analysis = await analyze(flags);
    Object.keys(TESTS).forEach((id, index) => {
      const { verdict, plots, facts } = testDetail(analysis, index);
      expect(`${wordsOf(verdict)} ${JSON.stringify(facts)}`).not.toMatch(/NaN|undefined/);
      expect(plots && plots.tail.from < plots.tail.to && Number.isFinite(plots.tail.to)).toBe(
        id === 'missing' ? undefined : true,
      );
      for (const query of [fitChecks, thresholdChecks, marginCheck, compareMethods])
        expect(query(analysis, index)).toBeTypeOf('object');
    });
  });

  it('gives a zero without a null its bound and code to save the null', async () => {
    const { verdict, snippets, plots } = testDetail(
      await analyze({ permutations: 999 }, 'gene,perm_p\na,0\nb,0.25\nc,0.5\n'),
      0,
    );
    expect(verdict.report).toBe('p ≤ 0.0010 (upper bound; 999 permutations)');
    expect(verdict.next.action.command).toBe('computeFromRawData');
    expect(snippets.length).toBeGreaterThan(0);
    expect(plots).toBeUndefined();
  });

  it('answers each check in a few words that its plot bears out', async () => {
    const analysis = await analyze({ sampleSize: 30 });
    const { answer, candidates } = thresholdChecks(analysis, NEAR);
    const ps = candidates.filter(({ passes }) => passes).map(({ logP }) => Math.exp(logP));
    const factor = Math.round(Math.max(...ps) / Math.min(...ps));
    expect(answer).toBe(factor < 2 ? 'Hardly' : `About ${factor}×`);
    expect(thresholdChecks(await analyze({ constraint: 'none' }), FAR).answer).not.toContain('NaN');
    expect(fitChecks(analysis, NEAR).answer).toBe('Well enough');
    expect(fitChecks(await analyze(fixedAt(990)), NEAR).answer).toBe('Poorly');
  });

  it('offers no threshold where one would change nothing', async () => {
    const analysis = await analyze();
    expect([DULL, TIED].map((index) => testDetail(analysis, index).stops)).toEqual([[], []]);
    expect(fitChecks(analysis, TIED).unavailable).toContain('too many ties');
  });
});

describe('a preview', () => {
  it.each([{}, { threshold: 1.3 }, { preset: 'winkler' }])(
    'gives the p that saving it gives, under %j',
    async (flags) => {
      const analysis = await analyze(flags);
      const saved = (await analyze({ ...flags, threshold: undefined, ...fixedAt(80) })).result(NEAR);
      const { p, plots } = previewTest(analysis, NEAR, fixedAt(80));
      expect([p, plots.tail.logP, plots.tail.exceedances]).toEqual([describeP(saved.answer), saved.logP, 80]);
    },
  );

  it('reads the null once for a whole drag, and keeps the frame still', async () => {
    const analysis = await analyze();
    const load = vi.spyOn(analysis, 'load');
    const { stops, plots } = testDetail(analysis, FAR);
    for (const { exceedances, threshold } of stops) {
      expect(previewTest(analysis, FAR, fixedAt(exceedances)).plots.tail).toMatchObject({
        threshold,
        from: plots.tail.from,
        to: plots.tail.to,
      });
    }
    expect(load).toHaveBeenCalledTimes(1);
  });

  it('says why a threshold cannot be used', async () => {
    expect(previewTest(await analyze(), NEAR, { thresholdRule: 'fixed', threshold: 3.5 })).toMatchObject({
      usable: false,
      summary: expect.stringContaining('below the observed value'),
    });
  });
});

describe('the settings form', () => {
  it('offers file-wide options for the file alone', async () => {
    const form = settingsForm(await analyze({ alpha: 0.1 }), FAR);
    const alphaIn = (fields) => fields.find(({ option }) => option.key === 'alpha')?.value;
    expect([alphaIn(form.file), alphaIn(form.test)]).toEqual([0.1, undefined]);
  });

  it('reads typed values, takes an empty one back and refuses the rest', () => {
    expect(settingPatch(undefined, 'test', 'exceedances', '10%')).toEqual({ exceedances: 0.1 });
    expect(settingPatch(undefined, 'test', 'sampleSize', '')).toEqual({ sampleSize: null });
    expect(() => settingPatch(undefined, 'test', 'sampleSize', 'many')).toThrow('Sample size must be a whole number');
    expect(() => settingPatch(undefined, 'test', 'alpha', '0.1')).toThrow('no such setting');
  });
});
