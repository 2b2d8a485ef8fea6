import { type Model, observedScore } from './model';

/** The score of every labelling, in no particular order. */
export function allScores(model: Model): Float64Array {
  const { tracker, seating } = model;
  const { free, groupEnd, blockEnd } = seating;
  const values = model.values.slice();
  const scores = new Float64Array(Math.round(Math.exp(seating.logCount)));
  let filled = 0;

  const swap = (here: number, there: number, score: number): number => {
    const leaving = values[here];
    const coming = values[there];
    values[here] = coming;
    values[there] = leaving;
    if (there < groupEnd[here]) return score;
    const swapped = tracker.trySwap(here, there, leaving, coming);
    tracker.accept();
    return swapped;
  };
  // A group's seats take their values from ever later seats, so that each set of values turns up once.
  const fill = (at: number, first: number, score: number): void => {
    if (at === free.length) return void (scores[filled++] = score);
    const here = free[at];
    const seatsLeft = groupEnd[here] - here;
    for (let there = Math.max(here, first); there <= blockEnd[here] - seatsLeft; there++) {
      fill(at + 1, seatsLeft > 1 ? there + 1 : 0, swap(here, there, score));
      swap(here, there, score);
    }
  };

  fill(0, 0, observedScore(model));
  return scores;
}
