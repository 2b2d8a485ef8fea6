import type { ThresholdRule } from './rule';
import type { CandidateThreshold } from './search';

const HALF_WINDOW = 3;

export const shapeVariation: ThresholdRule = {
  name: 'shape-variation',
  description: 'The passing threshold around which the fitted shape varies least',
  inMethods: 'the passing threshold around which the fitted shape varies least',
  choose(search) {
    const candidates = search.all();
    const passing = [...candidates.keys()].filter((index) => candidates[index].passes);
    // A cut-off window looks steadier than it is, so those count only where no pass has a whole one.
    const centred = passing.filter((index) => index >= HALF_WINDOW && index < candidates.length - HALF_WINDOW);
    let best: CandidateThreshold | undefined;
    let least = Infinity;
    for (const index of centred.length > 0 ? centred : passing) {
      const variance = shapeVariance(candidates.slice(Math.max(0, index - HALF_WINDOW), index + HALF_WINDOW + 1));
      if (variance <= least) [best, least] = [candidates[index], variance];
    }
    return best;
  },
};

function shapeVariance(window: readonly CandidateThreshold[]): number {
  const shapes = window.flatMap(({ fit }) => (fit ? [fit.shape] : []));
  if (shapes.length < 2) return Infinity;
  const mean = shapes.reduce((sum, shape) => sum + shape) / shapes.length;
  return shapes.reduce((sum, shape) => sum + (shape - mean) ** 2, 0) / (shapes.length - 1);
}
