import betainc from '@stdlib/math-base-special-betainc';
import erfc from '@stdlib/math-base-special-erfc';
import { analyzeTest } from '../../src/engine/analyze-test';
import { PRESETS } from '../../src/engine/presets';
import type { Random } from '../../src/engine/random';
import { DEFAULT_FIT_SETTINGS } from '../../src/engine/settings';

export const GROUP_SIZES = [25, 50, 100, 250, 500, 1000];
const TESTS = 500;
const PERMUTATIONS = 1000;
const EFFECT = 1;

/** A two-sample test whose statistic follows from the sum of the first group's scores. */
export interface Design {
  readonly title: string;
  /** The first group's scores, then the second's. */
  readonly draw: (size: number, random: Random) => Float64Array;
  readonly statisticOf: (scores: Float64Array) => (firstSum: number) => number;
  readonly parametricP: (statistic: number, size: number) => number;
}

export interface Outcome {
  readonly zeroShare: number;
  readonly unrefinedShare: number;
  /** The median log10 of p over the parametric p, among the p-values that are not 0. */
  readonly medianError: number;
}

const total = (values: Float64Array): number => values.reduce((sum, value) => sum + value, 0);

export const DESIGNS: readonly Design[] = [
  {
    title: 't-tests on Gaussian data',
    draw: (size, random) => new Float64Array(2 * size).map((_, i) => random.normal() + (i < size ? EFFECT : 0)),
    statisticOf(scores) {
      const count = scores.length;
      const sum = total(scores);
      const squares = total(scores.map((score) => (score - sum / count) ** 2));
      return (firstSum) => {
        const contrast = (2 * firstSum - sum) / Math.sqrt(count);
        return contrast / Math.sqrt((squares - contrast ** 2) / (count - 2));
      };
    },
    parametricP: (t, size) => betainc((2 * size - 2) / (2 * size - 2 + t * t), size - 1, 0.5, true, false),
  },
  {
    title: 'Rank-sum tests on exponential data',
    draw(size, random) {
      const values = new Float64Array(2 * size).map((_, i) => random.exponential() * (i < size ? 1 + EFFECT : 1));
      const ranks = new Map([...values.toSorted()].map((value, i) => [value, i + 1]));
      return values.map((value) => ranks.get(value) ?? NaN);
    },
    statisticOf: (ranks) => (firstSum) => firstSum - (ranks.length * (ranks.length + 1)) / 4,
    parametricP: (distance, size) => erfc(Math.abs(distance) / Math.sqrt((size * size * (2 * size + 1)) / 6)),
  },
];

/** The members of the first group under a random relabelling. */
function drawGroup(size: number, random: Random): Int32Array {
  const order = new Int32Array(2 * size).map((_, i) => i);
  for (let i = 0; i < size; i++) {
    const pick = i + Math.floor(random.uniform() * (2 * size - i));
    [order[i], order[pick]] = [order[pick], order[i]];
  }
  return order.slice(0, size);
}

function sumOver(scores: Float64Array, group: Int32Array): number {
  let sum = 0;
  for (let i = 0; i < group.length; i++) sum += scores[group[i]];
  return sum;
}

/** An outcome for each preset, all on the same tests. As in a real study, the tests share their relabellings. */
export function comparePresets(design: Design, size: number, random: Random): Outcome[] {
  const groups = Array.from({ length: PERMUTATIONS }, () => drawGroup(size, random));
  const tests = Array.from({ length: TESTS }, () => {
    const scores = design.draw(size, random);
    const statistic = design.statisticOf(scores);
    const permuted = Float64Array.from(groups, (group) => statistic(sumOver(scores, group)));
    return { observed: statistic(total(scores.subarray(0, size))), permuted };
  });
  return PRESETS.map((preset) => {
    const settings = { ...DEFAULT_FIT_SETTINGS, sampleSize: size, ...preset.settings };
    const fits = tests.map(({ observed, permuted }) => analyzeTest(observed, permuted, settings));
    const errors = Float64Array.from(
      fits,
      ({ logP }, i) => logP / Math.LN10 - Math.log10(design.parametricP(tests[i].observed, size)),
    )
      .filter(Number.isFinite)
      .sort();
    return {
      zeroShare: fits.filter(({ logP }) => logP === -Infinity).length / TESTS,
      unrefinedShare: fits.filter(({ status }) => status !== 'success' && status !== 'not_selected').length / TESTS,
      medianError: errors.at(errors.length >> 1) ?? NaN,
    };
  });
}
