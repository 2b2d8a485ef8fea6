import type { Opinions } from '../../src/present/panel/opinion-rows';

/** Values are ln p. */
export interface DotAxis {
  /** From 0 on the left to 1 on the right. What lies beyond the axis is put at its left end. */
  readonly place: (logP: number) => number;
  readonly isBeyond: (logP: number) => boolean;
  readonly ticks: readonly number[];
}

/** One wild method must not squeeze the others into a corner. */
const MOST_DECADES_BELOW_MAIN = 3;

/** Whole powers of ten around the test's p, its bound and every method that is not far below the main ones. */
export function dotAxis({ own, groups }: Pick<Opinions, 'own' | 'groups'>): DotAxis {
  const decadesOf = (chosen: typeof groups): number[] =>
    [
      own.logP,
      own.logPUpper,
      ...chosen.flatMap(({ rows }) => rows.map(({ logP, logPUpper }) => logP ?? logPUpper ?? NaN)),
    ]
      .filter(Number.isFinite)
      .map((logP) => logP / Math.LN10);
  const least = Math.min(...decadesOf(groups.filter(({ name }) => name === 'main'))) - MOST_DECADES_BELOW_MAIN;
  const shown = decadesOf(groups).filter((decade) => decade >= least);
  const [from, to] = [Math.floor(Math.min(...shown) - 0.1), Math.min(0, Math.ceil(Math.max(...shown)))];
  return {
    place: (logP) => Math.max(0, Math.min(1, (logP / Math.LN10 - from) / (to - from))),
    isBeyond: (logP) => logP / Math.LN10 < from,
    ticks: [from * Math.LN10, to * Math.LN10],
  };
}
