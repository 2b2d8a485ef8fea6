import { describe, expect, it } from 'vitest';
import { createRandom } from '../../../src/engine/random';
import { looksLikeResults } from '../../../src/formats/detect/recognize';
import { IncompleteError } from '../../../src/formats/errors';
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

const study = makeStudy(4, 40);
const read = async (...args) => core((await open(...args)).tests);
const renamed = (name) => study.map((test, i) => ({ ...test, id: name(i + 1) }));
const results = (tests) => join([['feature', 'statistic'], ...tests.map(({ id, observed }) => [id, observed])]);
const nullOf = (tests) => join(transpose(tests.map(({ id, permuted }) => [id, ...permuted])));
const standingOut = (tests) => tests.map((test, i) => ({ ...test, observed: i % 2 === 0 ? 9 + i : test.observed }));
const bare = (tests) => transpose(tests.map(({ observed, permuted }) => [observed, ...permuted]));

describe('tests with numbered names', () => {
  it.each(['X', 'V', 'var', 'c'])(
    'are matched by name when a table of %s1, %s2, … is sorted or filtered',
    async (stem) => {
      const tests = renamed((number) => stem + number);
      for (const order of [
        [2, 0, 3, 1],
        [3, 1],
      ]) {
        const listed = order.map((i) => tests[i]);
        expect(await read(results(listed), {}, { null: nullOf(tests) })).toEqual(listed);
      }
    },
  );

  it('are not matched by position with a null that has no names, when they are out of order', async () => {
    const tests = renamed((number) => `X${number}`).reverse();
    const other = { null: join(bare(study).slice(1)) };
    await expect(open(results(tests), {}, other)).rejects.toMatchObject({ question: { option: 'match' } });
    expect(await read(results(tests), { match: 'name' }, other)).toEqual(tests);
  });

  it('are not taken for permutations that are numbered alike', async () => {
    const tests = renamed((number) => `V${number}`);
    const other = {
      null: join([
        ['', ...study[0].permuted.map((_, i) => `V${i + 1}`)],
        ...tests.map(({ id, permuted }) => [id, ...permuted]),
      ]),
    };
    expect(await read(results(tests.toReversed()), {}, other)).toEqual(tests.toReversed());
    await expect(open(results([tests[3], tests[1]]), {}, other)).rejects.toMatchObject({
      question: { option: 'layout' },
    });
  });

  it('are matched by bare numbers once the user confirms it', async () => {
    const tests = renamed(String);
    const [listed, other] = [[tests[3], tests[1]], { null: nullOf(tests) }];
    await expect(open(results(listed), {}, other)).rejects.toMatchObject({ question: { option: 'match' } });
    expect(await read(results(listed), { match: 'name' }, other)).toEqual(listed);
  });
});

it('takes a lone `null` above a shared null for its header', async () => {
  const { tests } = await open(
    results(study),
    { sharedNull: 'pooled' },
    { null: `null\n${study[0].permuted.join('\n')}\n` },
  );
  expect(core(tests)[1].permuted).toEqual(study[0].permuted);
});

describe('a row a test', () => {
  const uneven = study.map((test, i) => ({ ...test, permuted: test.permuted.slice(0, [25, 40, 40, 30][i]) }));
  const openEnded = (tests, separator) =>
    join([['test', 'observed', 'permuted'], ...asRows(tests).slice(1)], separator);

  it.each([',', ' '])(
    'may differ in length below a header that names only the first permutation, parted by "%s"',
    async (separator) => {
      expect(await read(openEnded(uneven, separator))).toEqual(uneven);
    },
  );

  it('is doubted when it is the last, short and without a line end', async () => {
    expect((await open(openEnded(uneven).trimEnd())).info.warnings).toEqual([
      expect.stringContaining('Line 5 has no line end'),
    ]);
  });

  it('names a word among values that have no header of their own', async () => {
    const { tests } = await open(
      openEnded(uneven.with(1, { ...uneven[1], permuted: uneven[1].permuted.with(6, 'oops') })),
    );
    expect(tests.map(({ problem }) => problem?.message)).toEqual([
      undefined,
      expect.stringMatching(/line 3, column 9: “oops”/),
      undefined,
      undefined,
    ]);
  });

  it('keeps a permutation that R numbers 1e+05, and leaves quantiles out', async () => {
    const header = ['test', 'observed', ...study[0].permuted.map((_, i) => i + 1).with(-1, '1e+05'), '2.5%', '97.5%'];
    expect(
      await read(
        join([
          header,
          ...asRows(study)
            .slice(1)
            .map((row) => [...row, -2, 2]),
        ]),
      ),
    ).toEqual(study);
  });

  it('takes obs_mean_diff, but not n_obs, for the observed values', async () => {
    const rows = asRows(study).map((row, i) =>
      i === 0 ? ['test', 'n_obs', 'obs_mean_diff', ...row.slice(2)] : row.toSpliced(1, 0, 12),
    );
    expect(await read(join(rows))).toEqual(study);
  });

  it('has no null in columns such as perm_95 and perm_99', async () => {
    const { info } = await open(
      join([
        ['gene', 'observed', 'p_value', 'perm_95', 'perm_99'],
        ['a', 5, 0, 1.6, 2.3],
        ['b', 1, 0.31, 1.7, 2.4],
      ]),
    );
    expect(info.hasNull).toBe(false);
  });

  it('warns of a second null', async () => {
    const rows = asRows(study).map((row, i) => [
      ...row,
      ...(i === 0 ? permNames(study).map((name) => `F_${name}`) : row.slice(2)),
    ]);
    expect((await open(join(rows))).info.warnings).toEqual([expect.stringContaining('“F_perm_1”')]);
  });
});

describe('the long layout', () => {
  it('is read from a melted table', async () => {
    const [header, ...rows] = asRows(study);
    const melted = header.slice(1).flatMap((name, i) => rows.map((row) => [row[0], name, row[i + 1]]));
    expect(await read(join([['gene', 'variable', 'value'], ...melted]))).toEqual(study);
  });

  it('tells tests of one name apart by another column', async () => {
    const tests = renamed((number) => `${number % 2 ? 'TP53' : 'EGFR'} / ${number > 2 ? 'liver' : 'lung'}`);
    const rows = asLong(tests)
      .slice(1)
      .map(([id, ...rest]) => [...id.split(' / '), ...rest]);
    expect(await read(join([['gene', 'tissue', 'permutation', 'statistic'], ...rows]))).toEqual(tests);
  });

  it('tells the nulls of one name apart too, and warns where nothing does', async () => {
    const tests = renamed((number) => `${number % 2 ? 'TP53' : 'EGFR'} / ${number > 2 ? 'liver' : 'lung'}`);
    const rows = asLong(tests)
      .slice(1)
      .filter(([, number]) => Number(number) > 0)
      .map(([id, ...rest]) => [...id.split(' / '), ...rest]);
    expect(
      await read(results(tests), {}, { null: join([['gene', 'tissue', 'permutation', 'statistic'], ...rows]) }),
    ).toEqual(tests);
    const pooled = join([['gene', 'permutation', 'statistic'], ...rows.map((row) => row.toSpliced(1, 1))]);
    const { dataset } = await open(
      results([
        { id: 'TP53', observed: 1 },
        { id: 'EGFR', observed: 2 },
      ]),
      {},
      { null: pooled },
    );
    expect(dataset.info.warnings).toEqual([expect.stringContaining('pooled into one null')]);
  });

  it('names a single test after its column', async () => {
    expect(await read(join(asColumns([study[0]]).with(0, ['permutation', 'alpha'])))).toEqual([study[0]]);
  });
});

describe('a matrix without labels', () => {
  it('is oriented by observed values that stand out above a round number of permutations', async () => {
    const tests = standingOut(makeStudy(130, 100));
    for (const rows of [bare(tests), transpose(bare(tests))])
      expect(numbersOf((await open(join(rows))).tests)).toEqual(numbersOf(tests));
  });

  it('is not seen in a table whose column P holds no p-values', async () => {
    await expect(open(join([['N', 'P', 'K', 'yield'], ...bare(study)]))).rejects.toThrow('holds no test results');
  });

  it('raises the question of its orientation when only its shape hints at one', async () => {
    await expect(open(join(bare(makeStudy(500, 20))))).rejects.toMatchObject({ question: { option: 'layout' } });
  });
});

describe('a ragged row, with a column a test', () => {
  it.each(['p', 'per', 'perm_41'])('shows that the file is cut when it is the last and ends at “%s”', async (rest) => {
    await expect(open(join(asColumns(study)) + rest)).rejects.toBeInstanceOf(IncompleteError);
  });

  it('is pointed at by its warning', async () => {
    const text = join(asColumns(study).with(5, ['perm_4', 1, 2]));
    const { warnings, warningSpans } = (await open(text)).info;
    expect(warnings).toEqual([expect.stringContaining('line 6')]);
    expect(textAt(text, warningSpans.get(warnings[0]))).toBe('perm_4,1,2');
  });
});

describe('names that are not UTF-8', () => {
  const warningsFor = async (...names) =>
    (await open(Buffer.from(join(asRows(renamed((n) => names[n - 1] ?? `g${n}`))), 'latin1'))).info.warnings;

  it.each([
    ['Windows-1251', ['a', '\xC1\xE5\xEB\xEE\xEA']],
    ['Shift JIS', ['a', '\x88\xE2\x93\x60\x8E\x71']],
    ['Mac Roman', ['a', 'M\x9Fller']],
    ['a stray byte in UTF-8', ['TNF-\xCE\xB1', 'g\xE92']],
  ])('get a warning with their line: %s', async (_, names) => {
    expect(await warningsFor(...names)).toEqual([expect.stringContaining('line 3: the text is not valid UTF-8')]);
  });

  it('get none in Windows-1252', async () => {
    expect(await warningsFor('M\xFCller', 'rea\xE7\xE3o', '5 \xB5m', 'Crohn\x92s')).toEqual([]);
  });
});

describe('the editor’s gate', () => {
  const names = study.map(({ id }) => id);

  it('knows R’s cbind, which leaves the null’s columns without names', () => {
    expect(
      looksLikeResults('r.csv', join(asRows(study).with(0, ['""', '"obs"', ...permNames(study).map(() => '""')]))),
    ).toBe(true);
  });

  it('knows columns of random draws below a first row that stands out', () => {
    expect(looksLikeResults('r.csv', join([names, ...bare(standingOut(study))]))).toBe(true);
    expect(looksLikeResults('r.txt', join(bare(standingOut(study)), ' '))).toBe(true);
  });

  it('passes over other grids of numbers', () => {
    const random = createRandom(5);
    const grids = [
      bare(study),
      Array.from({ length: 60 }, (_, i) => [i]),
      Array.from({ length: 60 }, (_, i) => names.map(() => 9 / (i + 1) ** 2)),
      Array.from({ length: 60 }, (_, i) =>
        names.map((_name, column) => 10 ** column * (i === 0 ? 9 : random.normal())),
      ),
    ];
    for (const grid of grids) expect(looksLikeResults('data.csv', join([names, ...grid]))).toBe(false);
  });
});
