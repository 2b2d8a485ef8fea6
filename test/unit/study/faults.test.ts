// A re-fit of a computed test must not pass unnoticed, and advice must fit the case.
import fs from 'node:fs';
import { describe, expect, it, onTestFinished } from 'vitest';
import { toRecord } from '../../../src/present/export/exported-test';
import { methodsText } from '../../../src/present/export/methods';
import { allFindings, entryOf, testFindings } from '../../../src/present/findings/table';
import { studyHead } from '../../../src/present/overview/study-head';
import { verdictOn } from '../../../src/present/panel/verdict';
import { groupedFindings } from '../../../src/present/text/problems';
import { type Change, planChange } from '../../../src/study/changes/plan-change';
import { type Analysis, resultsOf } from '../../../src/study/results/types';
import { Analyzer } from '../../../src/study/run/analyzer';
import { analyzeShard } from '../../../src/study/shards/analyze-shard';
import { mergeShards } from '../../../src/study/shards/merge';
import { shardText } from '../../../src/study/shards/shard-file';
import { saveEdits } from '../../../src/study/study-file/save';
import { analyzeFile } from '../analyze-file';
import { dataText, meanDifference, normalData, twoGroups, writeStudy } from '../computed/support';
import { exported } from '../overview/study';
import { fixedAt, normalRows, resultFile, type Row } from './support';

describe('a re-fit after computing all tests from the raw data', () => {
  // The first feature parts two groups of 8 wholly: 1 relabelling is as large, and 2 are as far from 0.
  const WAYS = 12_870;
  const labels = twoGroups(8, 8);
  const study = { labels, rows: normalData(labels, [12, 2, 0, 0.3, -0.2, 0]), statistic: meanDifference };
  const recordOf = (analysis: Analysis) => toRecord(analysis.result(0), analysis.study);

  async function computeAll() {
    const { path, rawData, write } = writeStudy(study);
    const analyzer = new Analyzer();
    onTestFinished(() => analyzer.dispose());
    let results = await analyzer.analyze({ path });
    const apply = async (change: Change) => {
      await saveEdits(path, [planChange(change, { path }, results).edit]);
      return (results = await analyzer.analyze({ path }));
    };
    const refit = (patch) => apply({ kind: 'refit', indices: [0], patch });
    return { path, write, analyzer, apply, refit, computed: await apply({ kind: 'compute', paths: rawData }) };
  }

  it('is marked where it changes p, beside the computed p of the file’s own settings', async () => {
    const { computed, refit } = await computeAll();
    expect(recordOf(computed)).toMatchObject({ method: 'computed', p: expect.closeTo(2 / WAYS, 12), refitted: false });
    const results = await refit({ alternative: 'greater' });
    expect(JSON.parse(exported(results, 'json')).tests[0]).toMatchObject({
      method: 'computed',
      p: expect.closeTo(1 / WAYS, 12),
      refitted: true,
      refitSettings: { alternative: 'greater' },
      pDefault: expect.closeTo(2 / WAYS, 12),
    });
    expect(methodsText(results)).toContain('by hand: g1 with alternative greater (p = 7.8e-5, against 1.6e-4 before)');
    expect(verdictOn(results, 0).report).toContain('re-fitted by hand, default p 1.6e-4');
  });

  it.each<Change>([
    { kind: 'refit', indices: [0], patch: null },
    { kind: 'refit-all', patch: null },
  ])('is found and taken back by %j', async (reset) => {
    const { computed, refit, apply } = await computeAll();
    const held = (analysis: Analysis) => [analysis.hasRefit(0), analysis.hasRefit(1), analysis.study.hasRefits];
    expect(held(await refit({ alternative: 'greater' }))).toEqual([true, false, true]);
    const restored = await apply(reset);
    expect(held(restored)).toEqual([false, false, false]);
    expect(exported(restored, 'csv')).toBe(exported(computed, 'csv'));
  });

  it('is not marked where it only moves a threshold, computes nothing again, and can still be reset', async () => {
    const { computed, refit, analyzer, path } = await computeAll();
    const once = analyzer.computer.computed;
    expect(once).toBeGreaterThan(0);
    const results = await refit(fixedAt(40));
    expect(analyzer.computer.computed).toBe(0);
    expect(recordOf(results)).toMatchObject({ p: recordOf(computed).p, refitted: false, pDefault: null });
    expect(methodsText(results)).toBe(methodsText(computed));
    expect([results.hasRefit(0), results.study.hasRefits]).toEqual([true, true]);
    const fresh = new Analyzer();
    onTestFinished(() => fresh.dispose());
    await fresh.analyze({ path });
    expect(fresh.computer.computed).toBe(once);
  });

  it.each([{ alternative: 'greater' }, fixedAt(40)])('is the same from merged shards: %j', async (patch) => {
    const { path, write, refit } = await computeAll();
    const whole = await refit(patch);
    const shards: string[] = [];
    for (const shard of [1, 2].map((part) => ({ part, of: 2 }))) {
      const analyzer = new Analyzer();
      onTestFinished(() => analyzer.dispose());
      const results = await analyzeShard(analyzer, { path }, shard, {});
      shards.push(write(`shard${shard.part}.json`, [...shardText(results, shard)].join('')));
    }
    const merged = await mergeShards(shards);
    for (const format of ['json', 'csv', 'table'] as const)
      expect(exported(merged, format)).toBe(exported(whole, format));
    expect(methodsText(merged)).toBe(methodsText(whole));
  });
});

describe('the calibrated method', () => {
  const [[, , normal]] = normalRows([0], 1000);
  const ADVICE = /use the calibrated method|"method":"calibrated"/i;
  const analyze = (rows: Row[], method) =>
    analyzeFile({ path: resultFile(rows), flags: { method, sampleSize: 30, bounds: true } });
  /** Every message, step and quick fix. */
  const adviceOn = (analysis: Analysis) =>
    [
      [...allFindings(analysis)],
      groupedFindings(analysis),
      [...resultsOf(analysis)].map(({ index }) => verdictOn(analysis, index)),
      studyHead(analysis).steps,
    ].map((view) => JSON.stringify(view));

  it('is advised everywhere for a tied null, where it helps', async () => {
    const rows: Row[] = [['tied', 9, normal.map(Math.round)]];
    for (const view of adviceOn(await analyze(rows, 'gpd'))) expect(view).toMatch(ADVICE);
    expect((await analyze(rows, 'calibrated')).result(0).answer.kind).toBe('calibrated');
  });

  it.each([
    ['calibrated', 1],
    ['calibrated', 3],
    ['pooled', 1],
    ['pooled', 3],
  ])('is not advised under %s for %i tests that it cannot refine', async (method, count) => {
    const nulls = [normal.map(() => 0), [Infinity, ...normal.slice(1)], normal.map((value) => Number(value > 0))];
    const analysis = await analyze(
      nulls.slice(0, count).map((values, at): Row => [`t${at}`, 9, values]),
      method,
    );
    expect(groupedFindings(analysis).map(({ code }) => code)).toContain('not-refined');
    for (const view of adviceOn(analysis)) expect(view).not.toMatch(ADVICE);
  });

  it.each([
    ['gpd', true],
    ['calibrated', false],
    ['pooled', false],
  ])('is advised under %s for a p that its count rules out: %s', async (method, isAdvised) => {
    const analysis = await analyze([['t1', 5, normal]], method);
    // The calibrated method heeds the count, so a contradiction has to be made up.
    const test = { ...analysis.result(0), exceeding: 20 };
    const found = testFindings(test, analysis.study).find(({ code }) => code === 'contradicts-counts');
    const { step, fixes } = entryOf(found.code);
    const said = [
      found.message,
      step(test, analysis.study, () => analysis.load(0)),
      fixes(analysis.study, test, found),
    ];
    expect(said.map((each) => ADVICE.test(JSON.stringify(each)))).toEqual([isAdvised, isAdvised, isAdvised]);
  });
});

describe('the block column', () => {
  const labels = [...twoGroups(4, 4), ...twoGroups(4, 4)];
  const blocks = labels.map((_, at) => at >> 3);
  const rows = normalData(labels, [9, 3, 0, 0, 0.5, 0]);
  const study = { labels, rows, statistic: meanDifference, columns: { batch: blocks } };
  const compute = ({ path, rawData }, flags = {}) =>
    analyzeFile({ path, rawData, flags: { method: 'computed', ...flags } });
  const refusals = (analysis: Analysis) =>
    groupedFindings(analysis)
      .filter(({ code }) => code === 'not-computed')
      .map(({ message, fixes }) => [message, fixes.map(({ command, argument }) => argument ?? command)]);

  it('is not offered for a constant feature, though the sample sheet has one', async () => {
    const files = writeStudy(study);
    fs.writeFileSync(files.rawData.data, dataText(rows.with(1, new Array(16).fill(3))));
    const analysis = await compute(files);
    expect(analysis.study.files[0].computation.blockColumns).toEqual(['batch']);
    expect(refusals(analysis)).toEqual([[expect.stringContaining('“g2” is constant'), ['detachRawData']]]);
  });

  it('is offered for a null that was permuted within blocks, and mends it', async () => {
    const shifted = rows.map((row) => row.map((value, at) => value + 4 * blocks[at]));
    const files = writeStudy({ ...study, rows: shifted, blocks });
    expect(refusals(await compute(files))).toEqual([
      [expect.stringContaining('permuted in another way'), ['blockColumn', 'detachRawData']],
    ]);
    const mended = await compute(files, { blockColumn: 'batch' });
    expect([refusals(mended), Math.exp(mended.logP(0)) * 70 ** 2]).toEqual([[], expect.closeTo(2, 8)]);
  });
});
