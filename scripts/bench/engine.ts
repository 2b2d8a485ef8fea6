import { adjustLogP } from '../../src/engine/adjust/adjust';
import { ADJUSTMENTS } from '../../src/engine/adjust/list';
import { analyzeTest } from '../../src/engine/analyze-test';
import { createRandom } from '../../src/engine/random';
import { DEFAULT_FIT_SETTINGS } from '../../src/engine/settings';
import type { Status } from '../../src/engine/test-fit';

const SIZES = [1000, 10_000, 100_000];
const VALUES_A_SIZE = 2_000_000;
const ROUNDS = 5;
const SETTINGS = { ...DEFAULT_FIT_SETTINGS, sampleSize: 100 };

/** The least processor time of a few rounds, in milliseconds, which other programs disturb least. */
function bestTime(work: () => void, rounds = ROUNDS): number {
  return Math.min(
    ...Array.from({ length: rounds }, () => {
      const start = process.cpuUsage();
      work();
      const { user, system } = process.cpuUsage(start);
      return (user + system) / 1000;
    }),
  );
}

/** Milliseconds a test, to analyse and merely to sort, and the share of tests that end as `status`. */
function timeTests(
  permutations: number,
  draw: () => number,
  status: Status,
): { fit: number; sort: number; share: number } {
  const nulls = Array.from({ length: VALUES_A_SIZE / permutations }, () => new Float64Array(permutations).map(draw));
  const copy = new Float64Array(permutations);
  let matching = 0;
  const fit = bestTime(() => {
    matching = nulls.filter((values, i) => analyzeTest(6 + (i % 5), values, SETTINGS).status === status).length;
  });
  const sort = bestTime(() => {
    for (const values of nulls) {
      copy.set(values);
      copy.sort();
    }
  });
  return { fit: fit / nulls.length, sort: sort / nulls.length, share: matching / nulls.length };
}

function benchNulls(title: string, status: Status, drawFor: (permutations: number) => () => number): void {
  console.log(title);
  let previous = NaN;
  for (const permutations of SIZES) {
    const { fit, sort, share } = timeTests(permutations, drawFor(permutations), status);
    const growth = Number.isNaN(previous) ? '' : `, ${(fit / previous).toFixed(1)} times the size before`;
    const details = `${fit.toFixed(3)} ms${growth}; ${(100 * share).toFixed(0)}% ${status}`;
    console.log(`  B = ${permutations}: ${(fit / sort).toFixed(2)} sorts a test (${details})`);
    previous = fit;
  }
}

export function benchEngine(): void {
  const random = createRandom(1);
  benchNulls('Engine, normal nulls, every test fitted', 'success', () => random.normal);
  // Just enough distinct values to escape the screen for discrete nulls, most of them in the lower half, so the tail is coarse.
  benchNulls('Engine, tied nulls on which no threshold passes', 'no_threshold', () => () => {
    const value = Math.abs(random.normal());
    return value < 0.5 ? value : Math.ceil(value * 4) / 4;
  });
  const logP = new Float64Array(1_000_000).map(() => -random.exponential() * (random.uniform() < 0.1 ? 10 : 1));
  const sort = bestTime(() => logP.slice().sort(), 2);
  const ratios = ADJUSTMENTS.map(
    ({ name }) => `${name} ${(bestTime(() => adjustLogP(logP, name, 'convest'), 1) / sort).toFixed(1)}`,
  );
  console.log(`Adjusting a million p-values, in sorts of them (${sort.toFixed(0)} ms)\n  ${ratios.join(', ')}`);
}
