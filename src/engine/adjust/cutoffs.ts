import type { Ranked } from './ranked';

/**
 * From a family of which the first `significant` are, to the function that gives each of those by its index
 * its cutoff: ln of the largest p at which it would stay significant, the others staying as they are.
 */
export type CutoffRule = (family: Ranked, significant: number, logAlpha: number) => (index: number) => number;

/** Raising one p-value lets no other in, so all share the level of the last significant rank. */
export function stepUpCutoffs(factor: (rank: number, count: number) => number): CutoffRule {
  return ({ count }, significant, logAlpha) => {
    const cutoff = logAlpha - Math.log(factor(significant, count));
    return () => cutoff;
  };
}

/** The tests that a rising p-value passes each move up a rank. It can rise until one of them would fail there. */
export const holmCutoffs: CutoffRule = ({ sorted, count }, significant, logAlpha) => {
  const levelAt = (index: number): number => logAlpha - Math.log(count - index);
  const cutoffs = new Float64Array(significant);
  for (let index = significant - 1; index >= 0; index--) {
    const canPassNext = index + 1 < significant && sorted[index + 1] <= levelAt(index);
    cutoffs[index] = canPassNext ? cutoffs[index + 1] : levelAt(index);
  }
  return (index) => cutoffs[index];
};

/**
 * Hommel's level is α/h, where the h largest p-values are the most that Simes' test accepts. A p-value that rises
 * past α/(h + 1) joins them and lowers the level, unless one of them makes Simes' test reject all h + 1 anyway.
 */
export const hommelCutoffs: CutoffRule = ({ sorted, count }, _, logAlpha) => {
  const rejects = (largest: number, joined: number): boolean =>
    sorted
      .subarray(count - largest)
      .some((logP, at) => logP <= logAlpha + Math.log((at + 1 + joined) / (largest + joined)));
  let [accepted, rejected] = [0, count + 1];
  while (rejected - accepted > 1) {
    const size = (accepted + rejected) >>> 1;
    if (rejects(size, 0)) rejected = size;
    else accepted = size;
  }
  const cutoff = logAlpha - Math.log(rejects(accepted, 1) ? accepted : accepted + 1);
  return () => cutoff;
};
