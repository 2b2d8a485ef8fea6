import { describe, expect, it } from 'vitest';
import { asLong, asRows, core, join, makeStudy, numbersOf, open, textAt, transpose } from './support';

const study = makeStudy();
const asks = (option) => ({ question: { option } });
const table = (tests) =>
  join([['gene', 'statistic', 'p_value', 'note'], ...tests.map(({ id, observed }) => [id, observed, 0, 'ok'])]);
const bare = (tests) => tests.map((test) => test.permuted);
const inColumns = (tests) =>
  join([['""', ...tests.map((test) => test.id)], ...transpose(bare(tests)).map((row, b) => [b + 1, ...row])]);
const NULLS = {
  'named columns': inColumns(study.toReversed()),
  'named rows': join(asRows(study.toReversed()).map((row) => row.toSpliced(1, 1))),
  'a long table': join(asLong(study.toReversed()).filter((row) => row[1] !== 0)),
  'bare rows': join(bare(study), ' '),
  'bare columns': join(transpose(bare(study)), ' '),
  'columns V1 to V3': join([['V1', 'V2', 'V3'], ...transpose(bare(study))]),
  'pandas’ numbered rows and columns': join([['', 0, 1, 2], ...transpose(bare(study)).map((row, b) => [b, ...row])]),
};

describe('a results table with a companion null', () => {
  it.each(Object.keys(NULLS))('pairs with %s', async (name) => {
    const { tests, info } = await open(table(study), {}, { null: NULLS[name] });
    expect(core(tests)).toEqual(study);
    expect([textAt(table(study), tests[1].span), textAt(table(study), tests[1].reported.span)]).toEqual(['beta', '0']);
    expect(info.ownColumns).toEqual(['gene', 'statistic', 'p_value', 'note']);
  });

  it('matches a filtered table by name, and marks a test that has no null', async () => {
    const { tests, info } = await open(
      table([study[2], { id: 'delta', observed: 1 }, study[0]]),
      {},
      { null: inColumns(study) },
    );
    expect(core([tests[0], tests[2]])).toEqual([study[2], study[0]]);
    expect(tests[1].problem.message).toContain('delta');
    expect(info.notes.join()).toContain('Left out: 1');
  });

  it('takes neither a count nor, unasked, an effect for the observed values', async () => {
    const beside = (name) =>
      open(
        join([['gene', 'p_value', name], ...study.map(({ id }, i) => [id, 0, 1000 + i])]),
        {},
        { null: inColumns(study) },
      );
    await expect(beside('n_permutations')).rejects.toThrow('no column of observed statistics');
    await expect(beside('logFC')).rejects.toMatchObject(asks('observedName'));
  });

  it('matches names that R has mangled', async () => {
    const rename = (ids) => study.map((test, i) => ({ ...test, id: ids[i] }));
    const tests = rename(['HLA-A', '7SK', 'TP53']);
    expect(
      core((await open(table(tests), {}, { null: inColumns(rename(['HLA.A', 'X7SK', 'TP53']).toReversed()) })).tests),
    ).toEqual(tests);
  });

  it('asks before it pairs different names by position', async () => {
    const other = { null: inColumns(study.map((test) => ({ ...test, id: `other ${test.id}` }))) };
    await expect(open(table(study), {}, other)).rejects.toMatchObject(asks('match'));
    expect(core((await open(table(study), { match: 'position' }, other)).tests)).toEqual(study);
  });

  it('asks how to match a sorted table that kept its row numbers', async () => {
    const sorted = join([['', 'observed'], ...[2, 0, 1].map((i) => [i, study[i].observed])]);
    await expect(open(sorted, {}, { null: NULLS['bare rows'] })).rejects.toMatchObject(asks('match'));
    expect(numbersOf((await open(sorted, { match: 'name' }, { null: NULLS['bare rows'] })).tests)).toEqual(
      numbersOf([study[2], study[0], study[1]]),
    );
  });

  it('warns when a sorted table is matched by position', async () => {
    const many = makeStudy(12);
    const { info } = await open(
      table(many.toSorted((a, b) => b.observed - a.observed)),
      {},
      { null: join(bare(many)) },
    );
    expect(info.warnings[0]).toContain('sorted');
  });

  it('asks for the orientation of a square null, and refuses one that does not fit', async () => {
    const square = makeStudy(30);
    await expect(open(table(square), {}, { null: join(bare(square)) })).rejects.toMatchObject(asks('layout'));
    expect(core((await open(table(square), { layout: 'rows' }, { null: join(bare(square)) })).tests)).toEqual(square);
    await expect(open(table(study), {}, { null: join(bare(square)) })).rejects.toThrow(
      /3 observed values.*30 rows and 30 columns/,
    );
  });

  it('takes the observed values out of the null', async () => {
    const holding = (at) => ({
      null: join(study.map(({ observed, permuted }) => permuted.toSpliced(at, 0, observed))),
    });
    expect(core((await open(table(study), {}, holding(0))).tests)).toEqual(study);
    expect(core((await open(table(study), {}, holding(30))).tests)).toEqual(study);
    await expect(open(table(study), {}, holding(7))).rejects.toMatchObject(asks('observedInNull'));
    expect(core((await open(table(study), { observedInNull: 'yes' }, holding(7))).tests)).toEqual(study);
    expect((await open(table(study), { observedInNull: 'no' }, holding(0))).tests[0].permuted).toHaveLength(31);
  });
});

describe('a null with companion observed values', () => {
  const values = study.map((test) => test.observed);

  it.each([
    ['a results table in another order', table(study.toReversed())],
    ['R’s named vector', join([['""', '"x"'], ...study.map(({ id, observed }) => [id, observed])])],
    [
      'names and values without a header',
      join(
        study.map(({ id, observed }) => [id, observed]),
        '\t',
      ),
    ],
    ['one value a line', join(transpose([values]))],
    ['one value a line with decimal commas', join(transpose([values])).replaceAll('.', ',')],
    ['one row', join([values])],
    ['one row below names', join([study.map((test) => test.id), values])],
  ])('takes %s, and keeps its own order and spans', async (_, observed) => {
    const { tests } = await open(inColumns(study), observed.includes('.') ? {} : { decimal: 'comma' }, { observed });
    expect(core(tests)).toEqual(study);
    expect(textAt(inColumns(study), tests[2].span)).toBe('gamma');
    expect(tests[2].reported?.span).toBeUndefined();
  });
});

describe('one null for all tests', () => {
  const { permuted } = study[0];

  it('asks what it holds, and marks maxima as family-wise', async () => {
    const other = { null: permuted.join('\n') };
    await expect(open(table(study), {}, other)).rejects.toMatchObject(asks('sharedNull'));
    const { tests, info } = await open(table(study), { sharedNull: 'maxima' }, other);
    expect(core(tests)).toEqual(study.map((test) => ({ ...test, permuted })));
    expect(info).toMatchObject({ familyWise: true, implied: { adjust: 'none' } });
    expect((await open(table(study), { sharedNull: 'pooled' }, other)).info.familyWise).toBe(false);
  });

  it('takes out the unpermuted maximum', async () => {
    const maximum = Math.max(...study.map((test) => Math.abs(test.observed)));
    expect(
      (await open(table(study), {}, { null: ['max_t', maximum, ...permuted].join('\n') })).tests[0].permuted,
    ).toEqual(permuted);
  });
});
