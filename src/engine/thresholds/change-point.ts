import type { ThresholdRule } from './rule';

/** Stand-ins for rejected fits, so that there is a change to find even when every candidate passes. */
const LEAD_IN = Array.from({ length: 100 }, (_, i) => (0.01 * (((i * 37) % 100) + 0.5)) / 100);

export const changePoint: ThresholdRule = {
  name: 'change-point',
  description: 'The first passing threshold after the fit p-values change from small to large',
  inMethods: 'the first passing threshold after the fit p-values change from small to large',
  choose(search) {
    const candidates = search.all();
    const lastBefore = likeliestSplit([...LEAD_IN, ...candidates.map((candidate) => Math.exp(candidate.gofLogP))]) - 1;
    const passing = candidates.filter((candidate, index) => candidate.passes && index >= lastBefore - LEAD_IN.length);
    return passing.at(0) ?? candidates.findLast((candidate) => candidate.passes);
  },
};

/** The length of the first of two normal segments, each of two values or more, that explain the series best. */
function likeliestSplit(series: readonly number[]): number {
  const before = runningCosts(series);
  const after = runningCosts(series.toReversed());
  const cost = (split: number): number => before[split - 1] + after[series.length - split - 1];
  let best = 2;
  for (let split = 3; split <= series.length - 2; split++) if (cost(split) < cost(best)) best = split;
  return best;
}

/** n·ln(variance) of each prefix. The floor keeps a run of equal values from winning outright. */
function runningCosts(series: readonly number[]): number[] {
  let sum = 0;
  let squares = 0;
  return series.map((value, index) => {
    const count = index + 1;
    sum += value;
    squares += value * value;
    return count * Math.log(Math.max(1e-10, squares / count - (sum / count) ** 2));
  });
}
