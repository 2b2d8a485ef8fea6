import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { analyzeTest } from '../../../src/engine/analyze-test';
import { createRandom } from '../../../src/engine/random';
import { Partition } from '../../../src/engine/repeats/partition';
import { RepeatFinder } from '../../../src/engine/repeats/repeat-finder';
import { DEFAULT_FIT_SETTINGS } from '../../../src/engine/settings';
import { upperBounds } from '../../../src/engine/upper-bound';
import { fingerprintNull } from '../../../src/study/tables/fingerprint';

const GREATER = { ...DEFAULT_FIT_SETTINGS, alternative: 'greater' } as const;
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const draw = (count, make) => Float64Array.from(times(count, make));

function repeatsOf(nulls: Float64Array[]) {
  const finder = new RepeatFinder(nulls[0].length);
  for (const values of nulls) finder.add(fingerprintNull(values), values);
  return finder.finish();
}

/** Nulls whose permutations are the relabellings that `picks` names. */
function nullsFor(picks: number[], tests: number, value: () => number): Float64Array[] {
  return times(tests, () => {
    const byRelabelling = draw(Math.max(...picks) + 1, value);
    return Float64Array.from(picks, (pick) => byRelabelling[pick]);
  });
}

describe('workers that share a seed', () => {
  const random = createRandom(1);
  const count = () => Math.round(3 + 1.5 * random.normal());
  const inTurn = times(1000, (at) => at % 40);
  const shuffled = inTurn
    .map((pick) => [random.uniform(), pick])
    .sort((a, b) => a[0] - b[0])
    .map(([, pick]) => pick);

  it.each([
    ['one after another', inTurn, 10, random.normal, 40],
    ['in a single test', inTurn, 1, random.normal, 40],
    ['in a single test of counts', inTurn, 1, count, 40],
    ['taking turns', times(1000, (at) => Math.floor(at / 4)), 5, random.normal, 250],
    ['in any order', shuffled, 1, random.normal, 40],
    ['for one batch of several', times(900, (at) => at % 600), 3, random.normal, 600],
  ])('are noticed %s, and not taken for a small design', (_, picks, tests, value, distinct) => {
    const repeats = repeatsOf(nullsFor(picks, tests, value));
    expect(repeats).toMatchObject({ isReplayed: true, distinct: { length: distinct } });
    expect(repeats.relabellings).toBeUndefined();
  });

  it('get the bounds of their distinct permutations, while permApprox keeps its p-value', () => {
    const nulls = nullsFor(inTurn, 4, random.normal);
    const context = { repeats: [repeatsOf(nulls)] };
    const { logPUpper, logPUpperByCount } = upperBounds(9, nulls[0], GREATER, context);
    // Clopper and Pearson's bound for 0 of 40.
    expect([logPUpper, logPUpperByCount].map(Math.exp)).toEqual(
      times(2, () => expect.closeTo(1 - 0.05 ** (1 / 40), 10)),
    );
    expect(analyzeTest(9, nulls[0], GREATER, context)).toEqual(analyzeTest(9, nulls[0], GREATER));
    expect(analyzeTest(9, nulls[0], { ...GREATER, method: 'calibrated' }, context).status).toBe('too_few');
  });
});

describe('a small design', () => {
  const random = createRandom(2);
  const picksFrom = (relabellings) => times(1000, () => Math.floor(relabellings * random.uniform()));

  it.each([20, 252, 12_870])('of %d relabellings is measured by its chance repeats', (relabellings) => {
    const picks = picksFrom(relabellings);
    const repeats = repeatsOf(nullsFor(picks, 8, random.normal));
    expect(repeats).toMatchObject({ isReplayed: false, distinct: { length: new Set(picks).size } });
    expect(Math.abs(Math.log(repeats.relabellings.estimate / relabellings))).toBeLessThan(0.4);
    expect(repeats.relabellings.atLeast).toBeLessThan(repeats.relabellings.estimate);
  });

  it('shows through rounding, in counts, and in any order of the tests', () => {
    const picks = picksFrom(3000);
    const blurred = nullsFor(picks, 8, random.normal).map((values) => values.map((x) => x + 1e-13 * random.normal()));
    const counts = nullsFor(picks, 40, () => Math.round(2 * random.normal()));
    for (const nulls of [blurred, counts]) {
      expect(repeatsOf(nulls).distinct.length).toBe(new Set(picks).size);
      expect(repeatsOf(nulls.toReversed())).toEqual(repeatsOf(nulls));
    }
  });

  it('keeps the bound above its floor, which is twice as high for two sides', () => {
    const nulls = nullsFor(picksFrom(12_870), 8, random.normal);
    const context = { repeats: [repeatsOf(nulls)] };
    const boundOf = (settings) => Math.exp(upperBounds(30, nulls[0], settings, context).logPUpper);
    expect(boundOf(GREATER)).toBeGreaterThan(1 / 12_870);
    expect(boundOf(DEFAULT_FIT_SETTINGS) / boundOf(GREATER)).toBeCloseTo(2, 1);
  });
});

describe('ties are not repeats', () => {
  const random = createRandom(3);
  const counts = (spread = 1.5) => draw(1000, () => Math.round(spread * random.normal()));
  const base = counts(4);

  it.each([
    ...[1, 2, 3, 5, 8, 30].map((tests) => [`${tests} tests of counts`, times(tests, () => counts())]),
    ['rare events', times(20, () => draw(1000, () => Number(random.uniform() < 0.02)))],
    ['rounded values', times(2, () => counts(100))],
    ['copies of one null', times(30, () => base)],
    ['functions of one count', [base, base.map((x) => 3 * x), base.map(Math.exp), base.map((x) => x * x)]],
    ['nearly the same counts', times(30, () => base.map((x) => x + Number(random.uniform() < 0.02)))],
    ['sorted nulls', times(30, () => counts().sort())],
    ['nulls padded with missing values', times(9, () => draw(1000, (at) => (at < 600 ? random.normal() : NaN)))],
  ])('in %s', (_, nulls) => {
    expect(repeatsOf(nulls)).toBeUndefined();
  });

  it('and two continuous tests settle it', () => {
    const finder = new RepeatFinder(1000);
    for (const key of [1, 2]) finder.add(key, draw(1000, random.normal));
    expect(finder.isOpen).toBe(false);
  });
});

it('parts permutations just where some null tells them apart', () => {
  const finite = fc.constantFrom(-1, 0, 0.5, 0.5 + 1e-9, 2, 1e3);
  const nullOf = (value) => fc.array(value, { minLength: 60, maxLength: 60 });
  const anyNull = fc.oneof(nullOf(finite), nullOf(fc.oneof(finite, fc.constantFrom(NaN, 7))));
  fc.assert(
    fc.property(fc.array(anyNull, { maxLength: 4 }), (nulls) => {
      const partition = new Partition(60);
      for (const values of nulls) partition.split(Float64Array.from(values));
      const keys = Array.from({ length: 60 }, (_, at) => nulls.map((values) => values[at].toFixed(3)).join());
      expect([...partition.firstOf]).toEqual(keys.map((key) => keys.indexOf(key)));
      expect(partition.hasRepeats).toBe(new Set(keys).size < 60);
    }),
    { seed: 4 },
  );
});
