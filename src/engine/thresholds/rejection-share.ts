import { GOF_LEVEL } from '../gof/gof-test';
import type { ThresholdRule } from './rule';
import type { CandidateThreshold } from './search';

export const rejectionShare: ThresholdRule = {
  name: 'rejection-share',
  description: 'The lowest passing threshold above which at most 5% of the fits fail',
  inMethods: 'the lowest passing threshold above which at most 5% of the fits fail',
  choose(search) {
    const candidates = search.all();
    let failures = candidates.filter((candidate) => !candidate.passes).length;
    let best: CandidateThreshold | undefined;
    let leastShare = Infinity;
    for (const [index, candidate] of candidates.entries()) {
      const share = failures / (candidates.length - index);
      if (!candidate.passes) failures--;
      else if (share <= GOF_LEVEL) return candidate;
      else if (share < leastShare) [best, leastShare] = [candidate, share];
    }
    return best;
  },
};
