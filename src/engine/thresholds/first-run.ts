import { GOF_LEVEL } from '../gof/gof-test';
import type { Candidate, ThresholdSearch } from './search';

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

const SKIP = 0.02, MOST = 0.25, FROM = 250;
function nextWorthTesting(search: ThresholdSearch, failed: number): number {
  const { exceedances, gofLogP } = search.at(failed);
  if (search.settings.thresholdStep !== undefined || exceedances <= FROM) return failed + 1;
  const distance = Math.sqrt(-gofLogP) - Math.sqrt(-Math.log(GOF_LEVEL));
  const skipped = Math.floor(Math.min(exceedances - FROM, exceedances * Math.min(MOST, SKIP * distance ** 2)));
  let next = failed + 1;
  const bound = search.sorted[search.sorted.length - 1 - exceedances + skipped];
  while (search.thresholds[next] < bound) next++;
  return next;
}
