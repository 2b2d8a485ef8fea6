import { describe, expect, it } from 'vitest';
import { CompanionNeededError, IncompleteError, UnrecognizedError } from '../../../src/formats/errors';
import {
  asColumns,
  asLong,
  asRows,
  core,
  join,
  makeStudy,
  numbersOf,
  open,
  permNames,
  textAt,
  transpose,
} from './support';

const study = makeStudy();
const asks = (option) => ({ question: { option } });
const grid = (tests) => tests.map(({ observed, permuted }) => [observed, ...permuted]);

describe('a row a test', () => {
  const annotated = asRows(study).map((row, i) =>
    i === 0
      ? [
          'n_perm',
          'gene',
          'Sample size',
          'T obs',
          ...row.slice(2, 12),
          'position',
          ...row.slice(12),
          'perm_mean',
          'p.value',
          'Alternative',
          'log2FC',
        ]
      : [30, row[0], 12, row[1], ...row.slice(2, 12), 99, ...row.slice(12), 0.5, '< 2.2e-16', 'two.sided', -i],
  );

  it('finds optional columns anywhere, and takes no annotation for a permutation', async () => {
    const { tests, info, dataset } = await open(join(annotated));
    expect(core(tests)).toEqual(study);
    expect(tests[1]).toMatchObject({
      sampleSize: 12,
      alternative: 'two-sided',
      effect: -2,
      reported: { value: 2.2e-16, kind: 'below', column: 'p.value' },
    });
    expect(info.ownColumns).toEqual([
      'n_perm',
      'gene',
      'Sample size',
      'T obs',
      'position',
      'perm_mean',
      'p.value',
      'Alternative',
      'log2FC',
    ]);
    expect(dataset.ownCells(2, 3)[0].slice(4)).toEqual(['99', '0.5', '< 2.2e-16', 'two.sided', '-3']);
  });

  it.each([
    ['V', 1],
    ['', 0],
    ['null ', 1],
    ['X', 1],
  ])('takes columns named "%s" and a number from %i for the null', async (stem, start) => {
    const rows = asRows(study).with(0, ['', 'observed', ...permNames(study).map((_, i) => `${stem}${start + i}`)]);
    expect(core((await open(join(rows))).tests)).toEqual(study);
  });

  it('accepts a header that names only the first of the null’s columns', async () => {
    expect(core((await open(join(asRows(study).with(0, ['test', 'observed', 'permuted'])))).tests)).toEqual(study);
  });

  it.each([
    ['a Python list', (values) => `"[${values.join(', ')}]"`],
    ['semicolons', (values) => values.join(';')],
  ])('reads a null that is one cell, written as %s', async (_, write) => {
    const rows = study.map(({ id, observed, permuted }) => [id, observed, write(permuted)]);
    expect(core((await open(join([['test', 'observed', 'null'], ...rows]))).tests)).toEqual(study);
  });

  it('counts the first of repeated names, which gets no number', async () => {
    const rows = asRows(study).with(0, [
      'test',
      'observed',
      ...permNames(study).map((_, i) => (i === 0 ? 'X' : `X.${i}`)),
    ]);
    expect(core((await open(join(rows))).tests)).toEqual(study);
    expect(core((await open(join(transpose(rows)))).tests)).toEqual(study);
  });

  it('does not take samples beside a statistic for a null', async () => {
    const rows = asRows(study).with(0, ['gene', 'stat', ...permNames(study).map((_, i) => `sample_${i + 1}`)]);
    await expect(open(join(rows))).rejects.toThrow(CompanionNeededError);
  });

  it('asks which column is observed when no name says so', async () => {
    const text = join(asRows(study)).replace('observed', 'auc');
    await expect(open(text)).rejects.toMatchObject(asks('observedName'));
    expect(core((await open(text, { observedName: 'auc' })).tests)).toEqual(study);
  });

  it('takes out a first permutation that repeats the observed values', async () => {
    const { tests, info } = await open(
      join(asRows(study.map((test) => ({ ...test, permuted: [test.observed, ...test.permuted] })))),
    );
    expect(core(tests)).toEqual(study);
    expect(info.notes.join()).toContain('taken out');
  });

  it('does not take equal observed values for R’s recycling', async () => {
    const equal = makeStudy(60).map((test) => ({ ...test, observed: 0.1 }));
    expect(core((await open(join(asRows(equal)))).tests)).toEqual(equal);
  });

  it('keeps missing and infinite values', async () => {
    expect(
      (await open('test,observed,perm_1,perm_2,perm_3,perm_4\na,NA,,NaN,-Inf,1\nb,1,2,3,4,\n')).tests,
    ).toMatchObject([{ observed: NaN, permuted: [NaN, NaN, -Infinity, 1] }, { permuted: [2, 3, 4, NaN] }]);
  });

  it.each([
    ['a word', (row) => row.with(4, 'oops'), /line 2, column 5 \(perm_3\): “oops” is not a number/],
    ['a short row', (row) => row.slice(0, -2), /line 2, column 31 \(perm_29\): the row has 30 cells instead of 32/],
    ['a long row', (row) => [...row, 1], /line 2, column 33: the row has 33 cells/],
  ])('confines %s to its test', async (_, damage, message) => {
    const rows = asRows(study);
    const { tests } = await open(join(rows.with(1, damage(rows[1]))));
    expect(tests[0].problem.message).toMatch(message);
    expect(core(tests.slice(1))).toEqual(study.slice(1));
  });

  it('never gives a shorter null for a file that is cut short', async () => {
    const text = join(asRows(study));
    expect((await open(text.slice(0, -40))).tests[2].problem.message).toContain('cut short');
    expect((await open(text.slice(0, -6))).info.warnings.join()).toContain('Check that the file is complete');
    await expect(open(text.slice(0, 100))).rejects.toThrow(IncompleteError);
    await expect(open('')).rejects.toThrow(IncompleteError);
  });
});

describe('a column a test', () => {
  it('reads annotation rows, and an observed row at the end', async () => {
    const [header, observed, ...rows] = asColumns(study);
    const text = join([
      header,
      ['sample_size', 8, 9, 10],
      ['mean', 7, 7, 7],
      ...rows,
      observed,
      ['p_value', 0, 0.5, 1],
    ]);
    const { tests, dataset } = await open(text);
    expect(core(tests)).toEqual(study);
    expect([tests[1].sampleSize, textAt(text, tests[1].span), textAt(text, tests[1].reported.span)]).toEqual([
      9,
      'beta',
      '0.5',
    ]);
    expect(dataset.testAt(0, 13)).toBe(1);
    expect(dataset.testAt(2, 9)).toBe(2);
  });

  it('confines a word to its column, and leaves a ragged row out with a warning', async () => {
    const rows = asColumns(study);
    const { tests, info } = await open(join(rows.with(3, rows[3].with(1, 'oops')).with(5, rows[5].slice(0, -1))));
    expect(tests[0].problem.message).toMatch(/line 4, column 2 \(alpha\): “oops”/);
    expect(tests[1].permuted).toEqual(study[1].permuted.toSpliced(3, 1));
    expect(info.warnings[0]).toMatch(/line 6, column 4/);
  });

  it('takes a last line that is cut for a half-written file', async () => {
    await expect(open(join(asColumns(study)).slice(0, -15))).rejects.toThrow(IncompleteError);
  });

  it('reads a single test', async () => {
    const rows = asColumns(study.slice(0, 1)).map(([label, value], i) => [
      i > 1 ? i - 1 : label.replace('test', ''),
      value,
    ]);
    expect(core((await open(join(rows))).tests)).toEqual(study.slice(0, 1));
  });

  it('reads numeric ids as names', async () => {
    const numbered = study.map((test, i) => ({ ...test, id: String(1017 + 13 * i) }));
    expect(core((await open(join(asColumns(numbered)).replace('test', ''))).tests)).toEqual(numbered);
  });

  it('undoes R’s recycling of obs_stats', async () => {
    const rows = study[0].permuted.map((_, b) => [
      b + 1,
      study[b % 3].observed,
      ...study.map((test) => test.permuted[b]),
    ]);
    expect(
      core((await open(join([['""', 'obs_stats', ...study.map(({ id }) => `perm_stats.${id}`)], ...rows]))).tests),
    ).toEqual(study);
  });
});

describe('the long layout', () => {
  it('takes rows in any order, and the word "observed" before permutation 0', async () => {
    const [header, ...rows] = asLong(study);
    const relabelled = rows.map(([id, b, value]) => [id, b === 0 ? 'observed' : b - 1, value]);
    const mixed = relabelled.toSorted((a, b) => (a[1] === 'observed' ? 99 : a[1]) - (b[1] === 'observed' ? 99 : b[1]));
    expect(core((await open(join([header, ...mixed]))).tests)).toEqual(study);
  });

  it('reads a column that marks the observed row, or one that repeats its value', async () => {
    const marked = asLong(study)
      .slice(1)
      .map(([id, b, value]) => [id, b === 0 ? 'observed' : 'permuted', value]);
    const repeated = study.flatMap(({ id, observed, permuted }) => permuted.map((value) => [id, observed, value]));
    expect(core((await open(join([['gene', 'type', 'value'], ...marked]))).tests)).toEqual(study);
    expect(core((await open(join([['gene', 'observed', 'permuted'], ...repeated]))).tests)).toEqual(study);
  });

  it('needs no header', async () => {
    expect(core((await open(join(asLong(study).slice(1)))).tests)).toEqual(study);
  });

  it('reads one test whose observed value stands beside its first permutation', async () => {
    const [{ observed, permuted }] = study;
    const { tests } = await open(
      join([['observed', 'null'], ...permuted.map((value, i) => [i === 0 ? observed : '', value])]),
    );
    expect(numbersOf(tests)).toEqual(numbersOf(study.slice(0, 1)));
  });

  it('marks permutation 0 as taken out of the null', async () => {
    expect((await open(join(asLong(study)))).tests[0].observedRemoved).toBe(true);
  });

  it('confines a missing observed row to its test', async () => {
    const { tests, dataset } = await open(join(asLong(study).toSpliced(1, 1)));
    expect(tests[0].problem.message).toContain('no observed row');
    expect(core(tests.slice(1))).toEqual(study.slice(1));
    expect(dataset.testAt(40, 0)).toBe(1);
  });
});

describe('a matrix without labels', () => {
  const hundred = makeStudy(3, 100);

  it.each([
    ['rows', grid(hundred)],
    ['columns', transpose(grid(hundred))],
  ])('has its observed values first, with tests in %s', async (_, rows) => {
    const { tests, info } = await open(join(rows, ' '));
    expect(numbersOf(tests)).toEqual(numbersOf(hundred));
    expect(info.notes[0]).toContain('first');
  });

  it('takes names from NumPy’s comment, and drops an index column', async () => {
    const rows = transpose(grid(hundred));
    expect(core((await open(`# alpha beta gamma\n${join(rows)}`)).tests)).toEqual(hundred);
    expect(core((await open(`,alpha,beta,gamma\n${join(rows.map((row, i) => [i, ...row]))}`)).tests)).toEqual(hundred);
  });

  it('asks where the observed values are when the last row stands out, or nothing does', async () => {
    const strong = hundred.map((test) => ({ ...test, observed: 9 }));
    const last = join(transpose(strong.map(({ observed, permuted }) => [...permuted, observed])));
    await expect(open(last)).rejects.toMatchObject(asks('observedAt'));
    expect(numbersOf((await open(last, { observedAt: 'last' })).tests)).toEqual(numbersOf(strong));
    await expect(open(join(transpose(hundred.map((test) => test.permuted))))).rejects.toMatchObject(asks('observedAt'));
  });

  it('asks for the orientation when both could be meant', async () => {
    const square = makeStudy(101, 100);
    await expect(open(join(grid(square)))).rejects.toMatchObject(asks('layout'));
    expect(numbersOf((await open(join(grid(square)), { layout: 'rows', observedAt: 'first' })).tests)).toEqual(
      numbersOf(square),
    );
  });

  it('needs observed values when all its columns are named as permutations', async () => {
    await expect(open(join(asRows(hundred).map((row) => row.toSpliced(1, 1))))).rejects.toMatchObject({
      role: 'observed',
    });
  });
});

it.each([
  [
    'a table of people',
    join([
      ['name', 'age', 'height'],
      ...Array.from({ length: 101 }, (_, i) => [`person ${i}`, 20 + (i % 7), 1.5 + i / 500]),
    ]),
  ],
  ['prose', 'Dear reader,\nthis is a letter.\nIt has no numbers, as you see.\n'],
  ['binary bytes', Buffer.from([1, 0, 0, 0, 0, 0, 0, 7, 9])],
])('finds no results in %s', async (_, contents) => {
  await expect(open(contents)).rejects.toThrow(UnrecognizedError);
});
