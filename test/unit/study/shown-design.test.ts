import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { createRandom } from '../../../src/engine/random';
import { findEnumeration } from '../../../src/engine/repeats/enumeration';
import { analyze } from '../../../src/library/analyze';
import { analyzeFile } from '../../../src/library/analyze-file';
import type { Result } from '../../../src/library/types';

const random = createRandom(31);
const list = <T>(count: number, make: (at: number) => T): T[] => Array.from({ length: count }, (_, at) => make(at));
const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);
const normals = (count: number): number[] => list(count, random.normal);
const pick = <T>(items: readonly T[]): T => items[Math.floor(random.uniform() * items.length)];
const finding = ({ findings }: Result, code: string) => findings.find((each) => each.code === code);
const shareReaching = (all: readonly number[], observed: number): number =>
  all.filter((value) => Math.abs(value) >= Math.abs(observed) - 1e-9).length / all.length;

const subsets = (samples: number, size: number, from: number = 0): number[][] =>
  size === 0
    ? [[]]
    : list(samples - from, (at) =>
        subsets(samples, size - 1, from + at + 1).map((rest) => [from + at, ...rest]),
      ).flat();

const orders = (items: readonly number[]): number[][] =>
  items.length === 0
    ? [[]]
    : items.flatMap((item) => orders(items.filter((other) => other !== item)).map((rest) => [item, ...rest]));

/** The group's sum, less its mean over all relabellings. The first `size` samples lie higher by `effect`. */
function excesses(groups: readonly number[][], samples: number, effect: number): number[] {
  const size = groups[0].length;
  const data = normals(samples).map((value, at) => value + (at < size ? effect : 0));
  return groups.map((group) => sum(group.map((at) => data[at])) - (size * sum(data)) / samples);
}

function flips(pairs: number): number[] {
  const differences = normals(pairs).map((value) => value + 2);
  return list(2 ** pairs, (mask) => sum(differences.map((value, at) => ((mask >> at) & 1 ? -value : value))));
}

function correlations(samples: number): number[] {
  const x = normals(samples).map(Math.exp);
  const y = x.map((value) => value - sum(x) / samples + 0.1 * random.normal());
  return orders([...x.keys()]).map(
    (order) => sum(order.map((at, place) => x[at] * y[place])) - (sum(x) * sum(y)) / samples,
  );
}

function shuffled(values: readonly number[]): number[] {
  const keys = values.map(random.uniform);
  return [...values.keys()].sort((a, b) => keys[a] - keys[b]).map((at) => values[at]);
}

describe('a full enumeration', () => {
  const designs = {
    'sign flips': flips(10),
    'sizes of sign flips': flips(10).map(Math.abs),
    'equal groups': excesses(subsets(12, 6), 12, 3),
    'unequal groups': excesses(subsets(14, 4), 14, 3),
    orders: correlations(6),
  };

  test.each(Object.entries(designs))('of %s is exact, with or without the observed value', async (_, all) => {
    for (const permuted of [all, all.slice(1)]) {
      const result = await analyze({ observed: [all[0]], permuted: [permuted], method: 'calibrated', bounds: true });
      const [{ status, p, log10P, log10PUpper }] = result.tests;
      expect(status).toBe('exact');
      expect(p).toBeCloseTo(shareReaching(all, all[0]), 12);
      expect(log10PUpper).toBe(log10P);
      expect(finding(result, 'full-enumeration')?.message).toContain(all.length.toLocaleString('en'));
      expect(finding(result, 'repeated-permutations')).toBeUndefined();
    }
  });

  test('in any order is found from the given sizes, unless the user denies it', async () => {
    const [observed, ...others] = designs['unequal groups'];
    const input = { observed: [observed], permuted: [shuffled(others)] };
    expect((await analyze(input)).tests[0].status).not.toBe('exact');
    const sized = await analyze({ ...input, groupSizes: '4,10' });
    expect(sized.tests[0].status).toBe('exact');
    expect(finding(sized, 'can-enumerate')).toBeUndefined();
    expect((await analyze({ ...input, groupSizes: '4,10', exact: false })).tests[0].status).not.toBe('exact');
  });

  test('makes only the nulls of its own length exact', async () => {
    const [small, large] = [flips(8), flips(9)];
    const permuted = [...list(9, () => small.slice(1)), normals(999), large.slice(1)];
    const { tests } = await analyze({ observed: [...list(9, () => small[0]), 3, large[0]], permuted });
    expect(tests.slice(8).map(({ status }) => status === 'exact')).toEqual([true, false, true]);
  });

  const ownDesign = flips(10);
  test.each<[string, (count: number) => number[]]>([
    ['continuous draws', normals],
    ['counts', (count) => normals(count).map(Math.round)],
    ['sorted draws', (count) => normals(count).sort((a, b) => a - b)],
    ['mirrored draws', (count) => normals(count >> 1).flatMap((value) => [value, -value])],
    ['a chain', (count) => normals(count).map((_, at, steps) => sum(steps.slice(Math.max(0, at - 30), at + 1)))],
    ['a shared seed', (count) => ((own) => list(count, (at) => own[at % own.length]))(normals(count >> 2))],
    ['draws from a design of that size', (count) => list(count, () => pick(ownDesign))],
  ])('is not seen in %s', (name, draw) => {
    const found = [70, 256, 720, 1000, 1023, 1024].flatMap((count) =>
      list(5, () => {
        const permuted = Float64Array.from(draw(count));
        const observed = name === 'mirrored draws' ? 3 : permuted[7];
        return findEnumeration({ observed, permuted }, name.includes('design') ? 1024 : undefined);
      }),
    );
    expect(found.filter(Boolean)).toEqual([]);
  });
});

describe('repeats in a design of 3,060 relabellings', () => {
  const groups = subsets(18, 4);
  const drawn = [groups[0], ...list(1000, () => pick(groups))];
  const rows = list(30, (at) => excesses(drawn, 18, at < 10 ? 8 : 0));
  const input = { observed: rows.map(([first]) => first), permuted: rows.map((row) => row.slice(1)), bounds: true };
  const leastP = ({ tests }: Result): number => Math.min(...tests.map(({ p }) => p ?? 1));

  test.each(['gpd', 'gamma', 'calibrated', 'pooled'] as const)('hold p up under %s', async (method) => {
    expect(leastP(await analyze({ ...input, method }))).toBeGreaterThan(0.8 / 3060);
    const blocked = await analyze({ ...input, method, groupSizes: '40,8' });
    expect(leastP(blocked)).toBeGreaterThan(0.8 / 3060);
    expect(finding(blocked, 'repeated-permutations')).toMatchObject({ severity: 'warning' });
    expect(finding(blocked, 'repeated-permutations')?.message).toContain('blocks');
  });

  test('leave the true design as it is', async () => {
    const result = await analyze({ ...input, method: 'calibrated', groupSizes: '4,14' });
    expect(leastP(result)).toBeCloseTo(1 / 3060, 10);
    expect(finding(result, 'repeated-permutations')?.severity).toBe('info');
  });

  test('cap the permutations that are suggested', async () => {
    const { tests } = await analyze({ ...input, groupSizes: '40,8', adjust: 'none', alpha: 4.5e-4 });
    const fragile = tests.filter(({ grade }) => grade === 'fragile');
    expect(fragile.length).toBeGreaterThan(0);
    expect(fragile.filter(({ permutationsNeeded }) => (permutationsNeeded ?? 0) > 3060)).toEqual([]);
  });
});

describe('an unknown design', () => {
  const permuted = normals(999);
  const input = { observed: [7, 2.5], permuted: [permuted, normals(999)], bounds: true, alpha: 1e-3 };

  test.each(['gamma', 'calibrated'] as const)('leaves only a p that it could raise provisional: %s', async (method) => {
    const flags = async (sizes: object) =>
      (await analyze({ ...input, method, ...sizes })).tests.map(({ assumedSampleSize }) => assumedSampleSize);
    expect(await flags({})).toEqual([true, false]);
    expect(await flags({ sampleSize: 7 })).toEqual([true, false]);
    expect(await flags({ sampleSize: 100 })).toEqual([false, false]);
    expect(await flags({ groupSizes: '7,7' })).toEqual([false, false]);
  });

  test('leaves a call ungraded that it could overturn', async () => {
    const grade = async (sizes: object) => (await analyze({ ...input, method: 'calibrated', ...sizes })).tests[0].grade;
    expect([await grade({}), await grade({ sampleSize: 10 })]).toEqual([null, 'safe']);
  });
});

test('only a statistic without a sign has the floor 2/M when one-sided', async () => {
  const values = normals(999);
  const floorOf = async (statistic: (value: number) => number) => {
    const input = { observed: [statistic(9)], permuted: [values.map(statistic)] };
    return (await analyze({ ...input, alternative: 'greater', method: 'calibrated', groupSizes: '7,7' })).tests[0].p;
  };
  expect(await floorOf((value) => value ** 2)).toBeCloseTo(2 / 3432, 10);
  expect(await floorOf((value) => value + 10)).toBeCloseTo(1 / 3432, 10);
  expect(await floorOf((value) => Math.exp(value))).toBeCloseTo(1 / 3432, 10);
});

describe('vegan', () => {
  const read = (name: string): Promise<Result> =>
    analyzeFile(path.resolve(`test/fixtures/designs/${name}.rds`), { method: 'calibrated', jobs: 1 });

  test.each([
    ['adonis-3-3', { status: 'exact' }, 2 / 20],
    ['adonis-7-pairs', { status: 'exact' }, 2 / 128],
    ['adonis-7-7', { atFloor: true, assumedSampleSize: true }, 1 / 3003],
    ['anosim-7-7', { atFloor: true, assumedSampleSize: false }, 2 / 3432],
    ['mrpp-7-7', { atFloor: true, assumedSampleSize: false }, 2 / 3432],
  ])('%s shows its design', async (name, facts, p) => {
    const [found] = (await read(name)).tests;
    expect(found).toMatchObject(facts);
    expect(found.p).toBeCloseTo(p, 10);
  });

  test('a numeric variable is not taken for two groups', async () => {
    const { findings } = await analyzeFile(path.resolve('test/fixtures/designs/adonis-numeric.rds'), {
      alpha: 1e-4,
      jobs: 1,
    });
    expect(findings.map(({ code }) => code)).not.toContain('design-too-small');
  });
});

test('an exact p is exported as the very fraction, so that a filter at that level finds it', async () => {
  const all = list(256, (mask) => sum(list(8, (at) => ((mask >> at) & 1 ? -1 : 1) * Math.sqrt(at + 2))));
  const { tests } = await analyze({ observed: all[0], permuted: all });
  expect(tests[0]).toMatchObject({ status: 'exact', p: 2 / 256, reportP: 2 / 256 });
});
