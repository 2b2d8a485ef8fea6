import { Arena } from './arena';
import { loadPairs } from './load-pairs';
import { loadQuantiles } from './load-quantiles';
import { loadSums } from './load-sums';
import { type LoadedScore, SCORE_KINDS } from './loaded-score';
import { arrangeSeats, type Seats } from './seats';
import type { CompiledTest } from './statistic';

/** Nanoseconds of work between two pauses. */
const SLICE = 3e6;
const MOST_SCORES_AT_ONCE = 8192;

/** How many pieces of work at this cost go between two pauses. */
export const perSlice = (nanoseconds: number): number => Math.ceil(SLICE / (nanoseconds + 1));

export function runToEnd<Result>(work: Generator<void, Result>): Result {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

function loadScore(arena: Arena, { score, classes }: CompiledTest, seats: Seats): LoadedScore {
  if (score.kind === 'sums') return loadSums(arena, score, seats);
  return score.kind === 'pairs' ? loadPairs(arena, score, seats, classes) : loadQuantiles(arena, score, seats);
}

/** One test in the WebAssembly sampler. All that it draws follows from the seed. Release its arena when done. */
export class Sampler {
  readonly seats: Seats;
  readonly arena: Arena;
  readonly loaded: LoadedScore;
  /** A state is a labelling with its tallies. */
  readonly stateBytes: number;
  readonly observedState: number;
  readonly observed: number;

  constructor(compiled: CompiledTest, seed: number) {
    const { order, free, movers, classEnd, blockEnd } = (this.seats = arrangeSeats(compiled));
    const arena = (this.arena = new Arena());
    const { kernels } = arena;
    kernels.seed(seed);
    const [freeAt, moversAt, classEndAt, blockEndAt] = [free, movers, classEnd, blockEnd].map((ints) =>
      arena.put(ints),
    );
    kernels.setSeats(order.length, freeAt, free.length, moversAt, movers.length, classEndAt, blockEndAt);
    this.loaded = loadScore(arena, compiled, this.seats);
    kernels.setKind(SCORE_KINDS.indexOf(this.loaded.kind), this.loaded.tallyBytes);
    this.stateBytes = this.loaded.tallyBytes + 16 * Math.ceil(order.length / 4);
    this.observedState = this.newState();
    this.observed = kernels.scoreOf(this.observedState);
  }

  /** The scores of so many random labellings. */
  *shuffles(count: number): Generator<void, Float64Array> {
    const { arena } = this;
    const { end } = arena;
    const state = this.newState();
    const scores = yield* this.collect(count, this.loaded.shuffleCost, (into, some) =>
      arena.kernels.shuffleScores(state, into, some),
    );
    arena.end = end;
    return scores;
  }

  /** The score of every labelling, in no particular order. */
  *allScores(): Generator<void, Float64Array> {
    const { arena, seats } = this;
    if (seats.free.length === 0) return Float64Array.of(this.observed);
    const [state, sources] = [this.newState(), arena.allocate(4 * (seats.free.length + 1))];
    return yield* this.collect(Math.round(Math.exp(seats.logCount)), 3 * this.loaded.swapCost, (into, some) =>
      arena.kernels.enumerate(state, sources, into, some),
    );
  }

  /** The observed labelling, without its tallies. */
  private newState(): number {
    const { length } = this.seats.order;
    const state = this.arena.allocate(this.stateBytes);
    const samples = this.arena.ints(state + this.loaded.tallyBytes, length);
    for (let seat = 0; seat < length; seat++) samples[seat] = this.loaded.samples?.[seat] ?? seat;
    return state;
  }

  private *collect(
    count: number,
    cost: number,
    fill: (into: number, some: number) => void,
  ): Generator<void, Float64Array> {
    const scores = new Float64Array(count);
    const most = Math.min(count, MOST_SCORES_AT_ONCE, perSlice(cost));
    const into = this.arena.allocate(8 * most);
    for (let filled = 0; filled < count; filled += most) {
      const some = Math.min(most, count - filled);
      fill(into, some);
      scores.set(this.arena.floats(into, some), filled);
      yield;
    }
    return scores;
  }
}
