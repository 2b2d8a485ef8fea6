import { centred, lazily, relativeNoise, withoutOffset } from '../arithmetic';
import type { CompiledTest, Statistic, TestModel } from '../statistic';
import { faultOfTerms } from '../terms';

function compile(response: Float64Array, { tested: [{ values: groups }], blocks }: TestModel): CompiledTest {
  const { values, error } = withoutOffset(response);
  const noise = lazily(() => relativeNoise({ values: centred(values), error }));
  return {
    score: { kind: 'quantiles', values, groups },
    classes: new Int32Array(groups),
    blocks,
    tolerance: (squared) => noise() * Math.abs(squared),
    forms: [(squared) => Math.max(0, squared), (squared) => Math.sqrt(Math.max(0, squared))],
  };
}

export const wasserstein: Statistic = {
  name: 'wasserstein',
  description: 'Squared 2-Wasserstein distance between two groups, or its root',
  needs: 'two-groups',
  forms: [{ name: 'the squared Wasserstein distance' }, { name: 'the 2-Wasserstein distance' }],
  compile: (response, model) => faultOfTerms(response, model) ?? compile(response, model),
};
