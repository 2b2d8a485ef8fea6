import zlib from 'node:zlib';
import fc from 'fast-check';
import { zipSync } from 'fflate';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { describe, expect, it } from 'vitest';
import { reopen } from '../../../src/formats/assemble/reopen';
import { FileSet } from '../../../src/formats/io/file-set';
import { collect, read, transpose, withDataset, write } from './support';
import { mat, npy, r } from './writers';

const RUNS = { seed: 20, numRuns: 25 };
const doubles = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);

/** Two to five tests, with more permutations than tests, so that the orientation shows. */
const studies = (numbers) =>
  fc.integer({ min: 20, max: 40 }).chain((permutations) =>
    fc.array(
      fc
        .record(
          { observed: numbers, permuted: fc.array(numbers, { minLength: permutations, maxLength: permutations }) },
          { noNullPrototype: true },
        )
        .filter(({ observed, permuted }) => !permuted.includes(observed)),
      { minLength: 2, maxLength: 5 },
    ),
  );

function arraysOf(study, testsInRows) {
  const nulls = study.map((test) => test.permuted);
  const rows = testsInRows ? nulls : transpose(nulls);
  return {
    observed: study.map((test) => test.observed),
    rows,
    shape: [rows.length, rows[0].length],
    byColumn: transpose(rows).flat(),
  };
}

const expectStudy = async (bytes, study) => expect((await read(write('study', bytes))).tests).toMatchObject(study);

describe('writing a study and reading it gives the same study', () => {
  it.each([
    ['f8', doubles],
    ['f4', fc.float({ noNaN: true })],
    ['i1', fc.integer({ min: -128, max: 127 })],
    ['i2', fc.integer({ min: -32768, max: 32767 })],
    ['i4', fc.integer()],
    ['u4', fc.integer({ min: 0, max: 2 ** 32 - 1 })],
    ['i8', fc.maxSafeInteger()],
  ])('as a .npz of %s', async (type, numbers) => {
    const forms = fc.record({
      little: fc.boolean(),
      fortran: fc.boolean(),
      version: fc.constantFrom(1, 2, 3),
      level: fc.constantFrom(0, 6),
    });
    await fc.assert(
      fc.asyncProperty(studies(numbers), fc.boolean(), forms, async (study, testsInRows, form) => {
        const { observed, rows, shape, byColumn } = arraysOf(study, testsInRows);
        await expectStudy(
          zipSync(
            {
              'observed.npy': npy(observed, [observed.length], { type, ...form }),
              'null.npy': npy(form.fortran ? byColumn : rows.flat(), shape, { type, ...form }),
            },
            { level: form.level },
          ),
          study,
        );
      }),
      RUNS,
    );
  });

  it('as an .rds', () =>
    fc.assert(
      fc.asyncProperty(studies(doubles), fc.boolean(), fc.boolean(), async (study, testsInRows, compressed) => {
        const { observed, shape, byColumn } = arraysOf(study, testsInRows);
        const bytes = r.file(r.list({ obs_stats: r.reals(observed), perm_stats: r.reals(byColumn, shape) }));
        await expectStudy(compressed ? zlib.gzipSync(bytes) : bytes, study);
      }),
      RUNS,
    ));

  it('as a .mat', () =>
    fc.assert(
      fc.asyncProperty(
        studies(doubles),
        fc.boolean(),
        fc.record({ little: fc.boolean(), compressed: fc.boolean() }),
        async (study, testsInRows, form) => {
          const { observed, shape, byColumn } = arraysOf(study, testsInRows);
          await expectStudy(
            mat(
              { observed: { values: observed, shape: [1, observed.length] }, permuted: { values: byColumn, shape } },
              form,
            ),
            study,
          );
        },
      ),
      RUNS,
    ));

  it('as Parquet', () =>
    fc.assert(
      fc.asyncProperty(studies(doubles), async (study) => {
        const { observed, rows } = arraysOf(study, false);
        const columnData = [observed, ...rows].map((data, index) => ({
          name: index ? `perm_${index}` : 'observed',
          data,
          type: 'DOUBLE',
        }));
        await expectStudy(Buffer.from(parquetWriteBuffer({ columnData, rowGroupSize: 2 })), study);
      }),
      RUNS,
    ));

  it('as JSON, whatever the names and the indentation', () =>
    fc.assert(
      fc.asyncProperty(
        studies(doubles),
        fc.boolean(),
        fc.nat(3),
        fc.string({ unit: 'binary' }),
        async (numbers, testsInRows, indent, name) => {
          const study = numbers.map((test, index) => ({ id: `a${name}${index}`, ...test }));
          const { observed, rows } = arraysOf(study, testsInRows);
          await expectStudy(
            JSON.stringify(
              { names: study.map((test) => test.id), obs_stats: observed, perm_stats: rows },
              null,
              indent,
            ),
            study,
          );
          await expectStudy(JSON.stringify({ tests: study }, null, indent), study);
          await expectStudy(study.map((test) => JSON.stringify(test)).join('\n'), study);
        },
      ),
      RUNS,
    ));
});

describe('a matrix too large to be kept in memory', () => {
  const [tests, permutations] = [1200, 901];
  const lane = (test) => Array.from({ length: permutations }, (_, b) => test + b / 1024);
  const observed = Array.from({ length: tests }, (_, test) => -1 - test);
  const nulls = observed.map((_, test) => lane(test));
  const npz = (rows, level) =>
    zipSync(
      { 'observed.npy': npy(observed, [tests]), 'null.npy': npy(rows.flat(), [rows.length, rows[0].length]) },
      { level },
    );

  it.each([
    ['stored, a row a test', () => npz(nulls, 0)],
    ['stored, a column a test', () => npz(transpose(nulls), 0)],
    ['deflated', () => npz(transpose(nulls), 1)],
    ['JSON', () => JSON.stringify({ observed, null: transpose(nulls) })],
  ])('gives any range, also to another thread: %s', (_, contents) =>
    withDataset(write('large', contents()), (dataset) => {
      const files = new FileSet();
      const reopened = reopen(structuredClone(dataset.recipe), files);
      for (const [from, to] of [
        [1199, 1200],
        [0, 1],
        [450, 1100],
      ]) {
        const expected = JSON.stringify(nulls.slice(from, to));
        for (const reader of [dataset, reopened]) {
          expect(JSON.stringify(collect(reader, from, to).map((test) => test.permuted)) === expected).toBe(true);
        }
      }
      files.dispose();
    }),
  );
});
