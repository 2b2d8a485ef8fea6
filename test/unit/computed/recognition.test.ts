// The tables in studies.json are from lm, limma, coin, vegan and ape; see studies.R.
import fs from 'node:fs';
import { describe, expect, it, vi } from 'vitest';
import { createRandom } from '../../../src/engine/random';
import { methodsText } from '../../../src/present/export/methods';
import { allFindings } from '../../../src/present/findings/table';
import { likelyData, likelySheets } from '../../../src/study/workspace/likely-raw-data';
import studies from '../../fixtures/computed/studies.json';
import { analyzeFile } from '../analyze-file';
import { scratchFolder } from '../study/support';
import { csv, dataText } from './support';

vi.setConfig({ testTimeout: 60_000 });

function compute(
  table: string,
  flags = {},
  changed: Record<string, string> = {},
  labels = 'samples.csv',
  data = 'counts.csv',
) {
  const { write } = scratchFolder();
  const files = { ...studies.files, ...changed };
  const [path, ...raw] = [table, data, labels].map((name) => write(name, files[name]));
  return analyzeFile({
    path,
    rawData: { data: raw[0], labels: raw[1] },
    flags: { method: 'computed', standardError: 0.05, ...flags },
  });
}
const computationOf = (results) => results.study.files[0].computation;
const messages = (results, code: string) =>
  [...allFindings(results)].filter((each) => each.code === code).map(({ message }) => message);
const decadesOff = (results, index: number, p: number) => Math.abs(results.logP(index) - Math.log(p)) / Math.LN10;
const FREEDMAN_LANE = { scheme: 'freedman-lane' };

/** The sheet with one more column, made from each row's cells. */
const sheetWith = (name: string, cellOf: (cells: string[]) => string) => ({
  'samples.csv': studies.files['samples.csv']
    .trim()
    .split('\n')
    .map((line, at) => `${line},${at === 0 ? name : cellOf(line.split(','))}\n`)
    .join(''),
});

describe('a table without a null', () => {
  it.each([
    [
      'adjusted.csv',
      FREEDMAN_LANE,
      /t of “ill” against “healthy” in status, adjusted for batch \(as groups\) and age, on log2\(x \+ 1\), with the residuals/,
    ],
    ['limma.csv', {}, /^limma’s moderated t of “ill” against “healthy” in status, on log2\(x \+ 1\)$/],
    [
      'f.csv',
      { scheme: 'response' },
      /F of site, adjusted for status, on centred log-ratios of x \+ 1, with the response/,
    ],
    ['w.csv', {}, /^the Mann–Whitney U of “ill” against “healthy” in status, on each sample’s shares$/],
    ['smaller.csv', {}, /^the smaller of the two values of the Mann–Whitney U .* on each sample’s shares$/],
    ['rest.csv', {}, /^the pooled t statistic of “bog” against the rest in site, on log2\(x \+ 1\)$/],
    ['coin.csv', {}, /z.* of “healthy” against “ill” in status$/],
    [
      'sequential.csv',
      {},
      /^PERMANOVA’s pseudo-F of age, status, site and status:site, each after those before it, on the Bray–Curtis/,
    ],
    ['pairwise.csv', {}, /of each pair of groups in site, on the Aitchison distance/],
    ['anosim.csv', {}, /ANOSIM.* of site, on the Euclidean distance, from square roots of each sample’s shares$/],
  ])('is recognised by its statistics: %s', async (table, flags, wording) => {
    const results = await compute(table, flags);
    expect(computationOf(results)).toMatchObject({
      test: expect.stringMatching(wording),
      mismatch: undefined,
      warnings: [],
    });
    expect(messages(results, 'not-computed')).toEqual([]);
    expect(results.result(table === 'rest.csv' ? 3 : 0).answer.kind).toBe('computed');
  });

  it.each([
    ['mantel.csv', /^Mantel’s r by Spearman’s ranks with the distances in apart\.csv, on the Bray–Curtis/],
    ['moran.csv', /^Moran’s I with row-standardised inverse distances as weights .* on log2\(x \+ 1\)$/],
  ])('takes a second matrix, and counts the upper tail: %s', async (table, wording) => {
    const results = await compute(table, {}, {}, 'apart.csv');
    expect(computationOf(results)).toMatchObject({ test: expect.stringMatching(wording), mismatch: undefined });
    expect([results.study.settings.alternative, results.result(0).answer.kind]).toEqual(['greater', 'computed']);
  });

  it('finds marginal terms, with numbers taken as groups', async () => {
    const present = studies.files['counts.csv'].replace(/,(\d+)/g, (_, count) => `,${Number(count > 20)}`);
    const { test } = computationOf(await compute('marginal.csv', {}, { 'counts.csv': present }));
    expect(test).toMatch(/each after all the others, with batch \(as groups\), on the Jaccard/);
  });

  it('finds the columns of a joint test by its degrees of freedom', async () => {
    expect(computationOf(await compute('joint.csv')).test).toContain(
      'of status, site and age together, on the Bray–Curtis',
    );
  });

  it('refuses a lone test that another model only comes near', async () => {
    const f = studies.files['joint.csv'].split('\n')[1].split(',')[4];
    const near = { 'joint.csv': studies.files['joint.csv'].replace(f, String(1.001 * Number(f))) };
    await expect(compute('joint.csv', {}, near)).rejects.toThrow('For another distance, give its square matrix');
  });

  it('finds the blocks within which coin standardised', async () => {
    expect(computationOf(await compute('blocked.csv')).test).toMatch(/z .* within the blocks of batch$/);
  });

  it('finds the variable of a lone Moran’s I', async () => {
    const [header, , second] = studies.files['moran.csv'].split('\n');
    const logs = studies.files['counts.csv'].replace(/,(\d+)/g, (_, count) => `,${Math.log2(Number(count) + 1)}`);
    const lone = { 'moran.csv': `${header}\n${second.replace('g2', 'Moran')}\n`, 'counts.csv': logs };
    expect(computationOf(await compute('moran.csv', {}, lone, 'apart.csv')).test).toMatch(/on g2$/);
  });

  it('asks whether a model with subjects was permuted within them', async () => {
    await expect(compute('paired.csv', {}, {}, 'subjects.csv')).rejects.toMatchObject({
      question: { option: 'blockColumn', choices: [{ value: 'subject' }, { value: 'none' }] },
    });
    const results = await compute('paired.csv', { blockColumn: 'subject' }, {}, 'subjects.csv');
    expect(results.logP(0)).toBeGreaterThanOrEqual(Math.log(2 / 2 ** 14) - 1e-9);
    expect(results.result(0).answer).toMatchObject({ kind: 'computed', logCount: expect.closeTo(14 * Math.LN2, 6) });
    const free = await compute('paired.csv', { blockColumn: 'none', ...FREEDMAN_LANE }, {}, 'subjects.csv');
    expect(computationOf(free).warnings).toEqual([expect.stringContaining('makes p too small')]);
  });

  it('gives the p that far more permutations in R give', async () => {
    const [adjusted, sequential] = [await compute('adjusted.csv', FREEDMAN_LANE), await compute('sequential.csv')];
    expect(decadesOff(adjusted, 12, studies.counted.adjusted[12])).toBeLessThan(0.08);
    expect(adjusted.logP(0)).toBeLessThan(Math.log(studies.counted.adjusted[0]));
    expect(decadesOff(sequential, 2, studies.counted.sequential[2])).toBeLessThan(0.1);
    expect(decadesOff(sequential, 0, studies.counted.sequential[0])).toBeLessThan(0.3);
  });

  it('gives U the same p in either form', async () => {
    const [plain, smaller] = [await compute('w.csv'), await compute('smaller.csv')];
    for (const index of [0, 1]) expect(smaller.logP(index)).toBeCloseTo(plain.logP(index), 6);
  });

  it('counts the tail that its p-values show, unless the user has chosen one', async () => {
    expect((await compute('rest.csv')).study.settings.alternative).toBe('greater');
    expect(messages(await compute('rest.csv', { alternative: 'two-sided' }), 'not-computed')).toEqual([
      expect.stringContaining('No p-value was replaced'),
    ]);
  });

  it('recovers limma’s constants, and says that they were held fixed', async () => {
    const results = await compute('limma.csv');
    const { freedom, variance } = computationOf(results).prior;
    expect(freedom / studies.prior.freedom).toBeCloseTo(1, 1);
    expect(variance / studies.prior.variance).toBeCloseTo(1, 2);
    expect(methodsText(results)).toContain('recovered from the table, and held fixed');
  });
});

describe('what the user states', () => {
  it('includes the scheme, which is asked for with Freedman–Lane first', async () => {
    await expect(compute('adjusted.csv')).rejects.toMatchObject({
      question: { option: 'scheme', choices: [{ value: 'freedman-lane' }, { value: 'labels' }, { value: 'response' }] },
    });
    expect(methodsText(await compute('sequential.csv'))).toContain('the tool that wrote the table');
  });

  it('stands for a table that has only p-values', async () => {
    const bare = { 'adjusted.csv': studies.files['adjusted.csv'].replace(/,[^,\n]+,/g, ',') };
    const stated = {
      testStatistic: 't',
      labelColumn: 'status',
      covariates: 'factor(batch), age',
      transform: 'log1p',
      ...FREEDMAN_LANE,
    };
    const [found, told] = [await compute('adjusted.csv', FREEDMAN_LANE), await compute('adjusted.csv', stated, bare)];
    expect(Math.abs(told.logP(0) - found.logP(0))).toBeLessThan(0.25 * Math.LN10);
    const group = await compute(
      'rest.csv',
      { testStatistic: 't', labelColumn: 'site', testedGroup: 'bog', transform: 'log2p1' },
      { 'rest.csv': studies.files['rest.csv'].replace(/,[^,\n]+,/g, ',') },
    );
    expect(computationOf(group)).toMatchObject({
      test: expect.stringContaining('“bog” against the rest'),
      mismatch: undefined,
    });
  });

  it.each([[{ covariates: 'age' }], [{ covariates: 'none' }], [{ transform: 'none' }], [{ labelColumn: 'sex' }]])(
    'is refused with the nearest miss where it is wrong: %j',
    async (flags) => {
      await expect(compute('adjusted.csv', { ...FREEDMAN_LANE, ...flags })).rejects.toThrow(
        /^No statistic reproduces the column t of adjusted\.csv .* The nearest is .*: for g\d+ it gives /,
      );
    },
  );

  it('settles a p that the table cannot confirm', async () => {
    const short = { 'anosim.csv': studies.files['anosim.csv'].replace(/(0\.\d{3})\d+/, '$1') };
    const doubts = async (flags = {}) =>
      messages(await compute('anosim.csv', { labelColumn: 'site', ...flags }, short), 'unconfirmed-test');
    expect(await doubts()).toEqual([expect.stringContaining('may fit by luck')]);
    const stated = { testStatistic: 'anosim', covariates: 'none' };
    expect(await doubts(stated)).toEqual([expect.stringContaining('set it to none')]);
    expect(await doubts({ ...stated, blockColumn: 'none' })).toEqual([]);
  });
});

it('rules out the blocks under which the table’s p-values would be others', async () => {
  const { write } = scratchFolder();
  const [path, data, labels] = ['soil-permanova.csv', 'soil.counts.csv', 'soil.samples.csv'].map((name) =>
    write(name, fs.readFileSync(`examples/${name}`)),
  );
  const run = async () =>
    computationOf(await analyzeFile({ path, rawData: { data, labels }, flags: { method: 'computed' } }));
  expect(await run()).toMatchObject({ blockColumns: [], unconfirmed: undefined });
  write(
    'soil.samples.csv',
    fs
      .readFileSync(labels, 'utf8')
      .replace(/(\d?),.*/g, (line, digit) => `${line},${digit ? 'ab'[digit % 2] : 'side'}`),
  );
  expect(await run()).toMatchObject({ blockColumns: ['side'], unconfirmed: 'shuffling' });
});

describe('bad input', () => {
  it('names a covariate that adds nothing, and one that leaves nothing', async () => {
    const stated = { ...FREEDMAN_LANE, labelColumn: 'status' };
    const months = sheetWith('months', (cells) => String(12 * Number(cells[5])));
    const results = await compute('adjusted.csv', { ...stated, covariates: 'factor(batch),age,months' }, months);
    expect(messages(results, 'doubtful-file')).toEqual([
      expect.stringContaining('the covariate months is constant or follows from those before it'),
    ]);
    await expect(
      compute(
        'adjusted.csv',
        { ...stated, covariates: 'ward' },
        sheetWith('ward', (cells) => cells[1].slice(1, 2)),
      ),
    ).rejects.toThrow('samples.csv: status follows from ward, so nothing of it is left to test.');
  });

  it('names the cell that keeps a matrix from being one of distances', async () => {
    const lopsided = { 'apart.csv': studies.files['apart.csv'].replace(/("s1",0,)[\d.]+/, '$199') };
    await expect(compute('sequential.csv', {}, lopsided, 'samples.csv', 'apart.csv')).rejects.toThrow(
      'apart.csv is no matrix of distances: the one from “s1” to “s2” differs from the one back.',
    );
  });

  it('goes on past a term that the sheet lacks', async () => {
    const renamed = { 'pairwise.csv': studies.files['pairwise.csv'].replace('bog vs fen', 'bog vs marsh') };
    const results = await compute('pairwise.csv', {}, renamed);
    expect(messages(results, 'not-computed')).toEqual([
      expect.stringContaining('no column or pair of groups that “bog vs marsh” names'),
    ]);
    expect(results.result(1).answer.kind).toBe('computed');
  });
});

describe('a saved null', () => {
  const { normal, uniform } = createRandom(8);
  const samples = [...Array(16).keys()];
  const dose = samples.map((at) => at % 2);
  const age = samples.map((at) => Number((dose[at] + normal()).toFixed(2)));
  const rows = Array.from({ length: 45 }, (_, gene) => {
    const slope = normal();
    return samples.map((at) => Number(((gene === 0 ? 4 : 0) * dose[at] + slope * age[at] + normal()).toFixed(3)));
  });
  const dot = (a: number[], b: number[]) => a.reduce((sum, value, at) => sum + value * b[at], 0);
  const without = (values: number[], column: number[]) =>
    values.map((value, at) => value - (column[at] * dot(values, column)) / dot(column, column));
  const ones = samples.map(() => 1);
  const rest = (values: number[]) => without(without(values, ones), without(age, ones));
  const t = (y: number[], x: number[]) => {
    const r = dot(rest(y), rest(x)) / Math.sqrt(dot(rest(y), rest(y)) * dot(rest(x), rest(x)));
    return r * Math.sqrt(13 / (1 - r * r));
  };
  const orders = Array.from({ length: 200 }, () =>
    samples
      .map((at) => [uniform(), at])
      .sort((a, b) => a[0] - b[0])
      .map(([, at]) => at),
  );
  const moved = (values: number[], order: number[]) => order.map((at) => values[at]);
  const PERMUTED = {
    'freedman-lane': [(y, order) => t(moved(rest(y), order), dose), 'residuals'],
    labels: [(y, order) => t(y, moved(dose, order)), 'labels'],
    response: [(y, order) => t(moved(y, order), dose), 'response'],
  } as const;
  const study = (scheme: string, genes: number) => {
    const tests = rows
      .slice(0, genes)
      .map((y, at) => [
        `g${at + 1}`,
        ...[t(y, dose), ...orders.map((order) => PERMUTED[scheme][0](y, order))].map((value) => value.toFixed(4)),
      ]);
    return compute(
      'results.csv',
      {},
      {
        'results.csv': csv([['gene', 'observed', ...orders.map((_, at) => `perm_${at + 1}`)], ...tests]),
        'counts.csv': dataText(rows),
        'samples.csv': csv([['sample', 'dose', 'age'], ...samples.map((at) => [`s${at + 1}`, dose[at], age[at]])]),
      },
    );
  };

  it.each(Object.keys(PERMUTED))('shows the scheme, where many tests share their permutations: %s', async (scheme) => {
    expect(computationOf(await study(scheme, 45))).toMatchObject({
      test: expect.stringContaining(`adjusted for age, with the ${PERMUTED[scheme][1]}`),
      schemeFrom: 'null',
    });
  });

  it('leaves it to the user where they are few', async () => {
    await expect(study('labels', 6)).rejects.toMatchObject({ question: { option: 'scheme' } });
  });
});

it.each([
  ['adjusted.csv', 'samples.csv'],
  ['sequential.csv', 'samples.csv'],
])('proposes the files of %s by their contents', async (table, sheet) => {
  const { write } = scratchFolder();
  const [result, data, labels] = [
    [table, table],
    ['x.csv', 'counts.csv'],
    ['y.csv', sheet],
  ].map(([name, from]) => write(name, studies.files[from]));
  const decoys = [
    write('data.csv', 'year,rain\n2001,3\n2002,4\n'),
    write('samples.csv', 'id,group\nu1,a\nu2,b\n'),
    write('other.csv', studies.files['limma.csv']),
  ];
  expect((await likelyData(result, [...decoys, labels, data]))[0]).toMatchObject({ file: data, fits: true });
  expect((await likelySheets(result, data, [...decoys, labels]))[0]).toMatchObject({ file: labels, fits: true });
});
