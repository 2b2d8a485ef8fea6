const GOLDEN = (3 - Math.sqrt(5)) / 2;
const TOLERANCE = 1e-8;
const MOST_STEPS = 200;

/** The local minimum of `f` in [low, high] that lies downhill of `start`; an end of the range if `f` falls all the way to it. */
export function minimize(f: (x: number) => number, start: number, low: number, high: number): number {
  const clamp = (x: number): number => Math.min(high, Math.max(low, x));
  let best = clamp(start);
  let fBest = f(best);
  let step = f(clamp(best + 0.1)) < fBest ? 0.1 : -0.1;
  let behind = clamp(best - step);
  for (let i = 0; i < MOST_STEPS; i++) {
    const ahead = clamp(best + step);
    const fAhead = f(ahead);
    if (!(fAhead < fBest)) return refine(f, Math.min(behind, ahead), Math.max(behind, ahead), best, fBest);
    [behind, best, fBest] = [best, ahead, fAhead];
    // Short strides, so as not to leap over a shallow minimum next to an unbounded slope.
    step = Math.sign(step) * Math.min(1, 1.6 * Math.abs(step));
  }
  return best;
}

/** Brent's (1973) search: a parabola through the three best points where it behaves, else a golden section. */
function refine(f: (x: number) => number, low: number, high: number, best: number, fBest: number): number {
  let [second, fSecond, third, fThird] = [best, fBest, best, fBest];
  let [step, earlierStep] = [0, 0];
  for (let i = 0; i < MOST_STEPS && Math.max(best - low, high - best) > 2 * TOLERANCE; i++) {
    const near = (best - second) * (fBest - fThird);
    const far = (best - third) * (fBest - fSecond);
    const toVertex = ((best - third) * far - (best - second) * near) / (2 * (near - far));
    const widerSide = best < (low + high) / 2 ? high - best : low - best;
    if (Math.abs(toVertex) < Math.abs(earlierStep) / 2 && best + toVertex > low && best + toVertex < high) {
      [earlierStep, step] = [step, toVertex];
    } else {
      [earlierStep, step] = [widerSide, GOLDEN * widerSide];
    }
    if (Math.abs(step) < TOLERANCE) step = Math.sign(widerSide) * TOLERANCE;
    const trial = best + step;
    const fTrial = f(trial);
    if (fTrial < fBest) {
      if (trial < best) high = best;
      else low = best;
      [third, fThird, second, fSecond, best, fBest] = [second, fSecond, best, fBest, trial, fTrial];
    } else {
      if (trial < best) low = trial;
      else high = trial;
      if (fTrial <= fSecond || second === best) [third, fThird, second, fSecond] = [second, fSecond, trial, fTrial];
      else if (fTrial <= fThird || third === best || third === second) [third, fThird] = [trial, fTrial];
    }
  }
  return best;
}
