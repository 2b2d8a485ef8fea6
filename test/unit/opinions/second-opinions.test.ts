import { expect, it } from 'vitest';
import { analyzeTest } from '../../../src/engine/analyze-test';
import { secondOpinions } from '../../../src/engine/opinions/second-opinions';
import { DEFAULT_FIT_SETTINGS, type FitSettings } from '../../../src/engine/settings';
import { ascending, gpdSample } from './support';

const settingsWith = (changes: Partial<FitSettings> = {}): FitSettings => ({
  ...DEFAULT_FIT_SETTINGS,
  alternative: 'greater',
  ...changes,
});
const opinionsOn = (observed, permuted, changes?) => secondOpinions(observed, permuted, settingsWith(changes));
const rowOf = ({ rows }, name) => rows.find((row) => row.name === name);
const exponential = ascending(1000, (i) => -Math.log((i + 0.5) / 1000));
const usual = opinionsOn(8, exponential);

it('comes near the true p of an exponential null by every method', () => {
  const estimates = usual.rows.filter((row) => 'logP' in row);
  expect(estimates.map(({ name }) => name)).toEqual(['predictive', 'fiducial', 'extended-gpd', 'bernstein']);
  for (const { logP, logPLower = -Infinity, logPUpper = 0 } of estimates) {
    expect(Math.abs(logP + 8)).toBeLessThan(Math.LN10);
    expect(logPLower < -8 && -8 < logPUpper).toBe(true);
  }
  expect(['smooth', 'trimmed-hill'].map((name) => rowOf(usual, name).passes)).toEqual([true, true]);
  expect(usual.thresholdWeights.map(({ exceedances }) => exceedances)).toEqual([
    250, 225, 200, 175, 150, 125, 100, 75, 50,
  ]);
});

/** A Fréchet law, whose far tail is x⁻⁴. */
const heavy = ascending(1000, (i) => (-Math.log((i + 0.5) / 1000)) ** -0.25);
const heavyRows = ({ rows }) => rows.filter(({ kind }) => kind === 'heavy');

it('extends a power law only where the tail looks heavy, alike in any unit and order, and doubles it if asked', () => {
  expect(new Set(heavyRows(usual).map(({ unavailable }) => unavailable))).toEqual(
    new Set([expect.stringContaining('does not look heavy')]),
  );
  const rows = heavyRows(opinionsOn(1e-6 ** -0.25, heavy));
  expect(rows.map(({ logP, passes }) => passes ?? Math.abs(logP / Math.LN10 + 6) < 1)).toEqual(Array(7).fill(true));
  const scaled = heavy.map((value) => 1e150 * value).reverse();
  const doubled = opinionsOn(1e150 * 1e-6 ** -0.25, scaled, { alternative: 'two-sided', twoSided: 'doubled' });
  expect(
    heavyRows(doubled)
      .slice(0, 6)
      .map(({ logP }) => logP - Math.LN2),
  ).toEqual(rows.slice(0, 6).map(({ logP }) => expect.closeTo(logP, 2)));
});

it('can be cloned, and gives the same bits in any order of the null', () => {
  expect(opinionsOn(8, exponential.toReversed())).toEqual(structuredClone(usual));
});

it.each([1e-150, 1e150])('ignores units of %f', (unit) => {
  const scaled = opinionsOn(
    8 * unit,
    exponential.map((value) => value * unit),
  );
  const figures = ({ rows, kernelShape, quantileShape, trimmedHill, thresholdWeights }) => [
    ...rows.flatMap(({ logP = 0, logPUpper = 0 }) => [logP, logPUpper]),
    ...kernelShape.y,
    ...quantileShape.y,
    ...trimmedHill.curve.y,
    ...thresholdWeights.map(({ weight }) => weight),
  ];
  expect(figures(scaled)).toEqual(figures(usual).map((value) => expect.closeTo(value, 3)));
});

it.each([
  ['heavily tied', 9, exponential.map(Math.round), {}],
  ['at least 99 permutations', 9, exponential.subarray(0, 50), {}],
  ['infinite', Infinity, exponential, {}],
  ['orders of magnitude', 1e200, exponential.with(999, 1e200), {}],
  ['missing', NaN, exponential, {}],
  ['not in the tail', 1, exponential, {}],
  ['exact', 9, exponential, { exact: true }],
])('gives no figure but a reason: %s', (reason, observed, permuted, changes) => {
  const { rows, trimmedHill, thresholdWeights } = opinionsOn(observed, permuted, changes);
  for (const result of [...rows, trimmedHill, thresholdWeights]) expect(result.unavailable).toContain(reason);
  expect(rows.some((row) => 'logP' in row)).toBe(false);
});

it('keeps the predictive p, which has its own thresholds, when the chosen one lies above the observed value', () => {
  const opinions = opinionsOn(3, exponential, { thresholdRule: 'fixed', threshold: 3.5 });
  expect(rowOf(opinions, 'fiducial').unavailable).toContain('below the observed value');
  expect(rowOf(opinions, 'predictive').logP).toBeCloseTo(-3, 0);
  expect(rowOf(opinions, 'predictive').detail).toContain('no goodness-of-fit test has confirmed');
  expect(rowOf(usual, 'predictive').detail).not.toContain('goodness-of-fit');
});

it('declines only the shape curves on negative values', () => {
  const opinions = opinionsOn(
    -92,
    exponential.map((value) => value - 100),
  );
  expect([opinions.kernelShape.unavailable, opinions.quantileShape.unavailable]).toEqual(
    Array(2).fill(expect.stringContaining('positive')),
  );
  expect(rowOf(opinions, 'predictive').logP).toBeCloseTo(rowOf(usual, 'predictive').logP, 4);
});

it('never shows 0 as an estimate beyond the end of a bounded null, even with no constraint set', () => {
  const opinions = opinionsOn(1.5, gpdSample(1, 1000, -1), { constraint: 'none', estimator: 'mom' });
  expect(opinions.rows.filter(({ logP }) => Number.isFinite(logP)).map(({ name }) => name)).toEqual([
    'predictive',
    'bernstein',
  ]);
  expect(rowOf(opinions, 'fiducial').unavailable).toContain('end before the observed value');
  expect(rowOf(opinions, 'predictive')).not.toHaveProperty('logPUpper');
});

it('gives a fiducial upper limit but no estimate when most tails end before the observed value', () => {
  const fiducial = rowOf(opinionsOn(6, gpdSample(1, 1000, -0.25)), 'fiducial');
  expect([fiducial.logP, fiducial.logPLower, Number.isFinite(fiducial.logPUpper)]).toEqual([
    undefined,
    -Infinity,
    true,
  ]);
});

it('takes the heaviest weight as the leave-one-out threshold, and none from under 50 exceedances', () => {
  const heaviest = usual.thresholdWeights.toSorted((one, other) => other.weight - one.weight)[0];
  const fitWith = (changes) =>
    analyzeTest(8, exponential, settingsWith({ thresholdRule: 'leave-one-out', ...changes }));
  expect(fitWith({})).toMatchObject({ status: 'success', threshold: heaviest.threshold });
  expect(fitWith({ exceedances: 40 }).status).toBe('no_threshold');
});
