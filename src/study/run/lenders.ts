import type { StudyContext } from '../../engine/context';
import type { Lender, PoolLearner } from '../../engine/pooled/learn-pool';
import { distinctPermutations } from '../../engine/repeats/repeats';
import type { InputTest } from '../../formats/dataset';
import { type LayerStack, nullFor, settingsLookup } from '../settings/test-settings';
import { fingerprintNull } from './fingerprint';

/** Offers each test's null to `learner`. It returns the null, valid during the visit only, if the learner took it. */
export function lenderFinder(
  stack: LayerStack,
  context: StudyContext,
  learner: PoolLearner,
): (test: InputTest) => Lender | undefined {
  const settingsOf = settingsLookup(stack);
  return (test) => {
    if (test.problem) return undefined;
    const settings = settingsOf(test);
    const { values } = distinctPermutations(nullFor(test, settings), context);
    const lender = { key: fingerprintNull(values), values, settings };
    return learner.add(lender) ? lender : undefined;
  };
}
