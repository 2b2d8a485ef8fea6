/** ln of the smallest normal double. */
export const LOG_UNDERFLOW = Math.log(2.2250738585072014e-308);

const FIRST_STEP = 10;
const GROWTH = (1 + Math.sqrt(5)) / 2;
const MOST_STEPS = 20;
const MOST_BISECTIONS = 30;
const WIDTH = 0.1;

/**
 * The margin tune, shared by all tests, at which no p-value underflows. Each of `underflowing` gives one test's ln p at a tune.
 * A wider margin only raises p, so a test that is clear at the bracket's lower end is not fitted again.
 */
export function searchSharedTune(
  underflowing: readonly ((tune: number) => number)[],
  startTune: number,
): { tune: number; exhausted: boolean } {
  if (underflowing.length === 0) return { tune: startTune, exhausted: false };
  let pending = underflowing;
  let low = startTune;
  let high = Infinity;
  const narrow = (tune: number): void => {
    const still = pending.filter((logPAt) => logPAt(tune) <= LOG_UNDERFLOW);
    if (still.length === 0) high = tune;
    else [low, pending] = [tune, still];
  };
  for (let step = 0; step < MOST_STEPS && high === Infinity; step++) narrow(low + FIRST_STEP * GROWTH ** step);
  if (high === Infinity) return { tune: low, exhausted: true };
  for (let i = 0; i < MOST_BISECTIONS && high - low > WIDTH; i++) narrow((low + high) / 2);
  return { tune: high, exhausted: false };
}
