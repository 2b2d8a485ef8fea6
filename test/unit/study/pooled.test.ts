import { describe, expect, it } from 'vitest';
import { methodsText } from '../../../src/present/export/methods';
import { fingerprintData, formatFingerprint } from '../../../src/study/tables/fingerprint';
import { QUERIES } from '../../../src/worker/queries';
import { analyzeFile } from '../analyze-file';
import { normalRows, resultFile, type Row, scratchFolder } from './support';

const POOLED = { method: 'pooled', bounds: true } as const;
const analyze = (rows: Row[], flags = {}, study?: object) => analyzeFile({ path: resultFile(rows, study), flags });
const firstTest = (results) => results.result(results.tests.ids.indexOf('t1'));

describe('a pooled file', () => {
  // More tests than the pool takes.
  const rows = normalRows([4.5, ...Array(349).fill(1)], 200);

  it('depends neither on the order of its tests nor on their observed values', async () => {
    const { answer, logP, logPUpper } = firstTest(await analyze(rows, POOLED));
    const changed = rows.map(([id, observed, values]): Row => [id, id === 't1' ? observed : -3, values]).reverse();
    expect(answer.kind).toBe('pooled');
    expect(firstTest(await analyze(changed, POOLED))).toMatchObject({ logP, logPUpper });
    const refitted = await analyze(rows, { bounds: true }, { refits: { t1: { settings: { method: 'pooled' } } } });
    expect(firstTest(refitted)).toMatchObject({ logP, logPUpper });
  });

  it('shows the pooled tail and what was borrowed', async () => {
    const results = await analyze(rows, POOLED);
    const { plots, facts } = QUERIES.testDetail(results, 0);
    const { pooled, fit } = plots.tail;
    expect(fit.y[fit.x.indexOf(4.5)]).toBe(results.logP(0));
    // The two-sided normal tail at 4.5 is 6.8e-6.
    expect(Math.abs(pooled.y[pooled.x.indexOf(4.5)] - Math.log(6.8e-6))).toBeLessThan(Math.LN10);
    expect(facts.find(({ label }) => label === 'Borrowed').value).toBe(`${Math.round(100 * pooled.borrowed)}%`);
    expect(QUERIES.opinionsOn(results, 0).groups[0].rows[1]).toMatchObject({ name: 'pooled', current: true });
    expect(methodsText(results)).toContain('by the pooled method');
  });

  it('of few tests is described as calibrated, which it is', async () => {
    const results = await analyze(rows.slice(0, 5), POOLED);
    expect(firstTest(results).answer.kind).toBe('calibrated');
    expect(methodsText(results)).toContain('by the calibrated method');
  });
});

it('tests that share a null get what they would with a copy each, and the fingerprint that study files store', async () => {
  const [[, , values]] = normalRows([0], 2000);
  const rows = [5, -3.2, 1].map((observed, at): Row => [`t${at + 1}`, observed, values]);
  const { write } = scratchFolder();
  const shared = await analyzeFile({
    path: write('results.csv', ['test,observed', ...rows.map(([id, observed]) => `${id},${observed}`)].join('\n')),
    companion: { role: 'null', path: write('null.csv', ['null', ...values].join('\n')) },
    flags: { sharedNull: 'pooled', bounds: true },
  });
  const copies = await analyze(rows, { bounds: true });
  rows.forEach(([, observed], index) => {
    const { logP, logPUpper, exceeding } = copies.result(index);
    expect(shared.result(index)).toMatchObject({ logP, logPUpper, exceeding });
    expect(shared.fingerprint(index)).toBe(formatFingerprint(fingerprintData(observed, Float64Array.from(values))));
  });
});
