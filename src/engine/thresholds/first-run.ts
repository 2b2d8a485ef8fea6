import { GOF_LEVEL } from '../gof/gof-test';
import type { Candidate, ThresholdSearch } from './search';

/** Candidates with at most this many exceedances are cheap to test. */
const NEVER_SKIPPED = 250;
const SKIP_RATE = 0.02;
const LARGEST_SKIPPED_SHARE = 0.25;

/** The first of `length` candidates in a row that pass. A run is tested from its far end, where one failure rules out most starts. */
export function firstRun(search: ThresholdSearch, length: number): Candidate | undefined {
  let start = 0;
  while (start + length <= search.thresholds.length) {
    let index = start + length - 1;
    while (index >= start && search.at(index).passes) index--;
    if (index < start) return search.at(start);
    start = nextWorthTesting(search, index);
  }
  return undefined;
}

/**
 * Dropping a share f of the excesses moves √(−ln p) by about √f, so a clear rejection also answers for the candidates just above it.
 * That keeps the search near linear in the number of permutations. A step that the user gave is followed to the letter.
 */
function nextWorthTesting(search: ThresholdSearch, failed: number): number {
  const { exceedances, gofLogP } = search.at(failed);
  let next = failed + 1;
  if (search.settings.thresholdStep !== undefined || exceedances <= NEVER_SKIPPED) return next;
  const distance = Math.sqrt(-gofLogP) - Math.sqrt(-Math.log(GOF_LEVEL));
  const share = Math.min(LARGEST_SKIPPED_SHARE, SKIP_RATE * distance ** 2);
  const remaining = Math.max(NEVER_SKIPPED, Math.ceil(exceedances * (1 - share)));
  const lowest = search.sorted[search.sorted.length - 1 - remaining];
  while (next < search.thresholds.length && search.thresholds[next] < lowest) next++;
  return next;
}
