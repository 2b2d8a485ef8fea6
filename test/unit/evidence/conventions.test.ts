import { describe, expect, it } from 'vitest';
import { analyzeTest } from '../../../src/engine/analyze-test';
import { createRandom } from '../../../src/engine/random';
import { DEFAULT_FIT_SETTINGS } from '../../../src/engine/settings';
import { upperBounds } from '../../../src/engine/upper-bound';
import { normalRows } from '../study/support';
import { analyzeTexts, countedP, csv, near } from './support';

const ROWS = normalRows([2.61234, -2.20981, 1.10432, -0.70112, 0.31247, -1.50983, 0.00412, 1.90771], 999);
const negated = (value) => -value;
const doubled = (observed, permuted) =>
  Math.min(1, 2 * Math.min(countedP(observed, permuted), countedP(observed, permuted, negated)));
const shifted = (shift) =>
  ROWS.map(([id, observed, permuted]) => [id, observed + shift, permuted.map((value) => value + shift)]);
const study = (rows, pOf) => ({
  tests: rows.map(([id, observed, permuted]) => ({ id, observed, p_value: pOf?.(observed, permuted), permuted })),
});
const asCsv = ({ tests }) =>
  csv([
    ['test', 'observed', 'p_value', ...tests[0].permuted.map((_, at) => `perm_${at + 1}`)],
    ...tests.map((test) => Object.values(test).flat()),
  ]);

describe('the file’s own p-values', () => {
  it.each([
    ['less', ROWS, (t, x) => countedP(t, x, negated), { alternative: 'less' }],
    ['greater', ROWS, countedP, { alternative: 'greater' }],
    ['doubled', ROWS, doubled, { alternative: 'two-sided', twoSided: 'doubled' }],
    ['a chance level', shifted(5), (t, x) => countedP(t, x, (value) => Math.abs(value - 5)), { center: 5 }],
  ])('show %s, as JSON and as CSV', async (_, rows, pOf, settings) => {
    for (const texts of [{ 'a.json': study(rows, pOf) }, { 'a.csv': asCsv(study(rows, pOf)) }]) {
      const found = await analyzeTexts(texts);
      expect(found.settings).toMatchObject(settings);
      expect(found.empirical).toEqual(near(rows.map(([, observed, permuted]) => pOf(observed, permuted))));
      expect([found.doubts, found.notes]).toEqual([[], expect.stringContaining('are reproduced by')]);
    }
  });

  it('show the direction also as k/B with two decimals', async () => {
    const pOf = (t, x) => Number((x.filter((value) => value < t).length / x.length).toFixed(2));
    expect((await analyzeTexts({ 'a.json': study(ROWS, pOf) })).settings.alternative).toBe('less');
  });

  it('warn of a setting that contradicts them, which stays in force', async () => {
    const { doubts, settings } = await analyzeTexts({ 'a.json': study(ROWS, countedP) }, { alternative: 'two-sided' });
    expect(settings.alternative).toBe('two-sided');
    expect(doubts[0]).toMatchObject({
      code: 'p-mismatch',
      message: expect.stringContaining('those of one-sided tests (greater)'),
    });
  });

  it('warn where nothing reproduces them, as for the smaller tail undoubled', async () => {
    const { doubts } = await analyzeTexts({ 'a.json': study(ROWS, (t, x) => doubled(t, x) / 2) });
    expect(doubts.map(({ message }) => message)).toEqual([expect.stringContaining('No alternative or centre')]);
  });
});

describe('a null of maxima', () => {
  const maxima = (of) =>
    csv(['max', ...ROWS[0][2].map((_, at) => Math.max(...ROWS.map(([, , permuted]) => of(permuted[at]))) + 1)]);
  const values = (text) => text.trim().split('\n').slice(1).map(Number);
  const table = (extra = () => []) =>
    csv([['gene', 't', ...extra()], ...ROWS.map(([id, observed]) => [id, 2 * observed, ...extra(2 * observed)])]);

  it('is compared with −t where the family-wise p-values show a lower tail', async () => {
    const nulls = maxima(negated);
    const pOf = (t) => countedP(-t, values(nulls));
    const { empirical, doubts } = await analyzeTexts({
      'a.csv': table((t) => [t === undefined ? 'p_fwe' : pOf(t)]),
      'null.csv': nulls,
    });
    expect([empirical, doubts]).toEqual([near(ROWS.map(([, observed]) => pOf(2 * observed))), []]);
  });

  it('is warned of where nothing shows its direction, until that is set', async () => {
    const texts = { 'a.csv': table(), 'null.csv': maxima(Math.abs) };
    expect((await analyzeTexts(texts)).doubts[0].message).toContain('maxima of absolute values');
    expect((await analyzeTexts(texts, { alternative: 'two-sided' })).doubts).toEqual([]);
  });

  it('has no lower tail to double', async () => {
    const texts = { 'a.csv': table(), 'null.csv': maxima(Math.abs) };
    expect((await analyzeTexts(texts, { twoSided: 'doubled' })).empirical).toEqual(
      (await analyzeTexts(texts)).empirical,
    );
  });
});

describe('the doubled rule', () => {
  const random = createRandom(4);
  const skewed = Float64Array.from({ length: 1000 }, () => Math.exp(0.5 * random.normal()) - 1.13);
  const under = (changes) => ({ ...DEFAULT_FIT_SETTINGS, sampleSize: 30, ...changes });

  it.each([
    [9, 'greater', 'gpd'],
    [-1.02, 'less', 'gpd'],
    [9, 'greater', 'calibrated'],
  ])('gives twice the refined p and bound of the smaller tail at %f', (observed, alternative, method) => {
    const [both, one] = [under({ method, twoSided: 'doubled' }), under({ method, alternative })];
    const fit = analyzeTest(observed, skewed, both);
    expect(fit.status).toBe('success');
    expect(fit.logP).toBeCloseTo(analyzeTest(observed, skewed, one).logP + Math.LN2, 10);
    expect(upperBounds(observed, skewed, both).logPUpper).toBeCloseTo(
      upperBounds(observed, skewed, one).logPUpper + Math.LN2,
      10,
    );
  });

  it('is asked about only on a skewed null, and only until a rule is chosen', () => {
    expect(analyzeTest(-1.02, skewed, under({})).skewed).toBe(true);
    expect(analyzeTest(-1.02, skewed, under({ twoSided: 'absolute' })).skewed).toBe(false);
    const flagged = normalRows(new Array(300).fill(3), 1000).filter(
      ([, t, x]) => analyzeTest(t, Float64Array.from(x), under({ method: 'empirical' })).skewed,
    );
    expect(flagged).toEqual([]);
  });
});

describe('ties', () => {
  // A hundred of each, in an order that does not repeat itself.
  const [[, , keys]] = normalRows([0], 700);
  const sevenths = [...keys.keys()].sort((a, b) => keys[a] - keys[b]).map((at) => (at % 7) / 7);

  it('are found where the observed value has fewer digits than its null', async () => {
    const { empirical, doubts } = await analyzeTexts({
      'a.json': { alternative: 'greater', observed: 0.86, permuted: sevenths },
    });
    expect([empirical, doubts]).toEqual([near([101 / 701]), []]);
  });

  it('are found where the null has fewer digits than the observed value', async () => {
    const permuted = sevenths.map((value) => Number(value.toFixed(3)));
    expect((await analyzeTexts({ 'a.json': { alternative: 'greater', observed: 6 / 7, permuted } })).empirical).toEqual(
      near([101 / 701]),
    );
  });

  it('give the larger p, with a warning, where the digits cannot tell', async () => {
    const permuted = [3.4361, 3.4378, ...ROWS[0][2].filter((value) => value < 3)];
    const { tests, doubts } = await analyzeTexts({ 'a.json': { alternative: 'greater', observed: 3.44, permuted } });
    expect([tests[0].exceeding, doubts.map(({ code }) => code)]).toEqual([2, ['unclear-ties']]);
  });

  it('are not made up between large whole numbers, which single precision holds exactly', () => {
    const ranks = Float64Array.from({ length: 1000 }, (_, at) => 1_000_000 + ((at * 7) % 50));
    expect(analyzeTest(1_000_050, ranks, { ...DEFAULT_FIT_SETTINGS, alternative: 'greater' }).exceeding).toBe(0);
  });
});
