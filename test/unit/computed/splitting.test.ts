import { expect, it } from 'vitest';
import { FAMILIES, jobFor, rankSumCase } from '../../../scripts/computed/cases';
import { chanceByTables, coinSumLaw, sizeOfWelch, subsetSumLaw } from '../../../scripts/computed/exact-laws';
import { computeAtOnce } from '../../../src/engine/computed/compute-p';
import { createRandom } from '../../../src/engine/random';

const LONG = 120_000;
const decadesOff = (logP: number, p: number) => Math.abs(logP - Math.log(p)) / Math.LN10;
const range = (from: number, count: number) => Array.from({ length: count }, (_, at) => from + at);

it('rests on exact laws that agree with R and with counting by hand', () => {
  // pwilcox(10, 8, 9), where the least rank sum is 36.
  expect(
    subsetSumLaw(range(1, 17), 8)
      .slice(0, 47)
      .reduce((sum, chance) => sum + chance),
  ).toBeCloseTo(0.00555327025915261, 12);
  expect(
    chanceByTables(
      [
        [0, 0, 1],
        [1, 2, 2],
      ],
      sizeOfWelch,
    ),
  ).toBeCloseTo(4 / 20, 12);
});

it.each(Object.keys(FAMILIES))('comes near the exact p: %s', { timeout: LONG }, (name) => {
  const { job, p } = FAMILIES[name](createRandom(7), 0.2);
  const computed = computeAtOnce(job);
  expect(decadesOff(computed.logP, p)).toBeLessThan(0.35);
  expect(computed.logPUpper - computed.logP).toBeLessThan(0.22 * Math.LN10);
});

it.each(['tilting', 'splitting'] as const)('has an interval that holds the exact p 95 times in 100: %s', (only) => {
  const random = createRandom(2);
  const families = Object.keys(FAMILIES).filter((name) => /^(Signed ranks|t, sparse|Mean difference)/.test(name));
  const covered = range(0, 90).filter((seed) => {
    const { job, p } = FAMILIES[families[seed % 3]](random, 0.1);
    const { logPLower, logPUpper } = computeAtOnce({ ...job, seed, only });
    return logPLower <= Math.log(p) + 1e-9 && Math.log(p) - 1e-9 <= logPUpper;
  });
  // Fewer has a chance of 1 in 200 at a true coverage of 95%.
  expect(covered.length).toBeGreaterThanOrEqual(80);
});

it('splits to below 1e-50', { timeout: LONG }, () => {
  // Only the observed signs reach it.
  const { logP } = computeAtOnce(
    jobFor('paired-mean', [range(1000, 170)], { alternative: 'greater', standardError: 0.3, only: 'splitting' }),
  );
  expect(decadesOff(logP, 2 ** -170)).toBeLessThan(0.9);
});

it('tilts to any depth, also to the largest sum', () => {
  const signs = computeAtOnce(jobFor('paired-mean', [range(1, 1200)]));
  expect(signs.how).toBe('tilting');
  expect(Math.abs(signs.logP + 1199 * Math.LN2)).toBeLessThan(0.2);
  // Turning 1, 2 or 3, or 1 and 2, reaches it too.
  const nearly = computeAtOnce(jobFor('paired-mean', [[1, 2, -3, ...range(4, 1197)]]));
  expect(Math.abs(nearly.logP + 1199 * Math.LN2 - Math.log(5))).toBeLessThan(0.3);
});

it.each(['t', 'f', 'welch'])('tilts past an outlier a billion times the rest: %s', (statistic) => {
  const groups = [range(0, 12).map(Math.sqrt), [...range(9, 7).map(Math.sqrt), 1e9]];
  const exact = computeAtOnce(jobFor(statistic, groups, { mostEnumerated: undefined }));
  const sampled = computeAtOnce(jobFor(statistic, groups));
  expect(exact.how).toBe('enumeration');
  expect(decadesOff(sampled.logP, Math.exp(exact.logP))).toBeLessThan(0.25);
});

it('gives untied ranks their exact law', () => {
  for (const shift of [0.5, 3.5, 12.5, 40]) {
    const groups = [range(0, 31), range(shift, 24)];
    const { p } = rankSumCase(groups);
    for (const statistic of ['rank-sum', 'kruskal-wallis']) {
      const { how, logP, logPLower } = computeAtOnce(jobFor(statistic, groups));
      expect([how, logP, logPLower]).toEqual(['exact-law', expect.closeTo(Math.log(p), 9), logP]);
    }
  }
  const signed = range(1, 50).map((rank) => (rank % 5 === 0 ? -rank : rank));
  const upper = coinSumLaw(range(1, 50))
    .slice(1000)
    .reduce((sum, chance) => sum + chance);
  const logP = (more: object) => computeAtOnce(jobFor('signed-rank', [signed], more)).logP;
  expect(logP({ alternative: 'greater' })).toBeCloseTo(Math.log(upper), 9);
  expect(logP({ twoSided: 'doubled' })).toBeCloseTo(Math.log(2 * upper), 9);
  expect(logP({ center: 'median' })).toBeCloseTo(Math.log(2 * upper), 9);
});

it.each(['t', 'welch', 'f', 'wasserstein'])('gives p = 1 where the groups are the same: %s', (statistic) => {
  const values = range(0, 30).map((at) => at % 4);
  expect(computeAtOnce(jobFor(statistic, [values, values])).logP).toBe(0);
});

it('gives a bound where splitting finds p far below 1e-100', { timeout: LONG }, () => {
  const computed = computeAtOnce(jobFor('paired-mean', [range(1, 600)], { only: 'splitting' }));
  expect(computed).toMatchObject({ how: 'bound', logP: expect.closeTo(Math.log(1e-100), 9) });
});

it('gives no bound where sparse data only make it stall', { timeout: LONG }, () => {
  const zeros = (count: number) => new Array(count).fill(0);
  const groups = [zeros(300), [...zeros(290), ...range(1, 10)]];
  const p = 2 * range(0, 10).reduce((chance, taken) => (chance * (300 - taken)) / (600 - taken), 1);
  expect(decadesOff(computeAtOnce(jobFor('t', groups, { only: 'splitting' })).logP, p)).toBeLessThan(0.2);
});

it('follows the alternative, the two-sided rule and the centre', { timeout: LONG }, () => {
  const counts = [range(0, 40).map((at) => (at % 8 === 0 ? 1 + (at % 3) : 0)), [0, 0, 1, 2, 2, 3, 3, 4, 5, 9]];
  const law = subsetSumLaw(counts.flat(), 10);
  const upper = law.slice(29).reduce((sum, chance) => sum + chance);
  const logP = (more: object, groups = counts) =>
    computeAtOnce(jobFor('t', groups, { standardError: 0.04, ...more })).logP;
  // The null is so skewed that no sum lies as far on the other side.
  expect(decadesOff(logP({}), upper)).toBeLessThan(0.12);
  expect(decadesOff(logP({ twoSided: 'doubled' }), 2 * upper)).toBeLessThan(0.12);
  expect(decadesOff(logP({ alternative: 'less' }, counts.toReversed()), upper)).toBeLessThan(0.12);
  expect(logP({ alternative: 'less' })).toBeCloseTo(0, 2);

  const { job, p } = rankSumCase([range(0, 20), range(12.5, 25)]);
  for (const center of ['mean', (20 * 25) / 2] as const)
    expect(decadesOff(computeAtOnce({ ...job, form: 2, center, standardError: 0.04 }).logP, p)).toBeLessThan(0.12);
});

it.each([undefined, 'tilting', 'splitting'] as const)('draws the curve through the exact law: %s', (only) => {
  const law = subsetSumLaw(range(1, 50), 25);
  const { curve } = computeAtOnce(
    jobFor('rank-sum', [range(0, 25), range(14.5, 25)], { form: 1, alternative: 'greater', only }),
  );
  const errors = curve.x.map((x, at) =>
    decadesOff(
      curve.y[at],
      law.slice(Math.ceil(x - 1e-6)).reduce((sum, chance) => sum + chance),
    ),
  );
  expect(errors).toHaveLength(only === 'tilting' ? 6 : 12);
  expect(Math.max(...errors)).toBeLessThan(0.3);
});

it('depends on its seed and on nothing else', () => {
  const groups = [range(0, 20), range(9.5, 20)];
  const computed = computeAtOnce(jobFor('welch', groups));
  expect(
    computeAtOnce(
      jobFor(
        'welch',
        groups.map((group) => group.toReversed()),
      ),
    ),
  ).toEqual(computed);
  expect(computeAtOnce(jobFor('welch', groups, { seed: 2 })).logP).not.toBe(computed.logP);
});
