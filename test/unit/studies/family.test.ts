import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { commandLine } from '../../../src/present/export/command-line';
import { exportText } from '../../../src/present/export/export-text';
import { methodsText } from '../../../src/present/export/methods';
import { createFamily } from '../../../src/study/family/family-file';
import { toCsv } from '../study/support';
import { folderWith, nullCsv, nulls, observedCsv, ROWS, study } from './support';

const TOP = ROWS.slice(0, 3);
const FAMILY = 'study.permlens-family.json';
const CHROMOSOMES = { 'chr1.csv': toCsv(TOP), 'sub/chr2.csv': toCsv(ROWS.slice(3)) };
const whole = (flags = {}) => study({ path: folderWith({ 'all.csv': toCsv(ROWS) })('all.csv'), flags });
const family = (settings = {}) => ({ [FAMILY]: { formatVersion: 1, files: ['chr1.csv', 'sub/chr*.csv'], settings } });

describe('a partial family', () => {
  const at = () =>
    folderWith({
      'top.csv': observedCsv(TOP),
      'rest.csv': observedCsv(ROWS.slice(3)),
      'all.csv': observedCsv(),
      'null.csv': nullCsv(),
      'few.csv': nullCsv(TOP),
    });
  const run = (table, file, flags = {}, path = at()) =>
    study({ path: path(table), companion: nulls(path(file)), flags });

  test.each([
    ['top.csv', 'null.csv', 'the null has 5 tests that the table lacks'],
    ['all.csv', 'few.csv', '5 tests have no usable null'],
  ])('%s with %s is warned of until the size is set in full', async (table, file, cause) => {
    expect((await run(table, file)).warnings).toEqual([
      expect.stringMatching(`^partial-family.*${cause}.*family size to 8`),
    ]);
    expect((await run(table, file, { familySize: 7 })).warnings).toHaveLength(1);
    expect((await run(table, file, { familySize: 8 })).warnings).toEqual([]);
  });

  test('is adjusted as by p.adjust with n', async () => {
    const { tests, analysis } = await run('top.csv', 'null.csv', { familySize: 100 });
    const sorted = tests.toSorted((a, b) => a.logP - b.logP);
    const scaled = sorted.map(({ logP }, rank) => (Math.exp(logP) * 100) / (rank + 1));
    sorted.forEach(({ logPAdjusted }, rank) =>
      expect(logPAdjusted).toBeCloseTo(Math.log(Math.min(1, ...scaled.slice(rank))), 9),
    );
    expect(methodsText(analysis)).toContain('covered 100 tests, 97 of them counted as p = 1');
  });

  test('cannot be smaller than its tests', () =>
    expect(run('top.csv', 'null.csv', { familySize: 2 })).rejects.toThrow('set to 2, but there are 3 tests'));

  test('is whole where several tables share the null', async () => {
    const path = at();
    const { numbers, warnings } = await study({
      path: path('top.csv'),
      others: [path('rest.csv')],
      companion: nulls(path('null.csv')),
    });
    expect([numbers, warnings]).toEqual([(await whole()).numbers, []]);
  });
});

describe('several result files', () => {
  test.each(['bh', 'holm', 'adaptive-bh'])(
    'give what one file gives under %s, together and each alone',
    async (adjust) => {
      const at = folderWith({ ...CHROMOSOMES, ...family({ adjust }) });
      const { numbers } = await whole({ adjust });
      expect((await study({ path: at(FAMILY) })).numbers).toEqual(numbers);
      expect((await study({ path: at('chr1.csv') })).numbers).toEqual(numbers.slice(0, 3));
      expect((await study({ path: at('sub/chr2.csv') })).numbers).toEqual(numbers.slice(3));
    },
  );

  test('are exported with their file and their own columns, and their exceptions are told', async () => {
    const at = folderWith({
      ...CHROMOSOMES,
      'sub/chr2.csv.permlens.json': { formatVersion: 1, settings: { alternative: 'less' } },
    });
    const { analysis } = await study({ path: at('chr1.csv'), others: [at('sub/chr2.csv'), at('chr1.csv')] });
    const lines = [...exportText(analysis, 'csv', {})].join('').trim().split('\n');
    expect([lines.length, lines[0], lines[4]]).toEqual([
      9,
      expect.stringMatching(/^test,observed,file,id,/),
      expect.stringMatching(/^t4,0.21234,chr2.csv,t4,/),
    ]);
    expect(methodsText(analysis)).toMatch(/chr2.csv were instead analysed with alternative less.*8 tests in 2 files/);
    expect(commandLine(analysis.study, 'posix', at(''))).toBe(
      'permlens analyze chr1.csv sub/chr2.csv --sample-size 30',
    );
  });

  test('take another thread’s p-values only while they hold', async () => {
    const at = folderWith({ ...CHROMOSOMES, ...family() });
    const { members } = (await study({ path: at('chr1.csv') })).analyzer;
    expect((await study({ path: at('sub/chr2.csv') }, members)).analyzer.members[0]).toBe(members[0]);
    fs.writeFileSync(at('chr1.csv'), toCsv(TOP.slice(1)));
    expect((await study({ path: at('sub/chr2.csv') }, members)).analysis.study.family.size).toBe(7);
  });

  test.each([
    [{ 'sub/chr2.csv': 'gene,p_perm\na,0\nb,0.5\n' }, 'chr2.csv has no permuted statistics'],
    [
      { 'sub/chr2.csv.permlens.json': { formatVersion: 1, settings: { adjust: 'holm' } } },
      'bh for chr1.csv, but holm for chr2.csv',
    ],
    [{ [FAMILY]: { formatVersion: 1, files: ['chr1.csv', 'gone.csv'] } }, 'gone.csv'],
    [{ 'other.permlens-family.json': { formatVersion: 1, files: ['chr1.csv'] } }, 'two families'],
    [{ [FAMILY]: '{"files": ["chr1.csv"' }, 'not valid JSON'],
  ])('never shrink silently: %#', (files, message) =>
    expect(study({ path: folderWith({ ...CHROMOSOMES, ...family(), ...files })('chr1.csv') })).rejects.toThrow(message),
  );

  test('are kept in a file in their common folder', async () => {
    const at = folderWith(CHROMOSOMES);
    expect(await createFamily('study', [at('sub/chr2.csv'), at('chr1.csv')])).toBe(at(FAMILY));
    expect(JSON.parse(fs.readFileSync(at(FAMILY), 'utf8'))).toEqual({
      formatVersion: 1,
      files: ['chr1.csv', 'sub/chr2.csv'],
    });
    await expect(createFamily('again', [at('chr1.csv')])).rejects.toThrow(`is in ${FAMILY} already`);
  });
});
