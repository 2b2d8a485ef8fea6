import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { reopen } from '../../../src/formats/assemble/reopen';
import { InputError } from '../../../src/formats/errors';
import { asColumns, asLong, asRows, core, files, join, makeStudy, mapCells, open, testsOf, transpose } from './support';

const arrangement = fc.constantFrom(asRows, asColumns, asLong);

it('reads back any study that was written', async () => {
  const value = fc.oneof(
    fc.double({ noNaN: true, min: -1e6, max: 1e6 }).map((x) => x + 0),
    fc.integer({ min: -99, max: 99 }),
  );
  const id = fc.stringMatching(/^g[a-z0-9 ,;"'#é𝛼]{0,8}z$/u);
  const studies = fc.uniqueArray(
    fc.record({ id, observed: value, permuted: fc.array(value, { minLength: 20, maxLength: 20 }) }),
    { minLength: 1, maxLength: 6, selector: (test) => test.id },
  );
  const dialect = fc.record({
    separator: fc.constantFrom(',', '\t', ';', ' '),
    end: fc.constantFrom('\n', '\r\n', '\r'),
    encoding: fc.constantFrom('utf8', 'utf16le'),
  });
  await fc.assert(
    fc.asyncProperty(studies, arrangement, dialect, async (study, arrange, { separator, end, encoding }) => {
      const rows = mapCells(arrange(study), (cell) =>
        typeof cell === 'string' ? `"${cell.replaceAll('"', '""')}"` : cell,
      );
      const { tests } = await open(Buffer.from(`\uFEFF${join(rows, separator, end)}`, encoding), {
        observedInNull: 'no',
      });
      expect(core(tests)).toEqual(study);
    }),
    { seed: 11, numRuns: 200 },
  );
});

it('answers damaged bytes with tests or a message, never with a crash', async () => {
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('",\n\r#\t; ')));
  const damage = fc.array(
    fc.record({ at: fc.nat(), removed: fc.oneof(fc.nat(3), fc.nat(900)), added: fc.array(byte, { maxLength: 3 }) }),
    { minLength: 1, maxLength: 6 },
  );
  const bare = (study) => transpose(study.map((test) => test.permuted));
  await fc.assert(
    fc.asyncProperty(
      fc.oneof(arrangement, fc.constant(bare)),
      damage,
      fc.boolean(),
      async (arrange, edits, isPaired) => {
        const bytes = [...Buffer.from(join(arrange(makeStudy(3, 20))))];
        for (const { at, removed, added } of edits) bytes.splice(at % (bytes.length + 1), removed, ...added);
        const outcome = await open(
          Buffer.from(bytes),
          {},
          isPaired ? { observed: '1.5\n2.5\n3.5\n' } : undefined,
        ).catch((error) => error);
        if (outcome instanceof Error) expect(outcome, outcome.stack).toBeInstanceOf(InputError);
        else
          expect([outcome.tests.length, outcome.dataset.ownCells(0, outcome.dataset.count).length]).toEqual([
            outcome.dataset.count,
            outcome.dataset.count,
          ]);
      },
    ),
    { seed: 12, numRuns: 500 },
  );
});

describe('a file of many batches', () => {
  const study = makeStudy(600, 1000);
  const fingerprint = (tests) => core(tests).map((test) => JSON.stringify(test));
  const results = join([['gene', 'observed'], ...study.map(({ id, observed }) => [id, observed])]);

  it.each([
    ['rows', () => open(join(asRows(study), ',', '\r\n'))],
    ['columns', () => open(join(asColumns(study)))],
    ['padded columns', () => open(join(asColumns(study), '  '))],
    [
      'a companion in another order',
      () => open(results, {}, { null: join(asColumns(study.toReversed()).toSpliced(1, 1)) }),
    ],
  ])('gives the same tests for any range, with %s', async (_, load) => {
    const { dataset, tests } = await load();
    expect(dataset.count).toBeGreaterThan(2 * dataset.batchSize);
    expect(fingerprint(tests)).toEqual(fingerprint(study));
    for (const [from, to] of [
      [599, 600],
      [249, 252],
      [0, 1],
    ])
      expect(core(testsOf(dataset, from, to))).toEqual(study.slice(from, to));
  });
});

it.each([
  ['rows', (study) => open(join(asRows(study)))],
  ['columns', (study) => open(join(asColumns(study)))],
  ['the long layout', (study) => open(join(asLong(study)))],
  [
    'a companion',
    (study) =>
      open(join(asRows(study).map((row) => row.slice(0, 2))), {}, { null: join(study.map((test) => test.permuted)) }),
  ],
])('reads the same tests from a cloned recipe, with %s', async (_, load) => {
  const { dataset, tests } = await load(makeStudy());
  expect(testsOf(reopen(structuredClone(dataset.recipe), files()), 1, 3)).toEqual(tests.slice(1));
});

it('reads rows that are longer than a chunk of the index', async () => {
  const study = makeStudy(2, 70_000);
  const { tests } = await open(join(asRows(study), ',', '\r\n'));
  expect(JSON.stringify(core(tests)) === JSON.stringify(study)).toBe(true);
  expect(tests.map((test) => test.span.line)).toEqual([1, 2]);
});
