import { weighThresholds } from '../opinions/threshold-weights';
import type { ThresholdRule } from './rule';

export const leaveOneOut: ThresholdRule = {
  name: 'leave-one-out',
  description: 'The passing threshold that best predicts the largest values when each is left out (Attalides 2015)',
  inMethods: 'the passing threshold that best predicts the largest values when each is left out; Attalides 2015',
  choose(search) {
    if (search.thresholds.length === 0) return undefined;
    for (const { threshold } of weighThresholds(search, search.thresholds[0]).sort(
      (one, other) => other.logWeight - one.logWeight,
    )) {
      const candidate = search.evaluate(threshold);
      if (candidate.passes) return candidate;
    }
    return undefined;
  },
};
