import { describe, expect, it } from 'vitest';
import { InputError } from '../../../src/formats/errors';
import { lines, open, pTable, textAt } from './support';

const COUNTS = [3, 17, 41, 108, 233, 377, 512, 769, 904];
const openColumn = (column, values, options = {}) => open({ 'results.csv': pTable(column, values) }, { options });

describe('a table of an unknown tool', () => {
  it('marks the very cell of a zero, and bounds it by the B of the grid', async () => {
    const text = pTable('p_value', [0, ...COUNTS.map((k) => k / 2000)]);
    const { tests, info } = await open({ 'results.csv': text });
    expect(tests[0].reported).toMatchObject({ kind: 'zero', permutations: 2000, bound: 1 / 2001, column: 'p_value' });
    expect([textAt(text, tests[0].span), textAt(text, tests[0].reported.span)]).toEqual(['g0', '0']);
    expect(info.notes.join()).toContain('2000 permutations, guessed');
    expect(info.snippets.map(({ language }) => language)).toEqual(['R', 'Python']);
  });

  it('finds the floor of (k+1)/(B+1)', async () => {
    const { tests, kinds } = await openColumn(
      'p',
      [0, 1, 40].map((k) => (k + 1) / 1001),
    );
    expect(kinds).toEqual(['floor', 'ordinary', 'ordinary']);
    expect(tests[0].reported.permutations).toBe(1000);
  });

  it('calls 0.001 a floor only where p-values pile up on it', async () => {
    const rest = COUNTS.map((k) => k / 1000);
    expect((await openColumn('p', [0.001, 0.001, 0.001, ...rest])).kinds[0]).toBe('floor');
    expect((await openColumn('p', [0.001, ...rest])).kinds[0]).toBe('ordinary');
    expect((await openColumn('p', [0.001, 0.001, 0.001, 0, ...rest])).kinds[0]).toBe('ordinary');
  });

  it('bounds a zero by the smallest positive value where B is unknown, and says so', async () => {
    const { tests, info } = await openColumn('pval', [0, 0.0123456789, 0.4]);
    expect(tests[0].reported).toMatchObject({ kind: 'unexplained-zero', bound: 0.0123456789, permutations: undefined });
    expect(info.notes.join()).toContain('--p-kind');
  });

  it('takes B from the option, or row by row from a column', async () => {
    expect((await openColumn('pval', [0, 0.4], { permutations: 499 })).tests[0].reported.bound).toBe(1 / 500);
    const { tests } = await open({
      'a.csv': lines(['gene,p,n_perm', 'a,0,99', 'b,0,9999', `c,${1 / 1001},1000`, 'd,0.001,9999']),
    });
    expect(tests.map(({ reported }) => reported.bound ?? reported.kind)).toEqual([
      1 / 100,
      1 / 10_000,
      'floor',
      'ordinary',
    ]);
  });

  it('does not take a regression coefficient for B', async () => {
    const { tests } = await open({ 'a.csv': lines(['term,B,p', 'age,25.5,0', 'dose,100,0.31']) });
    expect(tests[0].reported.permutations).toBeUndefined();
  });

  it('allows for the exceedances that rounding can hide', async () => {
    const { tests } = await openColumn('p', ['0.000', '0.013', '0.402'], { permutations: 9999 });
    expect(tests[0].reported).toMatchObject({ kind: 'rounded-zero', bound: 5 / 10_000 });
  });

  it('finds SciPy’s doubled floor', async () => {
    const { kinds } = await openColumn(
      'pvalue',
      [0, ...COUNTS].map((k) => (2 * (k + 1)) / 10_000),
      { permutations: 9999 },
    );
    expect(kinds.slice(0, 2)).toEqual(['floor', 'ordinary']);
  });

  it('tells underflow by neighbours that no count could give', async () => {
    const { tests, info } = await openColumn('p', [0, 3e-290, 0.2]);
    expect(tests[0].reported).toMatchObject({ kind: 'underflow', bound: 2.2250738585072014e-308 });
    expect(info.snippets).toBeUndefined();
  });

  it('claims no more than the machine epsilon where a tool may have computed 1 − cdf', async () => {
    expect((await openColumn('p', [0, 3.1e-13, 0.2])).tests[0].reported.bound).toBe(Number.EPSILON);
  });

  it('obeys the stated kind', async () => {
    expect((await openColumn('p', [0, 0.012345678912345], { pKind: 'parametric' })).kinds[0]).toBe('underflow');
    expect((await openColumn('p', [0, 3e-40], { pKind: 'permutation', permutations: 999 })).kinds[0]).toBe(
      'fitted-zero',
    );
  });

  it('reads limits, and numbers too small for a double, as bounds', async () => {
    const { tests } = await openColumn('p', ['<0.001', '< 2.2e-16', '1e-400', 0.3]);
    expect(tests.map(({ reported }) => [reported.kind, reported.value])).toEqual([
      ['below', 0.001],
      ['below', 2.2e-16],
      ['below', 2.2250738585072014e-308],
      ['ordinary', 0.3],
    ]);
  });

  it('reads cells typed for a paper', async () => {
    const { tests } = await openColumn('p', ['<0.001***', '0.03 *', 'n.s.', '>0.05', 0.2, 0.4, 0.6, 0.7]);
    expect(tests.slice(0, 4).map(({ reported, problem }) => problem ?? reported?.value)).toEqual([
      0.001,
      0.03,
      undefined,
      undefined,
    ]);
  });

  it('names the line and column of a bad cell, and reads the other rows', async () => {
    const { tests } = await open({
      'a.csv': lines(['gene,pval', 'a,0.1', 'b,oops', 'c,1.7', 'd,NA', 'e,1,0', 'f,0.2', 'g,0.3', 'h,0.4']),
    });
    expect(tests.map(({ problem }) => problem?.message).slice(0, 5)).toEqual([
      undefined,
      'a.csv, line 3, column pval: “oops” is not a number.',
      'a.csv, line 4, column pval: “1.7” is not a p-value between 0 and 1.',
      undefined,
      'a.csv, line 6, column pval: the row has 3 cells, not 2.',
    ]);
    expect(tests.map(({ reported }) => reported?.value)).toEqual([
      0.1,
      undefined,
      undefined,
      undefined,
      undefined,
      0.2,
      0.3,
      0.4,
    ]);
  });

  it('leaves a column alone that is named p but holds something else', async () => {
    await expect(openColumn('P', [0, 2.5, 7.1, 0.3])).rejects.toThrow(InputError);
    await expect(openColumn('P', [0, 1, 1, 0])).rejects.toThrow(InputError);
  });

  it('reads the column that the user names, and says when there is none', async () => {
    const files = { 'a.csv': lines(['gene,p,padj', 'a,0.01,0.02']) };
    expect((await open(files, { options: { pColumn: 'padj' } })).tests[0].reported.value).toBe(0.02);
    await expect(open(files, { options: { pColumn: 'q' } })).rejects.toThrow('no column “q”');
  });

  it('gives the same verdicts with semicolons and decimal commas', async () => {
    const text = pTable('p', ['0.000', '<0.001', '0.013', '0.402']);
    const reported = async (content) => (await open({ 'a.csv': content })).tests.map((test) => test.reported);
    expect(await reported(text.replaceAll(',', ';').replaceAll('.', ','))).toEqual(await reported(text));
  });
});
