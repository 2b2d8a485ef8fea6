import { describe, expect, it } from 'vitest';
import { describeCandidates } from '../../../src/engine/describe-candidates';
import { measureTest } from '../../../src/engine/measure-test';
import { orientTest } from '../../../src/engine/orient';
import { pairingProblem } from '../../../src/engine/pairing';
import { PRESETS } from '../../../src/engine/presets';
import { createRandom } from '../../../src/engine/random';
import { upperBounds } from '../../../src/engine/upper-bound';
import { LOG_UNDERFLOW, searchSharedTune } from '../../../src/engine/zero-guard';
import { analyze, normalNull, settingsWith } from './support';

const NULL = normalNull(1);
const of = (...values: number[]) => Float64Array.from(values);

describe('counting', () => {
  it('drops and counts missing values', () => {
    expect(analyze(5, of(NaN, ...NULL, NaN))).toEqual({ ...analyze(5, NULL), missing: 2 });
  });

  it('counts values that differ from the observed one by rounding alone as ties', () => {
    expect(analyze(0.5, of(0.1, 0.2, 0.5), { center: 0.3 })).toMatchObject({ exceeding: 2, ties: 2 });
    expect(analyze(0.1 + 0.2, of(0.3, 0.2999999999))).toMatchObject({ exceeding: 1, ties: 1 });
  });

  it('keeps mirror images tied after centring', () => {
    const { sorted } = orientTest(9, of(0.1, 0.5, 0.2, 0.4), settingsWith({ center: 'mean' }));
    expect(new Set(sorted).size).toBe(2);
  });

  it('centres, then takes the power with its sign', () => {
    const settings = settingsWith({ center: 'median', alternative: 'less', power: 3 });
    expect(orientTest(-1, of(0, 1, 3), settings)).toEqual({ statistic: 8, sorted: of(-8, 0, 1) });
  });

  it('reads p-values as −log10 p, whatever the alternative', () => {
    const permuted = new Float64Array(1000).map(createRandom(2).uniform);
    const fit = analyze(1e-6, permuted, { statistic: 'p-value', alternative: 'less' });
    expect(fit).toEqual(
      analyze(
        6,
        permuted.map((p) => -Math.log10(p)),
        { alternative: 'greater' },
      ),
    );
    expect(analyze(2, permuted, { statistic: 'p-value' }).status).toBe('invalid');
  });

  it('gives the exact share of a full enumeration, with or without the observed value in it', () => {
    expect(analyze(3, of(-3, -1, 1, 3), { exact: true })).toMatchObject({ status: 'exact', logP: Math.log(2 / 4) });
    expect(analyze(3, of(-3, -1, 1), { exact: true })).toMatchObject({ status: 'exact', logP: Math.log(2 / 4) });
  });

  it('notices a two-sided null that is not centred', () => {
    const shifted = NULL.map((value) => value + 3);
    const flags = [
      analyze(1, NULL),
      analyze(1, shifted),
      analyze(1, shifted, { center: 3 }),
      analyze(1, shifted, { alternative: 'less' }),
    ];
    expect(flags.map((fit) => fit.offCentre)).toEqual([false, true, false, false]);
  });
});

describe('tests that are not refined', () => {
  it.each([
    ['not_selected', 1, NULL, {}],
    ['not_selected', 5, NULL.subarray(0, 9), {}],
    ['too_few', 5, NULL.subarray(0, 98), {}],
    ['discrete', 5, NULL.map(Math.round), {}],
    ['discrete', 5, new Float64Array(1000), {}],
    ['no_threshold', 5, new Float64Array(99), {}],
    ['no_threshold', 5, NULL.map((value) => (Math.abs(value) < 0.3 ? value : Math.round(2 * value) / 2)), {}],
    ['fit_failed', Infinity, NULL, {}],
    ['fit_failed', 5, of(...NULL, Infinity), {}],
    ['fit_failed', 0, NULL.map((value) => 1 / (1 + value * value)), { statistic: 'p-value' }],
    ['bad_threshold', 3, NULL, { thresholdRule: 'fixed', threshold: 3 }],
    ['bad_threshold', 5, NULL, { thresholdRule: 'fixed', exceedances: 9 }],
    ['bad_threshold', 5, NULL, { thresholdRule: 'fixed', exceedances: 1000 }],
    ['gof_reject', 500, NULL.map((value) => Math.tanh(value)), { thresholdRule: 'fixed', finalGof: 'ad' }],
    ['gof_reject', 5, NULL, { method: 'gamma', finalGof: 'cvm' }],
    ['empirical', 5, NULL, { method: 'empirical' }],
  ] as const)('keeps the empirical p with status %s (case %#)', (status, observed, permuted, changes) => {
    const fit = analyze(observed, permuted, changes);
    expect(fit).toMatchObject({
      status,
      method: 'empirical',
      logP: Math.log((1 + fit.exceeding) / (1 + permuted.length)),
    });
  });

  it('has no p-value without an observed value or a null', () => {
    for (const fit of [analyze(NaN, NULL), analyze(1, of()), analyze(1, of(NaN), { center: 'mean' })]) {
      expect(fit).toMatchObject({ status: 'invalid', logP: NaN });
    }
  });
});

describe('the tail fit', () => {
  it('ends exactly the margin past the statistic where an ordinary fit gives 0', () => {
    const fit = analyze(30, NULL);
    expect(fit).toMatchObject({ constraintActive: true, logPUnconstrained: -Infinity });
    expect(fit.threshold - fit.scale / fit.shape).toBeCloseTo(30 + fit.epsilon, 8);
  });

  it('owns up to unknown group sizes only where they could change p', () => {
    const heavy = NULL.map(Math.exp);
    const unknown = { sampleSize: undefined };
    expect(
      [analyze(30, NULL, unknown), analyze(30, NULL, { groupSizes: '50,50' }), analyze(12, heavy, unknown)].map(
        (fit) => fit.assumedSampleSize,
      ),
    ).toEqual([true, false, false]);
    expect(analyze(30, NULL, unknown).logP).toBe(analyze(30, NULL, { sampleSize: 50 }).logP);
  });

  it('falls back to an exponential tail under nonnegative-shape', () => {
    const fit = analyze(6, NULL, { constraint: 'nonnegative-shape' });
    const excesses = NULL.map((value) => Math.abs(value) - fit.threshold).filter((excess) => excess > 0);
    const meanExcess = excesses.reduce((a, b) => a + b) / excesses.length;
    expect(fit.logP).toBeCloseTo(Math.log(excesses.length / 1000) - (6 - fit.threshold) / meanExcess, 9);
  });

  it('uses at most half of a small null', () => {
    expect(analyze(5, NULL.subarray(0, 199), { thresholdRule: 'fixed' })).toMatchObject({
      status: 'success',
      exceedances: 100,
    });
  });

  it('takes exceedances below 1 as a share', () => {
    expect(analyze(5, NULL.subarray(0, 100), { thresholdRule: 'fixed', exceedances: 0.29 }).exceedances).toBe(29);
  });

  it('is not disturbed by −Infinity at the far end of a one-sided null', () => {
    const least = Math.min(...NULL);
    expect(analyze(5, of(-Infinity, ...NULL), { alternative: 'greater' })).toEqual(
      analyze(5, of(least, ...NULL), { alternative: 'greater' }),
    );
  });

  it('passes a Gamma null through the Gamma gate', () => {
    const fit = analyze(
      30,
      NULL.map((value) => value * value),
      { method: 'gamma', finalGof: 'cvm' },
    );
    expect(fit).toMatchObject({ status: 'success', method: 'gamma' });
    expect(fit.shape).toBeCloseTo(0.5, 1);
  });

  it('refines a tied null by the calibrated method', () => {
    const lattice = NULL.map((value) => Math.round(4 * value));
    const fit = analyze(20, lattice, { method: 'calibrated' });
    expect([analyze(20, lattice).status, fit.status]).toEqual(['discrete', 'success']);
    expect(fit.logPUpper).toBe(upperBounds(20, lattice, settingsWith()).logPUpper);
  });
});

it('lists for each candidate the p that a re-fit there gives', () => {
  const candidates = describeCandidates(6, NULL, settingsWith({ thresholdRule: 'fixed', exceedances: 40 }));
  expect(candidates.map(({ exceedances }) => exceedances)).toEqual(Array.from({ length: 25 }, (_, i) => 250 - 10 * i));
  for (const { threshold, logP } of candidates)
    expect(analyze(6, NULL, { thresholdRule: 'fixed', threshold }).logP).toBe(logP);
  expect(describeCandidates(6, NULL, settingsWith(), {}, 5)).toHaveLength(5);
});

it('bounds p by the binomial law where no tail is modelled', () => {
  expect(upperBounds(9, NULL.subarray(0, 50), settingsWith()).logPUpper).toBeCloseTo(Math.log(1 - 0.05 ** (1 / 50)), 8);
  expect(upperBounds(3, of(1, 2, 3), settingsWith({ exact: true })).logPUpper).toBe(Math.log(1 / 3));
  expect(upperBounds(NaN, NULL, settingsWith()).logPUpper).toBeNaN();
});

it('measures a test on the oriented scale, unless it is infinite', () => {
  expect(measureTest(-5, of(1, -2, 3), settingsWith())).toEqual({ statistic: 5, z: 3 });
  expect(measureTest(Infinity, NULL, settingsWith())).toEqual({ statistic: NaN, z: NaN });
});

it('refuses impossible pairings, and no preset', () => {
  expect(pairingProblem(settingsWith({ estimator: 'mom' }))).toMatch(/mom.*"none"/);
  expect(pairingProblem(settingsWith({ method: 'gamma', finalGof: 'ad' }))).toMatch(/"cvm"/);
  expect(pairingProblem(settingsWith({ estimator: 'mom', constraint: 'none' }))).toBeUndefined();
  for (const { settings } of PRESETS) expect(pairingProblem(settingsWith(settings))).toBeUndefined();
});

describe('the shared zero guard', () => {
  it('stops within 0.1 above the tune that clears the worst test', () => {
    const { tune, exhausted } = searchSharedTune(
      [5, 37.3].map((needed) => (trial) => LOG_UNDERFLOW + trial - needed),
      0.25,
    );
    expect(exhausted).toBe(false);
    expect(tune - 37.3).toSatisfy((above) => above > 0 && above <= 0.1);
  });

  it('changes nothing without an underflow, and says when it runs out', () => {
    expect(searchSharedTune([], 0.25)).toEqual({ tune: 0.25, exhausted: false });
    expect(searchSharedTune([() => -1000], 0.25).exhausted).toBe(true);
  });
});
