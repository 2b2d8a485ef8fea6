import { type Block, type Edge, findEdges, latticeStep, toBlocks } from './blocks';
import { locateLevel } from './levels';
import { type Scenario, weighScenarios } from './posterior';

/** What the null says about its own tail, from `anchor` on. */
export interface TailModel {
  readonly anchor: Edge;
  readonly halfStep: number;
  readonly scenarios: readonly Scenario[];
  /** Each scenario's own quantile at the anchor's level. */
  readonly starts: Float64Array;
}

const FEWEST_BLOCKS = 3;
const SHORTEST_CLIMB = 1e-3;
const LONGEST_CLIMB = 1e6;
const BISECTIONS = 11;
/** The standard deviation, a level, of a trend in the log scale that starts past the data, so that no B rules it out. */
const UNSEEN_TREND = 0.01;
/** Unchecked, the drift would outgrow the quantiles and leave every far level equally likely. */
const LONGEST_DRIFT = 30;
const LOGISTIC_AS_NORMAL = 1.7;

export function canBeModelled(blocks: readonly Block[]): boolean {
  return blocks.length >= FEWEST_BLOCKS && blocks.every(({ logSlope }) => Number.isFinite(logSlope));
}

/** The model holds for values that fewer than `anchorRank` of the null reach. Undefined for a null of very few distinct values. */
export function fitTailModel(
  sorted: Float64Array,
  anchorRank: number,
  logPriors?: Float32Array,
): TailModel | undefined {
  const edges = findEdges(sorted);
  const blocks = toBlocks(edges, sorted.length);
  if (!canBeModelled(blocks)) return undefined;
  const anchor = edges.find(({ rank }) => rank >= anchorRank) ?? edges[edges.length - 1];
  const scenarios = weighScenarios(blocks, logPriors);
  const { step, along } = locateLevel(anchor.level);
  const starts = Float64Array.from(scenarios, ({ law }) => interpolate(law.quantiles, step, along));
  return { anchor, halfStep: latticeStep(sorted) / 2, scenarios, starts };
}

/**
 * How many levels above the anchor the statistic lies: the truth is lower with posterior probability `chance`.
 * Bisecting a fixed bracket keeps the answer monotone in both arguments.
 */
export function climbTo(model: TailModel, statistic: number, chance: number): number {
  // P(X ≥ t) includes the atom at t, whose interval starts half a step lower.
  const excess = Math.min(statistic - model.halfStep - model.anchor.value, Number.MAX_VALUE);
  if (excess <= 0) return SHORTEST_CLIMB;
  let [low, high, chanceAtLow, chanceAtHigh] = [SHORTEST_CLIMB, LONGEST_CLIMB, 0, 1];
  for (let round = 0; round < BISECTIONS; round++) {
    const middle = Math.sqrt(low * high);
    const found = chanceOfReaching(model, middle, Math.log(excess));
    if (found < chance) [low, chanceAtLow] = [middle, found];
    else [high, chanceAtHigh] = [middle, found];
  }
  return low + ((high - low) * (chance - chanceAtLow)) / (chanceAtHigh - chanceAtLow);
}

/** The posterior probability that the null's quantile, `climb` levels above the anchor, exceeds the anchor by exp(logExcess). */
function chanceOfReaching(model: TailModel, climb: number, logExcess: number): number {
  return averageOverRises(
    model,
    climb,
    (logRise, variance) => 1 / (1 + Math.exp((LOGISTIC_AS_NORMAL * (logExcess - logRise)) / Math.sqrt(variance))),
  );
}

/** The posterior mean and variance of ln(how far the null's quantile at `level` lies above the anchor). */
export function logRiseAt(model: TailModel, level: number): { mean: number; variance: number } {
  const climb = level - model.anchor.level;
  const mean = averageOverRises(model, climb, (logRise) => logRise);
  return { mean, variance: averageOverRises(model, climb, (logRise, variance) => variance + (logRise - mean) ** 2) };
}

function averageOverRises(
  { anchor, scenarios, starts }: TailModel,
  climb: number,
  term: (logRise: number, variance: number) => number,
): number {
  const { step, along } = locateLevel(anchor.level + climb);
  const reach = Math.min(climb, LONGEST_DRIFT);
  const sharedVariance = 1 / (anchor.rank * Math.max(1, climb) ** 2) + (UNSEEN_TREND * reach) ** 2;
  let sum = 0;
  for (let index = 0; index < scenarios.length; index++) {
    const { weight, law, logScale, scaleVariance, drift } = scenarios[index];
    const logRise = logScale + Math.log(interpolate(law.quantiles, step, along) - starts[index]);
    // A random walk's mean over a stretch has a third of the variance of its end.
    sum += weight * term(logRise, scaleVariance + sharedVariance + (drift * reach) / 3);
  }
  return sum;
}

function interpolate(values: Float64Array, step: number, along: number): number {
  return values[step] + along * (values[step + 1] - values[step]);
}
