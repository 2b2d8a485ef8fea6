/** Tail probabilities are handled as levels, ln((1 − p)/p): about −ln p in the tail, and evenly spread through the body. */

export const LOWEST_LEVEL = -7;
export const LEVEL_STEP = 0.5;
/** Even steps reach past the largest of ten million values. */
export const EVEN_STEPS = 48;

const LAST_EVEN_LEVEL = LOWEST_LEVEL + EVEN_STEPS * LEVEL_STEP;
/** Growing steps go on to about 1e-280, short of where doubles underflow. */
const GROWING_STEPS = 38;
const GROWTH = 1.1;

/** The levels at which every law's quantiles are tabulated. */
export const LEVELS = Float64Array.from({ length: EVEN_STEPS + GROWING_STEPS + 1 }, (_, index) =>
  index <= EVEN_STEPS ? LOWEST_LEVEL + index * LEVEL_STEP : LAST_EVEN_LEVEL * GROWTH ** (index - EVEN_STEPS),
);

/** The step of LEVELS that holds `level`, and how far along it lies. Past either end the outermost step is extended. */
export function locateLevel(level: number): { step: number; along: number } {
  const position =
    level <= LAST_EVEN_LEVEL
      ? (level - LOWEST_LEVEL) / LEVEL_STEP
      : EVEN_STEPS + Math.log(level / LAST_EVEN_LEVEL) / Math.log(GROWTH);
  const step = Math.max(0, Math.min(LEVELS.length - 2, Math.floor(position)));
  return { step, along: (level - LEVELS[step]) / (LEVELS[step + 1] - LEVELS[step]) };
}

export function logPAtLevel(level: number): number {
  return level > 0 ? -level - Math.log1p(Math.exp(-level)) : -Math.log1p(Math.exp(level));
}
