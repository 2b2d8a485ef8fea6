/*
 * The population of multilevel splitting. Each member bears a uniform tie-breaker, and one whose score equals the level's is
 * above it only if its tie-breaker is the smaller. Without that, ranks and sparse data would stall on a common score.
 */
import { floatAt, intAt, setFloat, setInt } from './memory';
import { below, randomBits, uniform } from './random';
import { acceptSwap, areAlike, scoreOf, trySwap } from './scores';
import { blockEnd, classEnd, exchange, moverCount, movers, shuffle, tallyBytes } from './seats';

let states: usize = 0;
let stateBytes: usize = 0;
let scores: usize = 0;
let tieBreakers: usize = 0;
/** After halving, the members that are dropped come first. */
let order: usize = 0;
let size: i32 = 0;
/** −1 for the lower tail, whose scores are negated throughout. */
let sign: f64 = 1;
let level: f64 = 0;
let tieShare: f64 = 0;
/** Swaps of unlike samples at this level. */
let tried: f64 = 0;
let accepted: f64 = 0;

export function setPopulation(
  memberStates: usize,
  bytes: usize,
  memberScores: usize,
  memberTieBreakers: usize,
  memberOrder: usize,
  members: i32,
  tailSign: f64,
): void {
  states = memberStates;
  stateBytes = bytes;
  scores = memberScores;
  tieBreakers = memberTieBreakers;
  order = memberOrder;
  size = members;
  sign = tailSign;
}

/** Makes these members shuffles of the state `start`. */
export function populate(start: usize, from: i32, to: i32): void {
  for (let member = from; member < to; member++) {
    const state = states + stateBytes * member;
    memory.copy(state, start, stateBytes);
    shuffle(state + tallyBytes);
    setFloat(scores, member, sign * scoreOf(state));
    setFloat(tieBreakers, member, uniform());
    setInt(order, member, member);
  }
}

/** Parts the lower half from the upper one by quickselect, and gives the level: the highest score in the lower half. */
export function halve(): f64 {
  const wanted = (size >> 1) - 1;
  for (let low = 0, high = size - 1; low < high;) {
    exchange(order, low + below(high - low + 1, randomBits()), high);
    const score = floatAt(scores, intAt(order, high));
    const tieBreaker = floatAt(tieBreakers, intAt(order, high));
    let end = low;
    for (let at = low; at < high; at++) {
      const member = intAt(order, at);
      const own = floatAt(scores, member);
      exchange(order, at, end);
      end += i32(own < score) | (i32(own === score) & i32(floatAt(tieBreakers, member) > tieBreaker));
    }
    exchange(order, end, high);
    if (end <= wanted) low = end + 1;
    if (end >= wanted) high = end - 1;
  }
  tried = accepted = 0;
  tieShare = floatAt(tieBreakers, intAt(order, wanted));
  level = floatAt(scores, intAt(order, wanted));
  return level;
}

/** Moves a labelling by random swaps that keep to the level, so that all labellings above it stay equally likely. */
function walk(state: usize, score: f64, steps: i32): f64 {
  const samples = state + tallyBytes;
  const least = level;
  let unlike = 0;
  let made = 0;
  for (let step = 0; step < steps; step++) {
    const bits = randomBits();
    const here = intAt(movers, below(moverCount, bits >> 32));
    const there = intAt(classEnd, here) + below(intAt(blockEnd, here) - intAt(classEnd, here), bits);
    const leaving = intAt(samples, here);
    const coming = intAt(samples, there);
    if (areAlike(leaving, coming)) continue;
    unlike++;
    const next = sign * inline.always(trySwap(state, here, there, leaving, coming));
    if (!(next >= least)) continue;
    // The tie-breaker is drawn only after the walk, so a step down onto the level is taken with its chance of being in.
    if (next === least && score > least && uniform() >= tieShare) continue;
    inline.always(acceptSwap(state, here, there, leaving, coming));
    score = next;
    made++;
  }
  tried += unlike;
  accepted += made;
  return score;
}

/** Replaces these of the dropped members by moved copies of the others. */
export function moveCopies(from: i32, to: i32, steps: f64): void {
  for (let at = from; at < to; at++) {
    const copy = intAt(order, at);
    const original = intAt(order, at + (size >> 1));
    memory.copy(states + stateBytes * copy, states + stateBytes * original, stateBytes);
    // An odd or even length at random, or sign flips could keep the parity of their number.
    const score = walk(states + stateBytes * copy, floatAt(scores, original), i32(ceil(steps + uniform())));
    setFloat(scores, copy, score);
    setFloat(tieBreakers, copy, uniform() * (score === level ? tieShare : 1));
  }
}

export function acceptance(): f64 {
  return accepted / max(1, tried);
}
