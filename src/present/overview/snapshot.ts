import { isBoundOnly } from '../../study/results/answer';
import { honestP } from '../../study/results/reported';
import type { Analysis } from '../../study/results/types';
import { oncePer } from '../keeping-last';
import { FILTER_NAMES, FILTERS } from './filters';

/** What filters and plots need of every test, by test index. Going over a million results takes too long to repeat. */
export interface Snapshot {
  /** The tests that have a result so far, in file order. */
  readonly indices: Int32Array;
  readonly ids: readonly string[];
  /** A bit for each of `FILTER_NAMES`, and `BOUND_BIT`. */
  readonly flags: Uint16Array;
  /** How many tests each of `FILTER_NAMES` keeps. */
  readonly kept: readonly number[];
  readonly logP: Float64Array;
  readonly logPEmpirical: Float64Array;
  /** The file's effect column, or else the observed statistic. */
  readonly effect: Float64Array;
  /** Whether tests have been called significant or not. */
  readonly judged: boolean;
}

export const BOUND_BIT = 1 << FILTER_NAMES.length;

function takeSnapshot(analysis: Analysis): Snapshot {
  const { count } = analysis.dataset;
  const { info, hasCalls, phase } = analysis.study;
  const hasEffect = info.effectColumn !== undefined;
  const filters = FILTER_NAMES.map((name) => FILTERS[name].keeps);
  const [indices, flags] = [new Int32Array(count), new Uint16Array(count)];
  const [logP, logPEmpirical, effect] = [0, 1, 2].map(() => new Float64Array(count));
  const ids = new Array<string>(count).fill('');
  const kept = filters.map(() => 0);
  let present = 0;
  for (let index = 0; index < count; index++) {
    if (!analysis.has(index)) continue;
    const test = analysis.result(index);
    indices[present++] = index;
    ids[index] = test.id;
    flags[index] = isBoundOnly(test.answer) ? BOUND_BIT : 0;
    for (let bit = 0; bit < filters.length; bit++) {
      if (!filters[bit](test)) continue;
      flags[index] |= 1 << bit;
      kept[bit]++;
    }
    logP[index] = test.logP;
    logPEmpirical[index] =
      hasCalls && !info.hasNull && test.reported ? Math.log(honestP(test.reported)) : test.logPEmpirical;
    effect[index] = hasEffect ? test.effect : test.observed;
  }
  const judged = hasCalls && phase !== 'fitting';
  return { indices: indices.subarray(0, present), ids, flags, kept, logP, logPEmpirical, effect, judged };
}

export const snapshotOf = oncePer(takeSnapshot);
