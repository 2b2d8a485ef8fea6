import { expect, it } from 'vitest';
import { choiceNamed } from '../../../src/engine/choice';
import { orientTest } from '../../../src/engine/orient';
import { THRESHOLD_RULES } from '../../../src/engine/thresholds/list';
import { ThresholdSearch } from '../../../src/engine/thresholds/search';
import { analyze, normalNull, settingsWith } from './support';

const ramp = (length: number) => new Float64Array(length).map((_, i) => i);
const thresholdsOf = (statistic, sorted, changes = {}) =>
  new ThresholdSearch({ statistic, sorted }, settingsWith(changes)).thresholds;

/** The index that a rule picks among candidates with these fit p-values and shapes. */
function choose(rule: string, pValues: number[], shapes = pValues.map(() => 0)) {
  const search = new ThresholdSearch(
    { statistic: 2000, sorted: ramp(1000) },
    settingsWith({ exceedances: 10 * pValues.length }),
  );
  search.evaluate = (threshold) => {
    const index = search.thresholds.indexOf(threshold);
    const fit = { shape: shapes[index], scale: 1 };
    return {
      threshold,
      exceedances: 999 - threshold,
      fit,
      gofLogP: Math.log(pValues[index]),
      passes: pValues[index] > 0.05,
    };
  };
  return search.thresholds.indexOf(choiceNamed(THRESHOLD_RULES, rule).choose(search)?.threshold);
}

it.each([
  ['ftr', [0.01, 0.3, 0.01, 0.3], 1],
  ['robust-ftr', [0.3, 0.3, 0.01, 0.3, 0.01, 0.3, 0.3, 0.3], 5],
  ['robust-ftr', [0.3, 0.3, 0.01, 0.3, 0.3], -1],
  ['forward-stop', [0.001, 0.06, 0.06, 0.2, 0.9], 3],
  ['forward-stop', [0.001, 0.06, 0.001], 2],
  ['rejection-share', [0.3, 0.01, 0.3, 0.3], 2],
  ['rejection-share', [0.3, 0.01, 0.3, 0.3, 0.3, 0.01], 2],
  ['change-point', [0.002, 0.007, 0.004, 0.6, 0.3, 0.8, 0.5], 3],
  ['change-point', [0.6, 0.3, 0.8, 0.5], 0],
])('%s picks from %j the candidate %i', (rule, pValues, expected) => {
  expect(choose(rule, pValues)).toBe(expected);
});

it('shape-variation picks the steadiest window, and the higher of equals', () => {
  const shapes = [0.5, 0.3, 0, 0, 0, 0, 0, 0, 0, 0, 0.4, -0.3];
  expect(
    choose(
      'shape-variation',
      shapes.map(() => 0.5),
      shapes,
    ),
  ).toBe(6);
});

it.each(THRESHOLD_RULES.filter(({ name }) => name !== 'fixed'))(
  '$name picks nothing when nothing passes',
  ({ name }) => {
    expect(choose(name, [0.04, 0, 0.04, 0.01])).toBe(-1);
  },
);

it('keeps candidates below the statistic, from the given start and by the given step', () => {
  expect(thresholdsOf(779, ramp(1000))).toEqual([749, 759, 769]);
  expect(thresholdsOf(2000, ramp(1000), { threshold: 899.5, thresholdStep: 40 })).toEqual([900, 940, 980]);
});

it('takes every tenth value up to 10,000 permutations, and few more candidates beyond', () => {
  expect(thresholdsOf(1e9, ramp(10_000))).toHaveLength(250);
  expect(thresholdsOf(1e9, ramp(1_000_000)).length).toBeLessThan(300);
});

it('does not thin at 10,000 permutations when the start is tied', () => {
  const tied = ramp(10_000).map((value) => Math.floor(value / 7));
  expect(thresholdsOf(1e9, tied)).toEqual(thresholdsOf(1e9, tied, { thresholdStep: 10 }));
});

it('leaps to the threshold that testing every candidate finds', () => {
  for (let seed = 0; seed < 6; seed++) {
    const permuted = normalNull(seed, 10_000);
    const settings = settingsWith({ alternative: 'greater' });
    const all = new ThresholdSearch(orientTest(6, permuted, settings), settings).all();
    const first = all.find((_, i) => [0, 1, 2].every((ahead) => all[i + ahead]?.passes));
    expect(analyze(6, permuted, settings).threshold).toBe(first.threshold);
  }
});
