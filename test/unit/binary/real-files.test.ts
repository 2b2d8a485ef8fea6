import fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import { AmbiguityError } from '../../../src/formats/errors';
import { failure, fixture, IDS, NULLS, NUMBERS, read, STUDY, transpose, write } from './support';

describe('files written by R, NumPy, SciPy and pandas', () => {
  it.each([
    'gzip.rds',
    'xz.rds',
    'bzip2.rds',
    'version2.rds',
    'little-endian.rds',
    'frame-reordered.rds',
    'list-of-vectors.rds',
    'observed-row.rds',
    'wide-frame.rds',
    'results-and-matrix.rds',
    'list-column.rds',
    's4.rds',
    'workspace.RData',
    'adonis2.rds',
    'permustats.rds',
    'regioner.rds',
    'stored.npz',
    'deflated.npz',
    'plain.mat',
    'struct.mat',
    'struct-array.mat',
    'list-column.parquet',
    'columns.parquet',
    'titled.xlsx',
    'halves.xlsx',
    'list-of-draws.rds',
  ])('%s gives the study that was saved', async (name) => {
    expect((await read(fixture(name))).tests).toMatchObject(STUDY);
  });

  it('tells nameless arrays apart by their shapes', async () => {
    expect((await read(fixture('nameless.npz'))).tests).toMatchObject(NUMBERS);
  });

  it('reads arrays that were saved one after another into one .npy', async () => {
    const both = Buffer.concat(['observed.npy', 'null-version3.npy'].map((name) => fs.readFileSync(fixture(name))));
    expect((await read(write('both.npy', both))).tests).toMatchObject(NUMBERS);
  });

  it('expands R’s compact sequences and deferred strings, and reads NA as missing', async () => {
    const sequence = Array.from({ length: 20 }, (_, index) => index + 1);
    expect((await read(fixture('altrep.rds'))).tests).toMatchObject([
      { id: '7', observed: 3, permuted: sequence },
      { id: '8', observed: 5, permuted: sequence.with(0, NaN) },
    ]);
  });

  it('takes p-values, the alternative and the sample size from beside the arrays', async () => {
    const { tests, info, ownCells } = await read(fixture('stored.npz'));
    expect(tests.map((test) => test.reported.value)).toEqual([0.2, 0.7, 0]);
    expect(info.implied).toMatchObject({ alternative: 'greater', sampleSize: 12 });
    expect(info.ownColumns).toEqual(['statistic', 'names', 'pvalue']);
    expect(ownCells[1]).toEqual(['-1.25', 'β2', '0.7']);
  });

  it('pairs a .npy with a .npy or with a table', async () => {
    const companion = { role: 'null', path: fixture('null-version3.npy') };
    const table = write(
      'results.csv',
      `gene,observed\n${STUDY.map(({ id, observed }) => `${id},${observed}\n`).join('')}`,
    );
    expect((await read(fixture('observed.npy'), { companion })).tests).toMatchObject(NUMBERS);
    expect((await read(table, { companion })).tests).toMatchObject(STUDY);
  });

  it.each([
    'deflated.npz',
    'permustats.rds',
    'results-and-matrix.rds',
    'list-of-draws.rds',
    'struct-array.mat',
    'halves.xlsx',
  ])('matches an attached %s by name', async (name) => {
    const table = write(
      'reversed.csv',
      `gene,observed\n${STUDY.toReversed()
        .map(({ id, observed }) => `${id},${observed}\n`)
        .join('')}`,
    );
    const { tests } = await read(table, { companion: { role: 'null', path: fixture(name) } });
    expect(tests).toMatchObject(STUDY.toReversed());
  });

  it('refuses a pickle with the line that saves plain arrays', async () => {
    expect((await failure(fixture('pickle.npy'))).message).toMatch(/pickle\.npy.*pickled.*np\.savez\(/);
  });

  it('reads on without pickled names, and says so', async () => {
    const { tests, info } = await read(fixture('object-names.npz'));
    expect(tests).toMatchObject(NUMBERS);
    expect(info.notes.join()).toMatch(/names holds pickled/);
  });
});

describe('result objects of known tools', () => {
  it.each([
    ['adonis2.rds', 'greater'],
    ['permustats.rds', 'less'],
    ['mrpp.rds', 'less'],
    ['dacomp.rds', 'greater'],
  ])('%s is tested as %s', async (name, alternative) => {
    expect((await read(fixture(name))).info.implied.alternative).toBe(alternative);
  });

  it('keeps the direction of each regioneR test', async () => {
    expect((await read(fixture('regioner.rds'))).tests.map((test) => test.alternative)).toEqual([
      'greater',
      'less',
      'greater',
    ]);
  });

  it('takes dacomp’s observed row out of the null, and leaves its reference taxa untested', async () => {
    expect((await read(fixture('dacomp.rds'))).tests).toMatchObject([NUMBERS[0], { observed: NaN }, NUMBERS[2]]);
  });

  it('reads nilearn’s maxima as one family-wise null', async () => {
    const { tests, info } = await read(fixture('nilearn.npz'));
    const maxima = transpose(NULLS).map((row) => Math.max(...row.map(Math.abs)));
    expect(tests).toMatchObject(NUMBERS.map(({ observed }) => ({ observed, permuted: maxima })));
    expect(info.familyWise).toBe(true);
  });
});

describe('a file with two candidates', () => {
  it.each([
    ['two-nulls.npz', 'nullName', ['null', 'permuted'], 'null'],
    ['two-sheets.xlsx', 'sheet', ['Liver', 'Brain'], 'Brain'],
  ])('%s asks with a preview, and follows the answer', async (name, option, choices, answer) => {
    const error = await failure(fixture(name));
    expect(error).toBeInstanceOf(AmbiguityError);
    expect(error.question.option).toBe(option);
    expect(error.question.choices.map((choice) => choice.value)).toEqual(choices);
    expect(error.question.preview).toContain(`${answer} (`);
    expect((await read(fixture(name), { options: { [option]: answer } })).tests).toMatchObject(NUMBERS);
  });

  it.each([
    ['two-nulls.npz', 'nullName'],
    ['stored.npz', 'nullName'],
    ['stored.npz', 'observedName'],
    ['titled.xlsx', 'sheet'],
  ])('%s refuses a %s that it does not hold', async (name, option) => {
    expect((await failure(fixture(name), { options: { [option]: IDS[1] } })).message).toContain(IDS[1]);
  });
});
