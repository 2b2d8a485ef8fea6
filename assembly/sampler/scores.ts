// What the sampler asks of every kind of score.
import { acceptClassPairs, resetClassPairs, tryClassPairs } from './class-pairs';
import { finished } from './finish';
import { acceptPairs, finishPairs, resetPairs, tryPairs } from './pairs';
import { acceptQuantiles, haveSameValue, quantileDistance, resetQuantiles, tryQuantiles } from './quantiles';
import { exchange, setTallyBytes, tallyBytes } from './seats';
import { acceptSums, haveSameValues, resetSums, swapSums, trySums } from './sums';

const SUMS = 0;
const PAIRS = 1;
const CLASS_PAIRS = 2;
const QUANTILES = 3;

let kind: i32 = SUMS;

export function setKind(scoreKind: i32, tallies: usize): void {
  setTallyBytes(tallies);
  kind = scoreKind;
}

/** Works a state's tallies out from its samples. */
export function scoreOf(state: usize): f64 {
  if (kind === SUMS) return resetSums(state);
  if (kind === PAIRS) return resetPairs(state);
  return kind === CLASS_PAIRS ? resetClassPairs(state) : resetQuantiles(state);
}

/** Whether it is plain that the two samples can trade places with no change to any score. */
export function areAlike(first: i32, second: i32): bool {
  return kind === SUMS ? haveSameValues(first, second) : kind === QUANTILES && haveSameValue(first, second);
}

/** The score if the sample `leaving` in seat `here` and the sample `coming` in seat `there`, of another class, changed places. */
export function trySwap(state: usize, here: i32, there: i32, leaving: i32, coming: i32): f64 {
  if (kind === SUMS) return inline.always(trySums(state, here, there, leaving, coming));
  if (kind === PAIRS) return tryPairs(state, here, there);
  return kind === CLASS_PAIRS
    ? tryClassPairs(state, here, there, leaving, coming)
    : tryQuantiles(state, leaving, coming);
}

/** Makes the swap that was tried last. */
export function acceptSwap(state: usize, here: i32, there: i32, leaving: i32, coming: i32): void {
  if (kind === SUMS) inline.always(acceptSums(state));
  else if (kind === PAIRS) acceptPairs(state);
  else if (kind === CLASS_PAIRS) acceptClassPairs(state, here, there, leaving, coming);
  else acceptQuantiles(state, leaving, coming);
  exchange(state + tallyBytes, here, there);
}

/** Makes a swap whose score is not needed. */
export function makeSwap(state: usize, here: i32, there: i32, leaving: i32, coming: i32): void {
  if (kind === SUMS) inline.always(swapSums(state, state, here, there, leaving, coming));
  else if (kind === QUANTILES) acceptQuantiles(state, leaving, coming);
  else {
    trySwap(state, here, there, leaving, coming);
    acceptSwap(state, here, there, leaving, coming);
    return;
  }
  exchange(state + tallyBytes, here, there);
}

/** From tallies that are up to date. */
export function scoreOfTallies(state: usize): f64 {
  if (kind === SUMS) return finished(state);
  return kind === QUANTILES ? quantileDistance(state) : finishPairs(v128.load(state));
}
