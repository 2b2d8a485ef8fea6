import { isBoundOnly } from '../describe';
import type { Analysis } from '../types';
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

/** While results are coming in, a snapshot serves this many times as long as it took, so that the fitting goes on. */
const REUSE_FACTOR = 20;

const cache = new WeakMap<Analysis, { snapshot: Snapshot; revision: number; stage: string; reuseUntil: number }>();

function takeSnapshot(analysis: Analysis): Snapshot {
  const { count } = analysis.dataset;
  const { info, phase } = analysis.summary;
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
    flags[index] = isBoundOnly(test) ? BOUND_BIT : 0;
    for (let bit = 0; bit < filters.length; bit++) {
      if (!filters[bit](test)) continue;
      flags[index] |= 1 << bit;
      kept[bit]++;
    }
    logP[index] = test.logP;
    logPEmpirical[index] = test.logPEmpirical;
    effect[index] = hasEffect ? test.effect : test.observed;
  }
  const judged = info.hasNull && phase !== 'fitting';
  return { indices: indices.subarray(0, present), ids, flags, kept, logP, logPEmpirical, effect, judged };
}

export function snapshotOf(analysis: Analysis): Snapshot {
  const { revision, summary } = analysis;
  const stage = JSON.stringify([summary.phase, summary.settings, summary.counts.refitted, analysis.dataset.count]);
  const last = cache.get(analysis);
  const start = performance.now();
  if (last?.stage === stage && (last.revision === revision || start < last.reuseUntil)) return last.snapshot;
  const snapshot = takeSnapshot(analysis);
  const reuseUntil = summary.phase === 'done' ? 0 : start + REUSE_FACTOR * (performance.now() - start);
  cache.set(analysis, { snapshot, revision, stage, reuseUntil });
  return snapshot;
}

/** Keeps a function's last answer for as long as its snapshot lives. */
export function perSnapshot<Value>(): (snapshot: Snapshot, key: string, compute: () => Value) => Value {
  const answers = new WeakMap<Snapshot, { key: string; value: Value }>();
  return (snapshot, key, compute) => {
    const kept = answers.get(snapshot);
    if (kept?.key === key) return kept.value;
    const value = compute();
    answers.set(snapshot, { key, value });
    return value;
  };
}
