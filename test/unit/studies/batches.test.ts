import fs from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { commandLine } from '../../../src/present/export/command-line';
import { methodsText } from '../../../src/present/export/methods';
import { summarize } from '../../../src/present/summary/summary';
import { anyArrived } from '../../../src/study/workspace/stamps';
import { countedP, fixture } from '../evidence/support';
import { normalRows, toCsv } from '../study/support';
import { folderWith, nullCsv, nulls, observedCsv, ROWS, study, vectorCsv } from './support';

const whole = async (rows = ROWS) => (await study({ path: folderWith({ 'all.csv': toCsv(rows) })('all.csv') })).numbers;
const part = (from, to, rows = ROWS) =>
  rows.map(([id, observed, permuted]) => [id, observed, permuted.slice(from, to)]);
const withNull = (files, given, request = {}) => {
  const at = folderWith({ 'results.csv': observedCsv(), ...files });
  return study({ path: at('results.csv'), companion: nulls(...given.map(at)), ...request });
};

describe('batches give the result of one file', () => {
  test('in any format, size and order, with or without the observed value', async () => {
    const withObserved = ROWS.map(([id, observed, permuted]) => [
      id,
      observed,
      [observed, ...permuted.slice(100, 350)],
    ]);
    const last = part(350, 600).toReversed();
    const { numbers, warnings } = await withNull(
      {
        'b/1.csv.gz': gzipSync(nullCsv(ROWS, 0, 100)),
        'b/2.tsv': nullCsv(withObserved.toReversed()).replaceAll(',', '\t'),
        'b/10.json': {
          names: last.map(([id]) => id),
          observed: last.map((row) => row[1]),
          null: last.map((row) => row[2]),
        },
        'b/job.log': 'done',
      },
      ['b'],
    );
    expect([numbers, warnings]).toEqual([await whole(), []]);
  });

  test('however the permutations and the tests are cut', async () => {
    const expected = await whole();
    await fc.assert(
      fc.asyncProperty(fc.integer({ min: 30, max: 570 }), fc.integer({ min: 2, max: 6 }), async (cut, split) => {
        const files = {
          'n1.csv': nullCsv(ROWS.slice(0, split), 0, cut),
          'n2.csv': nullCsv(ROWS.slice(split), 0, cut),
          'n3.csv': nullCsv(ROWS, cut),
        };
        expect((await withNull(files, ['n*.csv'])).numbers).toEqual(expected);
      }),
      { seed: 1, numRuns: 8 },
    );
  });

  test.each([
    ['nulls/NAME.txt', 'nulls'],
    ['null_NAME.perm.csv', 'null_*'],
    ['NAME/null.csv', '*/null.csv'],
  ])('with a file a test, as %s', async (name, given) => {
    const files = Object.fromEntries(ROWS.map(([id, , permuted]) => [name.replace('NAME', id), vectorCsv(permuted)]));
    const { numbers, warnings } = await withNull(files, [given]);
    expect([numbers, warnings]).toEqual([await whole(), []]);
  });

  test('of one permutation each', async () => {
    const files = { 'n1.csv': nullCsv(ROWS, 0, 1), 'n2.csv': nullCsv(ROWS, 1, 599), 'n3.csv': nullCsv(ROWS, 599) };
    const { numbers, warnings } = await withNull(files, ['n*.csv']);
    expect([numbers, warnings]).toEqual([await whole(), []]);
  });

  test('of a null of maxima', async () => {
    const maxima = ROWS[0][2].map((_, at) => Math.max(...ROWS.map((row) => Math.abs(row[2][at]))));
    const files = {
      'm1.csv': vectorCsv(['max_abs', ...maxima.slice(0, 200)]),
      'm2.csv': vectorCsv(['max_abs', ...maxima.slice(200)]),
    };
    const { tests, analysis } = await withNull(files, ['m*.csv']);
    expect(analysis.study.info.familyWise).toBe(true);
    tests.forEach((each) =>
      expect(Math.exp(each.logPEmpirical)).toBeCloseTo(countedP(each.observed, maxima, Math.abs), 12),
    );
  });

  test('of PLINK, whose repeated seed is warned of', async () => {
    const read = (suffix) => fs.readFileSync(fixture(`plink/p9all.${suffix}`));
    const at = folderWith({
      'a.assoc.linear': read('assoc.linear'),
      'a.log': read('log'),
      'j1.mperm.dump.all': read('mperm.dump.all'),
      'j2.mperm.dump.all': read('mperm.dump.all'),
    });
    const { analysis, warnings } = await study({ path: at('a.assoc.linear'), companion: nulls(at('j*.all')) });
    expect(summarize(analysis).permutations).toEqual([1000, 1000]);
    expect(warnings).toContainEqual(expect.stringContaining('j2.mperm.dump.all repeats the permutations of j1'));
  });
});

test('files that are numbered like the tests are asked about', async () => {
  const rows = ROWS.map((row, at) => [String(at + 1), row[1], row[2]]);
  const files = {
    'results.csv': observedCsv(rows),
    ...Object.fromEntries(rows.map(([id, , permuted]) => [`n_${id}.txt`, vectorCsv(permuted)])),
  };
  await expect(withNull(files, ['n_*'])).rejects.toThrow('numbered like the tests');
  expect((await withNull(files, ['n_*'], { flags: { match: 'name' } })).tests.map(({ logP }) => logP)).toEqual(
    (await whole()).map((row) => row[2]),
  );
});

test('a batch with the seed of another is warned of, also when it is shorter, rounded and in another order', async () => {
  const rounded = part(200, 300).map(([id, observed, permuted]) => [
    id,
    observed,
    permuted.map((value) => value.toFixed(3)),
  ]);
  const { warnings } = await withNull(
    { 'b1.csv': nullCsv(ROWS, 0, 200), 'b2.csv': nullCsv(ROWS, 200), 'b3.csv': nullCsv(rounded.toReversed()) },
    ['b*'],
  );
  expect(warnings).toEqual([expect.stringContaining('b3.csv repeats the permutations of b2.csv')]);
});

describe('a half-written batch', () => {
  const text = nullCsv(ROWS, 300);
  const age = (file) => fs.utimesSync(file, new Date(Date.now() - 5000), new Date(Date.now() - 5000));

  test.each([0, 20, text.length - 3])('of %i bytes waits with a warning, and is expected', async (length) => {
    const at = folderWith({
      'results.csv': observedCsv(),
      'b1.csv': text.slice(0, length),
      'b2.csv': nullCsv(ROWS, 0, 300),
    });
    const { analysis, analyzer, warnings } = await study({ path: at('results.csv'), companion: nulls(at('b*.csv')) });
    expect([summarize(analysis).permutations, warnings]).toEqual([
      [300, 300],
      [expect.stringContaining('b1.csv is left out')],
    ]);
    expect(await anyArrived(analyzer.expected)).toBe(false);
    fs.writeFileSync(at('b1.csv'), text);
    age(at('b1.csv'));
    expect(await anyArrived(analyzer.expected)).toBe(true);
  });

  test('is an error where it was named', async () => {
    await expect(withNull({ 'b1.csv': text, 'b2.csv': '' }, ['b1.csv', 'b2.csv'])).rejects.toThrow('b2.csv is empty');
  });
});

describe('added permutations', () => {
  const [[, , fresh], [, , other]] = normalRows([0, 0], 2000, 7);
  const longer = ROWS.map((row, at) => (at === 2 ? [row[0], row[1], [...row[2], ...fresh]] : row));

  test.each([
    ['extra.csv', vectorCsv(['t3', ...fresh])],
    ['t3.txt', vectorCsv(fresh)],
    ['rows.csv', toCsv([['t3', 3.11234, fresh]])],
    ['extra.json', { t3: fresh }],
  ])('in %s join one test, and leave the others', async (name, contents) => {
    const at = folderWith({ 'results.csv': toCsv(ROWS), [name]: contents });
    const { tests, warnings } = await study({ path: at('results.csv'), added: [at(name)] });
    expect([warnings, tests.map(({ permutations }) => permutations)]).toEqual([[], longer.map((row) => row[2].length)]);
    expect(Math.exp(tests[2].logPEmpirical)).toBeCloseTo(countedP(3.11234, longer[2][2], Math.abs), 12);
    expect(tests.toSpliced(2, 1).map(({ logP }) => logP)).toEqual((await whole()).toSpliced(2, 1).map((row) => row[2]));
  });

  test('are in the methods text and the command line', async () => {
    const at = folderWith({
      'null.csv': nullCsv(),
      'observed.csv': observedCsv(),
      'extra.csv': nullCsv([
        ['t3', 0, fresh],
        ['t2', 0, other],
      ]),
      'null.csv.permlens.json': { formatVersion: 2, companion: { observed: 'observed.csv' }, addedNull: ['extra.csv'] },
    });
    const { analysis } = await study({ path: at('null.csv') });
    expect(methodsText(analysis)).toMatch(/2,000 for t2, t3\..*The adjustment covered 8 tests\./);
    expect(commandLine(analysis.study, 'posix', at(''))).toContain('--observed observed.csv --add-null extra.csv');
  });

  test('from a second PLINK run join the first run’s table', async () => {
    const read = (suffix) => fs.readFileSync(fixture(`plink/p9all.${suffix}`), 'utf8');
    const lines = read('mperm.dump.all').trim().split('\n');
    const dump = [lines[0], ...lines.slice(-100).reverse()].map((line, at) => line.replace(/^\d+/, String(at)));
    const at = folderWith({ 'short.mperm.dump.all': `${dump.join('\n')}\n` });
    const { analysis } = await study({
      path: fixture('plink/p9all.assoc.linear.mperm'),
      added: [at('short.mperm.dump.all')],
    });
    expect(summarize(analysis).permutations).toEqual([600, 600]);
  });

  test('of no named test are refused', async () => {
    const at = folderWith({ 'results.csv': toCsv(ROWS), 'extra.txt': vectorCsv(fresh) });
    await expect(study({ path: at('results.csv'), added: [at('extra.txt')] })).rejects.toThrow(
      'Name the file, or its column, after the test',
    );
  });

  test('with the first run’s seed are warned of', async () => {
    const at = folderWith({ 'results.csv': toCsv(ROWS), 't3.txt': vectorCsv([...ROWS[2][2], ...fresh]) });
    expect((await study({ path: at('results.csv'), added: [at('t3.txt')] })).warnings).toEqual([
      expect.stringContaining('are distinct, and bounds and grades rest on those'),
      expect.stringContaining('repeats the permutations'),
    ]);
  });
});

test('a change that is not saved is owned up to in the command line', async () => {
  const file = folderWith({ 'results.csv': toCsv(ROWS) })('results.csv');
  const { analysis } = await study({
    path: file,
    unsavedEdits: [{ refits: [['t1', { settings: { method: 'gamma' } }]] }],
  });
  expect(commandLine(analysis.study, 'posix')).toMatch(/ # This may not give .*could not be saved/);
});
