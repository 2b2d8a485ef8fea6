import { describe, expect, it } from 'vitest';
import { createRandom } from '../../../src/engine/random';
import { openArrays } from '../../../src/formats/assemble/arrays';
import { lines, open } from '../tools/support';

const list = (length, make) => Array.from({ length }, (_, at) => make(at));
const NULL = { role: 'null', name: 'null.csv' };
const NOISE = [0.529, -1.479, -0.92, -1.023, 1.697, 0.307, 0.378, 0.077, -0.519, -0.747];
const HITS = [4.1, -5.2, 6.3, 3.9, -4.4, 7.5, 5.1, -3.6, 4.8, 9.2];

/** A null with a column for each test. */
function nullOf(count, draw, permutations = 400) {
  const random = createRandom(3);
  return lines([
    list(count, (test) => `g${test}`),
    ...list(permutations, () => list(count, (test) => draw(random, test).toPrecision(6))),
  ]);
}

const tableOf = (columns) =>
  lines([
    ['gene', ...Object.keys(columns)],
    ...list(Object.values<number[]>(columns)[0].length, (test) => [
      `g${test}`,
      ...Object.values(columns).map((values) => values[test].toPrecision(6)),
    ]),
  ]);

const times = (factor, values) => values.map((value) => factor * value);
const model = (t, error) => tableOf({ estimate: times(error, t), std_error: t.map(() => error), t });
const normal = (spread) => (random) => spread * random.normal();
const pair = (table, permuted, options = {}) =>
  open({ 'table.csv': table, 'null.csv': permuted }, { companion: NULL, options });
const ASKS = { question: { option: 'observedName', choices: [{ value: 'estimate' }, { value: 't' }] } };

describe('a table with an estimate and its t', () => {
  it.each([
    ['no effects', NOISE, 0.08],
    ['a standard error near 1', NOISE, 0.5],
    ['a large standard error', NOISE, 30],
    ['hits alone', HITS, 0.2],
    ['two tests', [1.7, 0.2], 0.08],
  ])('is asked about only for a null of estimates: %s', async (_, t, error) => {
    const [table, ofEstimates] = [model(t, error), nullOf(t.length, normal(error))];
    await expect(pair(table, ofEstimates)).rejects.toMatchObject(ASKS);
    const answered = await pair(table, ofEstimates, { observedName: 'estimate' });
    expect(answered.tests[0].observed).toBeCloseTo(t[0] * error, 5);
    expect(answered.info.scaleWarnings).toEqual([]);
    const ofT = await pair(table, nullOf(t.length, normal(1)));
    expect([ofT.tests[0].observed, ofT.info.scaleWarnings]).toEqual([t[0], []]);
  });

  it('keeps a warning if the answer is t', async () => {
    const { info } = await pair(model(NOISE, 0.05), nullOf(10, normal(0.05)), { observedName: 't' });
    expect(info.scaleWarnings).toEqual([expect.stringMatching(/null\.csv .* another scale/)]);
  });

  it('is asked about where the null holds absolute estimates', async () => {
    const sizes = nullOf(10, (random) => Math.abs(0.08 * random.normal()));
    await expect(pair(model(NOISE, 0.08), sizes)).rejects.toMatchObject(ASKS);
  });

  it('is asked about where the null is opened, and lists the tests in another order', async () => {
    const [header, ...rows] = model(NOISE, 0.08).trim().split('\n');
    const files = { 'null.csv': nullOf(10, normal(0.08)), 'table.csv': lines([header, ...rows.toReversed()]) };
    await expect(open(files, { companion: { role: 'observed', name: 'table.csv' } })).rejects.toMatchObject(ASKS);
  });

  it('is asked about as arrays in one file', async () => {
    const random = createRandom(5);
    const permuted = NOISE.map(() => list(300, () => 0.08 * random.normal()));
    const files = { 'a.json': JSON.stringify({ t: NOISE, estimate: times(0.08, NOISE), null: permuted }) };
    await expect(open(files)).rejects.toMatchObject(ASKS);
    const { tests } = await open(files, { options: { observedName: 'estimate' } });
    expect(tests[0].observed).toBe(0.08 * NOISE[0]);
  });
});

describe('observed values beside their nulls', () => {
  function warningsFor(observed, draw, permutations = 500) {
    const random = createRandom(9);
    const nulls = observed.map((_, test) => Float64Array.from({ length: permutations }, () => draw(random, test)));
    return openArrays({ values: Float64Array.from(observed) }, nulls, {}).info.scaleWarnings;
  }

  it.each([
    ['p-values', NOISE, (random) => random.uniform(), /like p-values/],
    ['a narrower null', NOISE, normal(0.05), /another scale/],
    ['a wider null', NOISE, normal(30), /too evenly/],
    ['an offset', NOISE.map((t) => t + 100), normal(1), /another scale/],
    ['per cent against a share', [55], (random) => 0.5 + 0.05 * random.normal(), /another scale/],
    ['a bootstrap', HITS, (random, test) => HITS[test] + random.normal(), /bootstrap/],
  ])('warns of %s', (_, observed, draw, message) => {
    expect(warningsFor(observed, draw)).toEqual([expect.stringMatching(message)]);
  });

  it.each([
    ['hits alone', times(4, HITS), normal(1)],
    ['hits of a skewed statistic', HITS.map((t) => 9 * t * t), (random) => random.normal() ** 2],
    ['one large effect', [40], normal(1)],
    ['sparse counts', [0, 0, 0, 0, 0, 0, 0, 0, 0, 7], (random) => Number(random.uniform() < 0.03)],
    ['heavy tails', NOISE, (random) => random.normal() / random.normal()],
    ['p-values on both sides', HITS.map((t) => 10 ** -Math.abs(t)), (random) => random.uniform()],
  ])('accepts %s', (_, observed, draw) => {
    expect(warningsFor(observed, draw)).toEqual([]);
  });

  it('accepts large effects that the file’s own p-values bear out', async () => {
    const observed = times(20, NOISE);
    const p = observed.map((z) => (Math.abs(z) > 3 ? 0.0025 : 0.12));
    const permuted = nullOf(10, normal(0.5));
    const difference = times(0.5, observed);
    expect((await pair(tableOf({ observed: difference }), permuted)).info.scaleWarnings).toHaveLength(1);
    expect((await pair(tableOf({ observed: difference, p }), permuted)).info.scaleWarnings).toEqual([]);
  });

  it('tells a null of maxima on their scale from one on another', () => {
    const random = createRandom(2);
    const maxima = Float64Array.from({ length: 300 }, () => Math.max(...list(100, () => Math.abs(random.normal()))));
    const against = (values) =>
      openArrays({ values: Float64Array.from(NOISE) }, values, { sharedNull: 'maxima' }).info.scaleWarnings;
    expect(against(maxima)).toEqual([]);
    expect(against(maxima.map((value) => value / 20))).toHaveLength(1);
  });
});
