import { GOF_LEVEL } from '../gof/gof-test';
import type { CandidateThreshold, ThresholdSearch } from './search';

/** Candidates with at most this many exceedances are cheap to test. */
const NEVER_SKIPPED = 250;
const SKIP_RATE = 0.1;
/** Ties among the smallest excesses make a fit p-value jump, so a rejection there says much less about its neighbours. */
const TIED_SKIP_RATE = 0.01;
const LARGEST_SKIPPED_SHARE = 0.25;

/** The first of `length` candidates in a row that pass. A run is tested from its far end, where one failure rules out most starts. */
export function firstRun(search: ThresholdSearch, length: number): CandidateThreshold | undefined {
  let start = 0;
  while (start + length <= search.thresholds.length) {
    let index = start + length - 1;
    while (index >= start && search.at(index).passes) index--;
    if (index < start) return search.at(start);
    start = 1 + (search.settings.thresholdStep === undefined ? leapOverFailures(search, index, length) : index);
  }
  return undefined;
}

/**
 * Fit p-values move slowly from one candidate to the next, so those between a clear rejection and another rejection go untested.
 * That keeps the search near linear in the number of permutations. Returns the last failure reached.
 */
function leapOverFailures(search: ThresholdSearch, firstFailure: number, length: number): number {
  let failure = firstFailure;
  let ceiling = search.thresholds.length;
  for (;;) {
    const target = leapFrom(search, failure) + length - 1;
    const probe = target < ceiling ? target : (failure + ceiling) >> 1;
    if (probe <= failure + length) return failure;
    if (search.at(probe).passes) ceiling = probe;
    else failure = probe;
  }
}

/** Dropping a share f of the excesses moves √(−ln p) by about √f, which says how far on the next pass can be expected. */
function leapFrom(search: ThresholdSearch, failure: number): number {
  const { exceedances, gofLogP } = search.at(failure);
  const distance = Math.sqrt(-gofLogP) - Math.sqrt(-Math.log(GOF_LEVEL));
  const smallest = search.sorted.length - exceedances;
  const rate = search.sorted[smallest] === search.sorted[smallest + 1] ? TIED_SKIP_RATE : SKIP_RATE;
  const share = Math.min(LARGEST_SKIPPED_SHARE, rate * distance ** 2);
  const remaining = Math.max(NEVER_SKIPPED, Math.ceil(exceedances * (1 - share)));
  const lowest = search.sorted[Math.max(0, search.sorted.length - 1 - remaining)];
  let next = failure + 1;
  while (next < search.thresholds.length && search.thresholds[next] < lowest) next++;
  return next;
}
