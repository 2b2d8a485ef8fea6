import { deviationsOf, lazily, relativeNoise, sumOf } from '../arithmetic';
import type { CompiledTest, Statistic, TestFault, TestModel } from '../statistic';
import { faultOfTerms } from '../terms';
import { twoGroupsOf } from './one-sum';

function compile(response: Float64Array, model: TestModel): CompiledTest | TestFault {
  const { members, own, others } = twoGroupsOf(model);
  // A group of one has no variance.
  if (Math.min(own, others) < 2) return 'too-few-values';
  const deviations = deviationsOf(response);
  const { values } = deviations;
  const squares = new Float64Array(values.length);
  for (let at = 0; at < values.length; at++) squares[at] = values[at] * values[at];
  const noise = lazily(() => relativeNoise(deviations));
  return {
    score: {
      kind: 'sums',
      values: [values, squares],
      weights: [members.values, members.values],
      finish: { kind: 'welch', own, others, total: sumOf(values), totalSquares: sumOf(squares) },
    },
    classes: new Int32Array(members.values),
    blocks: model.blocks,
    // The variances are differences of large sums, which lose the more digits the further apart the groups lie.
    // Two constant groups lose them all, and still tie with no labelling that mixes them.
    tolerance: (t) => Math.min(noise() * (1 + (t * t) / values.length), 0.5) * (1 + Math.abs(t)),
    forms: [(t) => t],
  };
}

export const welchT: Statistic = {
  name: 'welch',
  description: 'Welch’s t, with a variance for each group',
  needs: 'two-groups',
  forms: [{ name: 'Welch’s t statistic' }],
  compile: (response, model) => faultOfTerms(response, model) ?? compile(response, model),
};
