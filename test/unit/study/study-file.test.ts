import fs from 'node:fs';
import path from 'node:path';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { toRecord } from '../../../src/present/export/exported-test';
import { allFindings } from '../../../src/present/findings/table';
import { type Change, planChange } from '../../../src/study/changes/plan-change';
import { saveEdits } from '../../../src/study/study-file/save';
import { analyzeFile } from '../analyze-file';
import { fixedAt, normalRows, readStudy, resultFile, toCsv } from './support';

const rows = normalRows([5, 4.2, 0.3]);

async function apply(file: string, change: Change) {
  const planned = planChange(change, { path: file }, await analyzeFile({ path: file }));
  await saveEdits(file, [planned.edit]);
  return planned;
}
const refit = (file: string, index: number, patch: object | null) =>
  apply(file, { kind: 'refit', indices: [index], patch });
const codesOf = async (file: string) =>
  [...allFindings(await analyzeFile({ path: file }))].map(({ code, test }) => `${code} ${test}`);

afterEach(() => vi.restoreAllMocks());

describe('re-fits', () => {
  test('one changes its test and the adjusted p of the others, and keeps the default beside it', async () => {
    const file = resultFile(normalRows([4, 4.1]), { settings: { sampleSize: 20 } });
    const before = await analyzeFile({ path: file });
    const [small, large] = [0, 1].sort((a, b) => before.result(a).logP - before.result(b).logP);
    await refit(file, small, { method: 'empirical' });
    const after = await analyzeFile({ path: file });
    expect(Math.exp(after.result(small).logP)).toBeCloseTo(1 / 501, 12);
    expect(after.result(small).refit).toMatchObject({
      byDefault: { logP: before.result(small).logP },
      dataChanged: false,
    });
    expect(before.result(large).logPAdjusted).toBeCloseTo(before.result(large).logP, 10);
    expect(after.result(large).logPAdjusted).toBeCloseTo(before.result(large).logP + Math.LN2, 10);
  });

  test('the threshold of k exceedances is the (k + 1)th largest value', async () => {
    const file = resultFile(rows);
    await refit(file, 0, fixedAt(40));
    const sizes = rows[0][2].map(Math.abs).sort((a, b) => b - a);
    expect((await analyzeFile({ path: file })).result(0).answer).toMatchObject({
      curve: { threshold: sizes[40], exceedances: 40 },
    });
  });

  test('undo restores the entry before it', async () => {
    const file = resultFile(rows);
    await refit(file, 0, fixedAt(40));
    const first = readStudy(file);
    const { undo } = await refit(file, 0, { estimator: 'zse' });
    expect(readStudy(file).refits.t1.settings).toEqual({ ...fixedAt(40), estimator: 'zse' });
    await saveEdits(file, [undo]);
    expect(readStudy(file)).toEqual(first);
  });

  test('re-fitting all is one entry, marks only changed tests, and one test can be reset from it', async () => {
    const file = resultFile(rows);
    await apply(file, { kind: 'refit-all', patch: fixedAt(60) });
    expect(readStudy(file)).toEqual({
      formatVersion: 1,
      refitAll: { settings: fixedAt(60), data: expect.any(String) },
    });
    await refit(file, 1, null);
    const results = await analyzeFile({ path: file });
    expect([0, 1, 2].map((index) => results.result(index).refit !== undefined)).toEqual([true, false, false]);
  });

  test('tests of one name, or named like an object property, each keep their own', async () => {
    const file = resultFile(
      normalRows([5, 5, 5, 5]).map(([, ...rest], i) => [['a', 'a', '__proto__', 'constructor'][i], ...rest]),
    );
    await refit(file, 1, fixedAt(30));
    await refit(file, 2, fixedAt(40));
    const results = await analyzeFile({ path: file });
    expect([0, 1, 2, 3].map((index) => results.result(index).refit?.settings.exceedances)).toEqual([
      undefined,
      30,
      40,
      undefined,
    ]);
  });

  test('changed data and a vanished test are reported, and both entries stay', async () => {
    const file = resultFile(rows);
    await refit(file, 0, fixedAt(40));
    await refit(file, 1, fixedAt(50));
    fs.writeFileSync(file, toCsv([['t1', 5.5, rows[0][2]], rows[2]]));
    expect(await codesOf(file)).toEqual(expect.arrayContaining(['refit-data-changed t1', 'refit-test-gone t2']));
    await refit(file, 0, {});
    expect(await codesOf(file)).not.toContain('refit-data-changed t1');
    expect(Object.keys(readStudy(file).refits)).toEqual(['t1', 't2']);
  });

  test('among tests of one name, a re-fit stays with its data when another is removed', async () => {
    const triplets = normalRows([5, 5, 5]).map(([, ...rest]) => ['a', ...rest]);
    const file = resultFile(triplets);
    await refit(file, 1, fixedAt(30));
    fs.writeFileSync(file, toCsv(triplets.slice(1)));
    await refit(file, 1, fixedAt(40));
    const results = await analyzeFile({ path: file });
    expect([0, 1].map((index) => results.result(index).refit)).toMatchObject(
      [30, 40].map((k) => ({ settings: fixedAt(k), dataChanged: false })),
    );
  });

  test('selecting every test builds on the single re-fits, and notices new data but not a new order', async () => {
    const file = resultFile(rows);
    await refit(file, 0, fixedAt(60));
    await apply(file, { kind: 'refit', indices: [0, 1, 2], patch: { estimator: 'zse' } });
    expect(readStudy(file)).toMatchObject({
      refitAll: { settings: { estimator: 'zse' } },
      refits: { t1: { settings: { ...fixedAt(60), estimator: 'zse' } } },
    });
    fs.writeFileSync(file, toCsv(rows.toReversed()));
    expect(await codesOf(file)).not.toContain('refit-data-changed undefined');
    fs.writeFileSync(file, toCsv(rows.slice(0, 2)));
    expect(await codesOf(file)).toContain('refit-data-changed undefined');
  });

  test('indices from an earlier reading of the file are refused', async () => {
    const file = resultFile(rows);
    const { version } = (await analyzeFile({ path: file })).study;
    fs.writeFileSync(file, toCsv(rows.toReversed()));
    await expect(apply(file, { kind: 'refit', indices: [0], patch: fixedAt(40), version })).rejects.toThrow(
      'has changed since',
    );
  });

  test('an impossible pairing or threshold is refused and nothing is written', async () => {
    const file = resultFile(rows);
    await expect(refit(file, 0, { estimator: 'mom' })).rejects.toThrow(/constrain/);
    await expect(refit(file, 0, { thresholdRule: 'fixed', threshold: 6 })).rejects.toThrow(/below the observed value/);
    expect(fs.readdirSync(path.dirname(file))).toEqual(['results.csv']);
  });
});

describe('saving', () => {
  test('windows that save at the same time lose nothing', async () => {
    const file = resultFile(rows);
    const ids = ['a', 'b', 'c', 'd', 'e', 'f'];
    await Promise.all(ids.map((id) => saveEdits(file, [{ refits: [[id, { settings: fixedAt(20) }]] }])));
    expect(Object.keys(readStudy(file).refits).sort()).toEqual(ids);
  });

  test('keys of a later version are kept at every level', async () => {
    const file = resultFile(rows, {
      later: [1],
      settings: { later: 2 },
      refits: { t1: { settings: { later: 3 }, later: 4 } },
    });
    await refit(file, 0, fixedAt(40));
    await apply(file, { kind: 'settings', patch: { sampleSize: 12 } });
    expect(readStudy(file)).toMatchObject({
      later: [1],
      settings: { later: 2, sampleSize: 12 },
      refits: { t1: { settings: { later: 3 }, later: 4 } },
    });
    expect(await codesOf(file)).toContain('doubtful-file undefined');
  });

  test.each([
    [
      '{\n  "formatVersion": 1\n  "settings": {}\n}',
      /results\.csv\.permlens\.json, line 3, column 3: .*comma expected/,
    ],
    ['{"formatVersion": 3}', /formatVersion must be 1 or 2/],
    ['{"formatVersion": 1, "refits": {"t1": 5}}', /refits\.t1 must be an object/],
    ['[]', /must be an object/],
  ])('%j stops the analysis and is never overwritten', async (text, message) => {
    const file = resultFile(rows);
    fs.writeFileSync(`${file}.permlens.json`, text);
    await expect(analyzeFile({ path: file })).rejects.toThrow(message);
    await expect(saveEdits(file, [{ settings: [['sampleSize', 5]] }])).rejects.toThrow(message);
    expect(fs.readFileSync(`${file}.permlens.json`, 'utf8')).toBe(text);
  });

  test('a bad value is named with its place', async () => {
    await expect(analyzeFile({ path: resultFile(rows, { settings: { sampleSize: -3 } }) })).rejects.toThrow(
      /settings\.sampleSize must be a whole number/,
    );
  });

  test('a study file in UTF-16 reads the same', async () => {
    const file = resultFile(rows);
    fs.writeFileSync(
      `${file}.permlens.json`,
      Buffer.from('\ufeff{"formatVersion": 1, "settings": {"sampleSize": 7}}', 'utf16le'),
    );
    expect((await analyzeFile({ path: file })).study.settings.sampleSize).toBe(7);
  });

  // The tests may run as root, whom no permission stops, so the operating system's answer is injected.
  test.each([
    ['EROFS', 'accessSync', /the folder is read-only/],
    ['ENOSPC', 'writeSync', /the disk is full/],
  ] as const)(
    '%s is named, spares the study file, and the re-fit still applies and can be saved later',
    async (code, call, message) => {
      const file = resultFile(rows, { settings: { sampleSize: 20 } });
      const { edit } = planChange(
        { kind: 'refit', indices: [0], patch: fixedAt(40) },
        { path: file },
        await analyzeFile({ path: file }),
      );
      vi.spyOn(fs, call).mockImplementation(() => {
        throw Object.assign(new Error(code), { code });
      });
      await expect(saveEdits(file, [edit])).rejects.toThrow(message);
      vi.restoreAllMocks();
      expect(fs.readdirSync(path.dirname(file)).sort()).toEqual(['results.csv', 'results.csv.permlens.json']);
      expect(readStudy(file)).toEqual({ formatVersion: 1, settings: { sampleSize: 20 } });
      expect((await analyzeFile({ path: file, unsavedEdits: [edit] })).result(0).answer).toMatchObject({
        curve: { exceedances: 40 },
      });
      await saveEdits(file, [edit]);
      expect(readStudy(file).refits.t1.settings).toEqual(fixedAt(40));
    },
  );
});

test('a study file of format version 1 opens whole', async () => {
  const results = await analyzeFile({ path: 'test/fixtures/study/v1/results.csv' });
  expect(results.study.settings).toMatchObject({ sampleSize: 12, alternative: 'greater', adjust: 'holm' });
  expect([0, 1, 2].map((index) => toRecord(results.result(index), results.study).exceedances)).toEqual([30, 50, 100]);
  expect([0, 1, 2].map((index) => results.result(index).refit?.dataChanged)).toEqual([false, false, undefined]);
});
