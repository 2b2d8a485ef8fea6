// The scores of random labellings, or of all.
import { intAt, setFloat, setInt } from './memory';
import { makeSwap, scoreOf, scoreOfTallies, trySwap } from './scores';
import { blockEnd, classEnd, exchange, free, freeCount, shuffle, tallyBytes } from './seats';

export function shuffleScores(state: usize, scores: usize, count: i32): void {
  for (let at = 0; at < count; at++) {
    shuffle(state + tallyBytes);
    setFloat(scores, at, scoreOf(state));
  }
}

function swap(state: usize, here: i32, there: i32): void {
  const samples = state + tallyBytes;
  if (there < intAt(classEnd, here)) exchange(samples, here, there);
  else inline.always(makeSwap(state, here, there, intAt(samples, here), intAt(samples, there)));
}

/**
 * Lists the next `count` labellings, of which so many must be left. A class's seats take their samples from ever later seats,
 * so that each set of samples turns up once. `sources` holds the seat that each free seat takes from, and after them the
 * number of free seats that are filled. It starts as zeros.
 */
export function enumerate(state: usize, sources: usize, scores: usize, count: i32): void {
  const samples = state + tallyBytes;
  scoreOf(state);
  let depth = intAt(sources, freeCount);
  for (let filled = 0; filled < count;) {
    const here = intAt(free, depth);
    const ownEnd = intAt(classEnd, here);
    const last = intAt(blockEnd, here) - (ownEnd - here);
    let there = max(here, intAt(sources, depth));
    if (there > last) {
      depth--;
      swap(state, intAt(free, depth), intAt(sources, depth));
      setInt(sources, depth, intAt(sources, depth) + 1);
    } else if (depth + 1 < freeCount) {
      swap(state, here, there);
      setInt(sources, depth, there);
      setInt(sources, ++depth, ownEnd - here > 1 ? there + 1 : 0);
    } else {
      for (const leaving = intAt(samples, here); there <= last && filled < count; there++)
        setFloat(
          scores,
          filled++,
          there < ownEnd ? scoreOfTallies(state) : trySwap(state, here, there, leaving, intAt(samples, there)),
        );
      setInt(sources, depth, there);
    }
  }
  setInt(sources, freeCount, depth);
}
