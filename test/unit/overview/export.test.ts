import { describe, expect, it } from 'vitest';
import { exportText } from '../../../src/present/export/export-text';
import { textCell, valueCell } from '../../../src/present/inert-text';
import { analyzeText, exported, genesCsv, P_VALUES_ONLY, REFIT_OF_GENE1, studyCsv, unremarkable } from './study';

const STUDY = genesCsv([6, 0.1, -5, 3.2]);

/** Users' scripts rely on these names and on their order. */
const RELEASED_COLUMNS = [
  'id',
  'observed',
  'permutations',
  'pEmpirical',
  'p',
  'log10P',
  'pAdjusted',
  'log10PAdjusted',
  'method',
  'status',
  'threshold',
  'exceedances',
  'shape',
  'scale',
  'epsilon',
  'constraintActive',
  'pUnconstrained',
  'log10PUpper',
  'pReported',
  'pIsBound',
  'significant',
  'grade',
  'permutationsNeeded',
  'refitted',
  'refitSettings',
  'pDefault',
  'log10PDefault',
  'atFloor',
  'pUpper',
  'assumedSampleSize',
];

/** For output whose cells hold no separator. */
function records(text: string, separator = ',') {
  const [header, ...rows] = text
    .replace(/\n$/, '')
    .split('\n')
    .map((line) => line.split(separator));
  return rows.map((cells) => Object.fromEntries(header.map((name, at) => [name, cells[at]])));
}

describe('JSON', () => {
  it('keeps the order and the signs of the file, and gives counted p-values exactly', async () => {
    const { formatVersion, settings, tests } = JSON.parse(
      exported(await analyzeText(STUDY, { sampleSize: 20 }), 'json'),
    );
    expect([formatVersion, settings.sampleSize]).toEqual([1, 20]);
    expect(tests.map(({ id, observed }) => [id, observed])).toEqual([
      ['gene1', 6],
      ['gene2', 0.1],
      ['gene3', -5],
      ['gene4', 3.2],
    ]);
    expect(tests[0]).toMatchObject({
      permutations: 999,
      pEmpirical: 0.001,
      method: 'gpd',
      status: 'success',
      pIsBound: false,
    });
    expect(Math.log10(tests[0].p)).toBeCloseTo(tests[0].log10P, 10);
    expect(Object.keys(tests[0])).toEqual(RELEASED_COLUMNS);
  });

  it('gives null for what does not apply', async () => {
    const { tests } = JSON.parse(exported(await analyzeText(STUDY), 'json'));
    for (const key of [
      'threshold',
      'exceedances',
      'shape',
      'scale',
      'epsilon',
      'constraintActive',
      'log10PUpper',
      'grade',
      'pDefault',
    ]) {
      expect(tests[1][key], key).toBeNull();
    }
  });

  it('stops p at the least normal double while log10P carries on', async () => {
    const [test] = JSON.parse(
      exported(await analyzeText(genesCsv([5000]), { constraint: 'nonnegative-shape' }), 'json'),
    ).tests;
    expect(test.p).toBe(2.2250738585072014e-308);
    expect(test.log10P).toBeLessThan(-400);
  });

  it('gives 0 only for an unconstrained fit', async () => {
    const [test] = JSON.parse(exported(await analyzeText(genesCsv([50]), { constraint: 'none' }), 'json')).tests;
    expect(test).toMatchObject({ p: 0, log10P: null });
  });

  it('marks a bound, and counts the lines of findings from 1', async () => {
    const { tests, findings } = JSON.parse(exported(await analyzeText(P_VALUES_ONLY), 'json'));
    expect(tests[0]).toMatchObject({ pReported: 0, pIsBound: true, significant: null });
    expect(tests[0].p).toBeCloseTo(1 / 1001, 12);
    expect(tests[1]).toMatchObject({ p: 0.05, pIsBound: false });
    expect(findings).toContainEqual(expect.objectContaining({ code: 'zero-p', test: 'a', line: 2, column: 'perm_p' }));
  });

  it('comes in chunks', async () => {
    const chunks = [...exportText(await analyzeText(genesCsv(unremarkable(2000), 20)), 'json', { distFolder: '' })];
    expect(Math.max(...chunks.map(({ length }) => length))).toBeLessThan(100_000);
    expect(JSON.parse(chunks.join('')).tests).toHaveLength(2000);
  });
});

describe('CSV and TSV', () => {
  it.each([
    ['csv', ','],
    ['tsv', '\t'],
  ] as const)('have the released columns in their order: %s', async (format, separator) => {
    const [header] = exported(await analyzeText(studyCsv(['gene', 't'], [['a', 6]])), format).split('\n');
    expect(header.split(separator)).toEqual(['gene', 't', ...RELEASED_COLUMNS]);
  });

  it("keep the user's columns, and prefix only those of ours that would clash", async () => {
    const analysis = await analyzeText(
      studyCsv(
        ['gene', 'observed', 'Status', 'logFC'],
        [
          ['a', 6, 'known', -1.5],
          ['b', 0.2, 'novel', 0.1],
        ],
      ),
    );
    for (const [format, separator] of [
      ['csv', ','],
      ['tsv', '\t'],
    ] as const) {
      const text = exported(analysis, format);
      const header = text.split('\n')[0].toLowerCase().split(separator);
      expect(header.slice(0, 6)).toEqual(['gene', 'observed', 'status', 'logfc', 'id', 'permutations']);
      expect(new Set(header).size).toBe(header.length);
      expect(records(text, separator)[0]).toMatchObject({
        Status: 'known',
        permlens_status: 'success',
        logFC: '-1.5',
        pEmpirical: '0.001',
      });
    }
  });

  it('keep each row with its own cells across batches', async () => {
    const rows = records(exported(await analyzeText(genesCsv(unremarkable(6000), 20)), 'csv'));
    expect(rows).toHaveLength(6000);
    expect(rows.filter((row) => row.test !== row.id)).toEqual([]);
  });

  it('disarm a formula in a name, an annotation and a header', async () => {
    const text = exported(await analyzeText(studyCsv(['test', 'observed', '=note'], [['=1+1', -6, '@cmd']])), 'csv');
    expect(records(text)[0]).toMatchObject({ test: "'=1+1", id: "'=1+1", observed: '-6', "'=note": "'@cmd" });
  });

  it.each(['=A1', '+A1', '-A1', '@A1', '-1+1', ' =A1', '＝A1', '-2e3x'])('treat %j as a formula', (text) => {
    expect(textCell(text)).toBe(`'${text}`);
  });

  it.each(['-1.5', '+2', '-1e-7', '-.5', '-Inf', '-', '+', 'a=b', 'HLA-A'])('leave %j alone', (text) => {
    expect(textCell(text)).toBe(text);
  });

  it('quote separators, quotes and line ends', () => {
    expect(['a,b', 'a"b', 'a\nb', '\t=1', '-1,5'].map(textCell)).toEqual([
      '"a,b"',
      '"a""b"',
      '"a\nb"',
      '"\'\t=1"',
      '"-1,5"',
    ]);
    expect([null, true, -Infinity, -1e-9].map(valueCell)).toEqual(['', 'TRUE', '-Inf', '-1e-9']);
  });
});

describe('a re-fitted test', () => {
  it('is marked in every text export, with the p that the plain analysis gives', async () => {
    const [plain] = JSON.parse(exported(await analyzeText(STUDY), 'json')).tests;
    const analysis = await analyzeText(STUDY, {}, REFIT_OF_GENE1);
    const [test, other] = JSON.parse(exported(analysis, 'json')).tests;
    expect(test).toMatchObject({
      refitted: true,
      exceedances: 100,
      pDefault: plain.p,
      refitSettings: { exceedances: 100 },
    });
    expect(other.refitted).toBe(false);
    expect(records(exported(analysis, 'tsv').replaceAll('"', ''), '\t')[0]).toMatchObject({
      refitted: 'TRUE',
      pDefault: String(plain.p),
    });
    expect(exported(analysis, 'table')).toContain(`re-fitted (default p ${plain.p.toExponential(1)})`);
  });
});

describe('the list of fragile tests', () => {
  const borderline = genesCsv([9, 5, 4.8, 4.6, 4.4, 4.2, 4, 3.8, ...unremarkable(150)], 499);

  it('holds the fragile tests alone, each with more permutations than it had', async () => {
    const analysis = await analyzeText(borderline, { bounds: true, adjust: 'bonferroni' });
    const fragile = JSON.parse(exported(analysis, 'json'))
      .tests.filter(({ grade }) => grade === 'fragile')
      .map(({ id }) => id);
    const rows = records(exported(analysis, 'fragile'));
    expect(rows.length).toBeGreaterThan(0);
    expect(rows.map(({ id }) => id)).toEqual(fragile);
    for (const row of rows) expect(Number(row.permutationsNeeded.replace('Inf', 'Infinity'))).toBeGreaterThan(499);
  });

  it('is refused without bounds instead of coming out empty', async () => {
    const analysis = await analyzeText(borderline);
    expect(() => exported(analysis, 'fragile')).toThrow('--bounds');
  });
});

describe('the terminal table', () => {
  it('says how the file was read and what came of it', async () => {
    const text = exported(await analyzeText(STUDY, { sampleSize: 20 }), 'table');
    expect(text.split('\n')[0]).toMatch(/^results\.csv: .*4 tests, B = 999, two-sided, sample size 20$/);
    expect(text).toMatch(/^gene1 +6 +0\.0010 .*tail fit/m);
    expect(text).toContain('3 of 4 tests are significant at 0.05, after BH adjustment over 4 tests.');
  });

  it('spells out control characters in names', async () => {
    const text = exported(
      await analyzeText(
        studyCsv(
          ['test', 'observed'],
          [
            ['a\u001b[2Jb\u202e', 50],
            ['two\nlines', 1],
          ],
        ),
      ),
      'table',
    );
    expect(text).toContain('a\\u001b[2Jb\\u202e');
    expect(text.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u);
  });

  it('marks a bound, and groups findings', async () => {
    const zeros = Array.from({ length: 30 }, (_, at) => `z${at},0,1000\n`).join('');
    const text = exported(await analyzeText(P_VALUES_ONLY + zeros), 'table');
    expect(text).toMatch(/^a +0 +≤ 0\.0010 /m);
    expect(text).toContain('zero-p (31)');
    expect(text).toContain('and 26 more');
  });
});
