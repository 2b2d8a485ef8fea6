import fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import { looksLikeResults } from '../../../src/formats/detect/recognize';
import { exportText } from '../../../src/present/export/export-text';
import { describePermutations } from '../../../src/present/summary/describe-study';
import { summarize } from '../../../src/present/summary/summary';
import { planChange } from '../../../src/study/changes/plan-change';
import { statusOf } from '../../../src/study/results/answer';
import { headOf } from '../../../src/study/workspace/result-files';
import { analyzeFile } from '../analyze-file';
import { normalRows, scratchFolder, toCsv } from '../study/support';
import { analyze, analyzeTexts, countedP, csv, fixture, near } from './support';

const ROWS = normalRows([5.12345, 0.11111, -1.23456], 300);
const P = ROWS.map(([, observed, permuted]) => countedP(observed, permuted, Math.abs));
const byColumns = (names) => csv([names, ...ROWS[0][2].map((_, at) => ROWS.map(([, , permuted]) => permuted[at]))]);
const TABLE = csv([['gene', 'observed'], ...ROWS.map(([id, observed]) => [id, observed])]);

describe('a null that was saved with its observed values', () => {
  it('supplies them to a table of p-values in another order, whose other rows keep their p', async () => {
    const table = csv(['gene,n,perm_p', `t3,9,${P[2]}`, 'other,9,0.25', 't1,9,0', `t2,9,${P[1]}`]);
    const { tests, empirical, doubts } = await analyzeTexts({ 'p.csv': table, 'null.csv': toCsv(ROWS) });
    expect([empirical[0], empirical[2], empirical[3]]).toEqual(near([P[2], P[0], P[1]]));
    expect([statusOf(tests[1].answer), doubts.filter(({ code }) => code !== 'partial-family')]).toEqual([
      'reported',
      [],
    ]);
  });

  it('is warned of where the table’s are others', async () => {
    const { doubts } = await analyzeTexts({ 'a.csv': TABLE.replace('5.12345', '26.2'), 'null.csv': toCsv(ROWS) });
    expect(doubts[0].message).toContain('1 of 3 observed values differ');
  });
});

it('asks about an observed value in the middle of a row, as it does for a null of its own', async () => {
  const text = toCsv(ROWS.map(([id, observed, permuted]) => [id, observed, permuted.toSpliced(150, 0, observed)]));
  await expect(analyzeTexts({ 'a.csv': text })).rejects.toMatchObject({ question: { option: 'observedInNull' } });
  expect((await analyzeTexts({ 'a.csv': text }, { observedInNull: 'yes' })).empirical).toEqual(near(P));
});

describe('a matrix of observed values', () => {
  const symmetric = ([a, b, c]) => [
    [0, a, b],
    [a, 0, c],
    [b, c, 0],
  ];
  const observed = symmetric(ROWS.map((row) => row[1]));
  const nulls = ROWS[0][2].map((_, at) => symmetric(ROWS.map((row) => row[2][at])));

  it.each([
    ['one file', { 'a.json': { fit: { fc_real: observed, fc_perm: nulls } } }],
    ['two files', { 'a.csv': csv(observed), 'null.json': nulls }],
  ])('tests each edge once, in %s', async (_, texts) => {
    const { tests, empirical } = await analyzeTexts(texts);
    expect([tests.map(({ id }) => id), empirical]).toEqual([['1 × 2', '1 × 3', '2 × 3'], near(P)]);
  });
});

describe('typed observed values', () => {
  const nulls = { 'a.csv': byColumns(['x', 'y', 'z']) };

  it('go to a null’s tests in order', async () => {
    const { tests, empirical } = await analyzeTexts(nulls, { observedValue: ROWS.map((row) => row[1]).join(' ') });
    expect([tests[2].id, empirical]).toEqual(['z', near(P)]);
  });

  it.each([
    ['0,7', 'one number or two'],
    ['1 x 3', '“x” is not a number'],
    ['1 2', 'has 2 observed values'],
  ])('are refused as %s', (observedValue, cause) =>
    expect(analyzeTexts(nulls, { observedValue })).rejects.toThrow(cause),
  );
});

describe('an answer about a pair of files', () => {
  function pair() {
    const { write } = scratchFolder();
    write('first.csv', byColumns(['a', 'b', 'c']));
    write(
      'r.csv.permlens.json',
      JSON.stringify({
        formatVersion: 1,
        companion: { null: 'first.csv' },
        settings: { match: 'position', sampleSize: 9 },
      }),
    );
    const reordered = csv([
      ['t3', 't1', 't2'],
      ...ROWS[0][2].map((_, at) => [2, 0, 1].map((test) => ROWS[test][2][at])),
    ]);
    return { file: write('r.csv', TABLE), second: write('second.csv', reordered) };
  }

  it('goes when another companion is attached or none, while other settings stay', () => {
    const { file, second } = pair();
    for (const companion of [{ role: 'null', path: second }, undefined]) {
      const { edit, undo } = planChange({ kind: 'companion', companion }, { path: file }, undefined);
      expect([edit.settings, undo.settings]).toEqual([[['match', null]], [['match', 'position']]]);
    }
  });

  it('does not apply to a companion that a flag names', async () => {
    const { file, second } = pair();
    expect((await analyze(file, {}, second)).empirical).toEqual(near(P));
  });

  it('is warned of where the names contradict it', async () => {
    const { file, second } = pair();
    expect((await analyze(file, { match: 'position' }, second)).doubts[0].message).toContain(
      'the same names in another order',
    );
  });
});

describe('tables of p-values', () => {
  it('take B from a comment', async () => {
    const { tests } = await analyzeTexts({ 'a.csv': csv(['# 5,000 permutations', 'gene,p', 'a,0', 'b,0.31']) });
    expect(tests[0].reported).toMatchObject({ kind: 'zero', permutations: 5000 });
  });

  it('say when B is a guess', async () => {
    expect(describePermutations(summarize((await analyze(fixture('p-tables/permanova.csv'))).results))).toBe(
      'B = 999 (guessed)',
    );
  });

  it('flag a zero of unknown origin in neutral words', async () => {
    const { findings } = await analyzeTexts({ 'a.csv': csv(['gene,pval', 'a,0', 'b,0.162']) });
    expect(findings).toMatchObject([{ code: 'zero-p', message: expect.not.stringMatching(/permut|formula/) }]);
  });

  it('prefer a permutation column that was added to a parametric tool’s', async () => {
    const { tests, notes } = await analyzeTexts({
      'a.csv': csv(['gene,baseMean,log2FoldChange,pvalue,p_perm', 'a,1,2,1e-30,0', 'b,1,2,0.3,0.25']),
    });
    expect([tests[0].reported.column, notes]).toEqual(['p_perm', expect.stringContaining('and not pvalue')]);
  });
});

describe('the editor', () => {
  const takesUp = (name, text) =>
    looksLikeResults(
      name,
      headOf((length) => text.slice(0, length)),
    );

  it('leaves a bare P alone, and asks about it only when told to analyse it', async () => {
    const file = fixture('p-tables/chemistry.csv');
    expect(takesUp('chemistry.csv', fs.readFileSync(file, 'utf8'))).toBe(false);
    await expect(analyzeFile({ path: file, needsEvidence: true })).rejects.toMatchObject({
      question: { option: 'pKind' },
    });
  });

  it('takes up JSON whose names fill its head', () => {
    const ids = Array.from({ length: 5000 }, (_, at) => `gene_${at}`);
    expect(takesUp('a.json', JSON.stringify({ ids, observed: [1], null: [[2]] }, null, 1))).toBe(true);
  });

  it('gets the place of a fault from the error, not from its words', async () => {
    await expect(analyzeTexts({ 'a.json': '{"observed": [1, 2],\n  "null" [3]}' })).rejects.toMatchObject({
      span: { line: 1, start: 9 },
    });
  });

  it.each(['csv', 'tsv', 'json', 'fragile'])('knows its own %s export', async (format) => {
    const { results } = await analyzeTexts({ 'a.csv': toCsv(ROWS) }, { bounds: true });
    const [name, text] = [`out.${format}`, [...exportText(results, format, { distFolder: '' })].join('')];
    expect(takesUp(name, text)).toBe(false);
    await expect(analyzeTexts({ [name]: text })).rejects.toThrow('was exported by PermLens');
  });
});

it('warns of a doubtful encoding in JSON as in text', async () => {
  const text = JSON.stringify({ names: ['\xc3\xe5\xed\xee\xec'], observed: [1], null: ROWS[0][2] });
  const { doubts } = await analyze(scratchFolder().write('a.json', Buffer.from(text, 'latin1')));
  expect(doubts[0].message).toContain('not valid UTF-8');
});

it('finds PALM’s options under a prefix that ends in an underscore, and checks them against its p-values', async () => {
  const texts = {
    'run__dat_ztstat.csv': '2.5000,-3.0000\n',
    'run__dat_ztstat_max.csv': '3.0000\n1.0000\n2.7000\n0.5000\n',
    'run__dat_ztstat_fwep.csv': '0.5000,0.7500\n',
    'run_palmconfig.txt': '-twotail\n-savecdf\n',
  };
  const { empirical, doubts, notes } = await analyzeTexts(texts);
  expect([empirical, doubts, notes]).toEqual([
    near([0.5, 0.25]),
    [],
    expect.stringContaining('are reproduced by two-sided'),
  ]);
});
