import { describe, expect, it } from 'vitest';
import { jobFor } from '../../../scripts/computed/cases';
import { computeAtOnce, type ComputeJob } from '../../../src/engine/computed/compute-p';
import { createRandom } from '../../../src/engine/random';

const pOf = (job: ComputeJob) => Math.exp(computeAtOnce(job).logP);
const choose = (n: number, k: number) => (k <= 0 ? Number(k === 0) : (choose(n - 1, k - 1) * n) / k);
const ones = (count: number, size: number) => Array.from({ length: size }, (_, at) => Number(at < count));
const total = (values: number[]) => values.reduce((sum, value) => sum + value, 0);

describe('the mirror image of a tied value, about an estimated centre', () => {
  // Fisher's law, for 20 against 20 with 3 and 16 ones. No labelling lies at the median.
  const fisher = (2 * total([16, 17, 18, 19].map((k) => choose(19, k) * choose(21, 20 - k)))) / choose(40, 20);

  it.each(
    ['t', 'welch', 'rank-sum', 'pearson'].flatMap((statistic) =>
      (['mean', 'median'] as const).map((center) => ({ statistic, center })),
    ),
  )('counts for $statistic about the $center', ({ statistic, center }) => {
    const groups = [ones(3, 20), ones(16, 20)];
    // An error in the centre loses the tie on one side only.
    for (const ordered of [groups, groups.toReversed()]) {
      const p = pOf(jobFor(statistic, ordered, { center, standardError: 0.04 }));
      expect(Math.abs(Math.log10(p / fisher))).toBeLessThan(0.12);
    }
  });
});

it.each(['permanova', 'mantel'])('keeps the ties of %s among distances that were computed from thirds', (statistic) => {
  const [values, labels] = [
    [1, 2, 2, 3, 1, 0, 3],
    [1, 1, 1, 0, 1, 0, 0],
  ];
  const apart = (of: number[]) => Float64Array.from(of.flatMap((a) => of.map((b) => Math.abs(a - b))));
  const [whole, thirds] = [values, values.map((value) => Number((100 + value / 3).toPrecision(15)))].map((stored) => {
    const tested = [{ kind: 'groups' as const, values: Float64Array.from(labels) }];
    const test = {
      statistic,
      response: apart(stored),
      model: { tested, blocks: new Int32Array(7), matrix: apart(labels) },
    };
    return pOf(jobFor(statistic, [], { test, alternative: 'greater', mostEnumerated: undefined }));
  });
  expect(thirds).toBeCloseTo(whole, 12);
});

describe('an offset', () => {
  const { uniform } = createRandom(3);
  const whole = [0, 2].map((effect) => Array.from({ length: 7 }, () => effect + Math.floor(4 * uniform())));
  const STORED = {
    'decimals at 1e9': (value: number) => Number((1e9 + value / 1000).toFixed(3)),
    'thirds at 100, printed by R': (value: number) => Number((100 + value / 3).toPrecision(15)),
    thirds: (value: number) => value / 3,
  };
  const enumerated = (statistic: string, groups: number[][]) => {
    const job = jobFor(statistic, groups, { mostEnumerated: undefined });
    const isPaired = /paired|signed/.test(statistic);
    const model = { ...job.test.model, blocks: job.test.model.blocks.map((_, at) => (isPaired ? at % 7 : 0)) };
    return pOf({ ...job, test: { ...job.test, model } });
  };

  // Each is unchanged by a shift and a scaling, and whole numbers have no rounding.
  describe.each([
    't',
    'welch',
    'f',
    'wasserstein',
    'pearson',
    'paired-mean',
    'paired-t',
    'signed-rank',
    'linear-t',
    'linear-f',
  ])('%s', (statistic) => {
    it.each(Object.entries(STORED))('keeps its ties, and makes none, with %s', (_, store) => {
      const stored = whole.map((group) => group.map(store));
      expect(enumerated(statistic, stored)).toBeCloseTo(enumerated(statistic, whole), 12);
    });
  });

  it('leaves the p of a large study as it is', () => {
    const { normal } = createRandom(4);
    const groups = [0, 0.02].map((effect) =>
      Array.from({ length: 200 }, () => Math.round(1e4 * (effect + normal() / 20))),
    );
    const [plain, shifted] = [0, 1e9].map((offset) =>
      pOf(
        jobFor(
          'welch',
          groups.map((group) => group.map((value) => offset + value / 1e4)),
        ),
      ),
    );
    expect(Math.abs(Math.log10(shifted / plain))).toBeLessThan(0.25);
  });
});
