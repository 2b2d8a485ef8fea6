import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { andersonDarlingSum, lmeSums } from '../../../src/engine/numeric/kernels';
import { createRandom } from '../../../src/engine/random';

const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);

function gpdSample(count: number, shape: number) {
  const random = createRandom(count);
  return new Float64Array(count).map(() => Math.expm1(shape * random.exponential()) / shape).sort();
}

// Odd and even counts, steps too long for the series, and enough values for the products to underflow.
const CASES = [10, 11, 250, 3001].flatMap((count) => [-0.9, -0.2, 1e-7, 0.5, 3].map((shape) => [count, shape]));

test('the committed WebAssembly is what its source compiles to', () => {
  expect(spawnSync(process.execPath, ['scripts/kernels.mjs', '--check'], { encoding: 'utf8' })).toMatchObject({
    status: 0,
  });
});

test.each(CASES)('the LME sums of %i values of shape %d match their definitions', (count, shape) => {
  const y = gpdSample(count, shape);
  const terms = Array.from(y, (value) => ({
    l: Math.log1p(shape * value),
    q: value / (1 + shape * value),
    e: Math.exp((-0.5 * Math.log1p(shape * value)) / shape),
  }));
  for (const [name, value] of Object.entries(lmeSums(y, shape, -0.5 / shape))) {
    const expected = sum(terms.map((term) => [...name].reduce((product, factor) => product * term[factor], 1)));
    expect(value / expected, name).toBeCloseTo(1, 7);
  }
});

test.each(CASES)('A² of %i values of shape %d matches its definition', (count, shape) => {
  const y = gpdSample(count, shape);
  const origin = y[0] - 1e-6;
  const logS = Array.from(y, (value) => -Math.log1p(shape * (value - origin)) / shape);
  const expected =
    -count - sum(logS.map((value, i) => (2 * i + 1) * (Math.log(-Math.expm1(value)) + logS[count - 1 - i]))) / count;
  expect(andersonDarlingSum(y, origin, shape, -1 / shape)).toBeCloseTo(expected, 6);
});
