import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { analyzeTest } from '../../../src/engine/analyze-test';
import { DEFAULT_FIT_SETTINGS } from '../../../src/engine/settings';
import { IncompleteError } from '../../../src/formats/errors';
import { PLINK_DUMP, PLINK_TABLE, plinkLog, plinkTable } from './runs';
import { lines, open, textAt } from './support';

const RS1 = { id: 'rs1', observed: 21.5, permuted: [1.71, 0.2, 3.3, 0.01] };
const OTHER_RUN = plinkTable([
  ['rs1', 0.8, 1],
  ['rs2', 0.2, 0.4],
  ['rs3', 0.6, 1],
]);

describe('a .mperm.dump.all file', () => {
  it('takes names from the table and the sample size from the log, and leaves the observed line out of the null', async () => {
    const { tests, ids, info } = await open({
      'run.mperm.dump.all': PLINK_DUMP,
      'run.assoc.mperm': PLINK_TABLE,
      'run.log': plinkLog(),
    });
    expect(ids).toEqual(['rs1', 'rs2', 'rs3']);
    expect(tests[0]).toMatchObject(RS1);
    expect(tests[0].span).toBeUndefined();
    expect(info.implied).toMatchObject({ alternative: 'greater', statistic: 'statistic', sampleSize: 120 });
    expect(info.toolRule).toContain('half');
  });

  it('is read alone and compressed', async () => {
    const { tests, watched } = await open({ 'run.mperm.dump.all.gz': gzipSync(PLINK_DUMP) });
    expect(tests[0]).toMatchObject({ ...RS1, id: 'variant 1' });
    expect(watched).toEqual(expect.arrayContaining(['run.log', 'run.assoc.mperm']));
  });

  it('holds p-values after Fisher’s test, with or without the log', async () => {
    const files = {
      'run.mperm.dump.all': lines(['0 1e-05 0.6', '1 0.3 1', '2 0.8 0.2']),
      'run.assoc.fisher.mperm': plinkTable([
        ['a', 0.3333, 1],
        ['b', 0.6667, 1],
      ]),
    };
    for (const run of [files, { ...files, 'run.log': plinkLog({ dumped: 'p-values', permutations: 2 }) }]) {
      const { info, ids } = await open(run);
      expect([info.implied.statistic, ids]).toEqual(['p-value', ['a', 'b']]);
    }
  });

  it('takes no names from the table of another run', async () => {
    const { ids, info } = await open({ 'run.mperm.dump.all': PLINK_DUMP, 'run.assoc.mperm': OTHER_RUN });
    expect(ids[0]).toBe('variant 1');
    expect(info.warnings[0]).toContain('from another run');
  });

  it('gives its own observed values to the report that it is attached to', async () => {
    const report = lines(['CHR SNP T P', '1 rs1 -4.637 1e-05', '1 rs2 0.9327 0.35', '1 rs3 NA NA']);
    const { tests } = await open(
      { 'x.qassoc': report, 'run.mperm.dump.all': PLINK_DUMP },
      { companion: { role: 'null', name: 'run.mperm.dump.all' } },
    );
    expect(tests[0]).toMatchObject(RS1);
  });

  it('waits for a last line that is cut, and refuses two runs in one file', async () => {
    await expect(open({ 'run.mperm.dump.all': PLINK_DUMP.slice(0, -6) })).rejects.toThrow(IncompleteError);
    await expect(open({ 'run.mperm.dump.all': PLINK_DUMP + PLINK_DUMP })).rejects.toThrow('several runs');
  });
});

describe('a .mperm table', () => {
  it('finds its dump and keeps its own positions', async () => {
    const { tests } = await open({ 'my.run.assoc.linear.mperm': PLINK_TABLE, 'my.run.mperm.dump.all': PLINK_DUMP });
    expect(tests[0]).toMatchObject(RS1);
    expect([textAt(PLINK_TABLE, tests[1].span), textAt(PLINK_TABLE, tests[1].reported.span)]).toEqual(['rs2', '0.7']);
  });

  it('takes an attached dump of any name', async () => {
    const { tests } = await open(
      { 'hits.txt': PLINK_TABLE, 'null.txt': PLINK_DUMP },
      { companion: { role: 'null', name: 'null.txt' } },
    );
    expect(tests[0]).toMatchObject(RS1);
  });

  it('stays without a null beside the dump of another run', async () => {
    const { info } = await open({ 'run.assoc.mperm': OTHER_RUN, 'run.mperm.dump.all': PLINK_DUMP });
    expect([info.hasNull, info.warnings.length]).toEqual([false, 1]);
  });
});

describe('a .mperm.dump.best file', () => {
  const BEST = lines(['0 25.0012', '1 2.9', '2 4.8', '3 5.5']);

  it('is one family-wise null for the report’s statistics, on the scale that its first line shows', async () => {
    const report = lines([
      ' CHR SNP TEST STAT P',
      '1 rs1 ADD -5 1e-06',
      '1 rs1 AGE 9 1e-19',
      '1 rs2 ADD 2 0.04',
      '1 rs2 AGE 9 1e-19',
    ]);
    const { tests, info } = await open({ 'run.mperm.dump.best': BEST, 'run.assoc.logistic': report });
    expect(tests).toMatchObject([
      { id: 'rs1', observed: 25, permuted: [2.9, 4.8, 5.5] },
      { id: 'rs2', observed: 4, permuted: [2.9, 4.8, 5.5] },
    ]);
    expect(info.familyWise).toBe(true);
  });

  it('keeps a tie that the report’s four digits would break', async () => {
    const files = {
      'run.mperm.dump.best': lines(['0 25.0012', '1 8.53895']),
      'run.assoc': lines(['CHR SNP CHISQ P', '1 a 25 1e-06', '1 b 8.539 0.003']),
    };
    const { tests, info } = await open(files);
    const settings = { ...DEFAULT_FIT_SETTINGS, rounding: info.rounding };
    expect(analyzeTest(tests[1].observed, Float64Array.from(tests[1].permuted), settings).ties).toBe(1);
  });

  it('tests the best variant when it is alone', async () => {
    expect((await open({ 'run.mperm.dump.best': BEST })).tests).toMatchObject([
      { observed: 25.0012, permuted: [2.9, 4.8, 5.5] },
    ]);
  });

  it('refuses an attached report of another run', async () => {
    const files = { 'run.mperm.dump.best': BEST, 'x.assoc': lines(['CHR SNP CHISQ P', '1 rs1 12 0.0005']) };
    await expect(open(files, { companion: { role: 'observed', name: 'x.assoc' } })).rejects.toThrow('from another run');
  });
});
