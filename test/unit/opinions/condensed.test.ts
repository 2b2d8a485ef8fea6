import { expect, it } from 'vitest';
import { condense, sumOfHazards } from '../../../src/engine/opinions/condensed';
import { jacobian } from '../../../src/engine/opinions/fiducial';
import { createRandom } from '../../../src/engine/random';

function excesses(count, shape) {
  const { exponential } = createRandom(2);
  return new Float64Array(count).map(() => Math.expm1(shape * exponential()) / shape).sort();
}

it('leaves a short tail as it is', () => expect(condense(excesses(10_000, 0.1))).toBeUndefined());

it.each([-0.5, -0.1, 0.3, 1])('keeps the likelihood of a long tail with shape %s', (shape) => {
  const y = excesses(50_000, shape);
  const blocks = condense(y);
  expect(blocks.length).toBeLessThan(600);
  const [means, sizes] = [Float64Array.from(blocks, ({ mean }) => mean), blocks.map(({ size }) => size)];
  for (const ratio of [shape, 0.9 * shape, shape / 100]) {
    const plain = y.reduce((sum, excess) => sum + Math.log1p(ratio * excess) / ratio, 0);
    expect(Math.abs(sumOfHazards(blocks, ratio) - plain)).toBeLessThan(1e-4);
    expect(jacobian(means, ratio, sizes) / jacobian(y, ratio)).toBeCloseTo(1, 3);
  }
});
