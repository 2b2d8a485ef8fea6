import { type Block, type Edge, findEdges, latticeStep, toBlocks } from './blocks';
import { locateLevel } from './levels';
import { type Scenario, weighScenarios } from './posterior';
import { chanceOfRising, rises } from './reaching';

/** What the null says about its own tail, from `anchor` on. */
export interface TailModel {
  readonly anchor: Edge;
  readonly halfStep: number;
  readonly scenarios: readonly Scenario[];
  /** Each scenario's own quantile at the anchor's level. */
  readonly starts: readonly number[];
}

const FEWEST_BLOCKS = 3;
const SHORTEST_CLIMB = 1e-3;
const LONGEST_CLIMB = 1e6;
const BISECTIONS = 11;
/** The standard deviation, a level, of a trend in the log scale that starts past the data, so that no B rules it out. */
const UNSEEN_TREND = 0.01;
/** Unchecked, the drift would outgrow the quantiles and leave every far level equally likely. */
const LONGEST_DRIFT = 30;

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
  const starts = scenarios.map(({ law }) => interpolate(law.quantiles, step, along));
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
  const { extraVariance, driftingFor } = findRises(model, climb);
  return chanceOfRising(model.scenarios, logExcess, extraVariance, driftingFor);
}

/** The posterior mean and variance of ln(how far the null's quantile at `level` lies above the anchor). */
export function logRiseAt(model: TailModel, level: number): { mean: number; variance: number } {
  const { scenarios, anchor } = model;
  const { extraVariance, driftingFor } = findRises(model, level - anchor.level);
  const logRises = scenarios.map(({ logScale }, index) => logScale + Math.log(rises[index]));
  const mean = scenarios.reduce((sum, { weight }, index) => sum + weight * logRises[index], 0);
  const variance = scenarios.reduce(
    (sum, { weight, scaleVariance, drift }, index) =>
      sum + weight * (scaleVariance + drift * driftingFor + (logRises[index] - mean) ** 2),
    extraVariance,
  );
  return { mean, variance };
}

/** Fills `rises` for a climb from the anchor, and says how much less certain they are there. */
function findRises(
  { anchor, scenarios, starts }: TailModel,
  climb: number,
): { extraVariance: number; driftingFor: number } {
  const { step, along } = locateLevel(anchor.level + climb);
  for (let index = 0; index < scenarios.length; index++)
    rises[index] = interpolate(scenarios[index].law.quantiles, step, along) - starts[index];
  const reach = Math.min(climb, LONGEST_DRIFT);
  return {
    extraVariance: 1 / (anchor.rank * Math.max(1, climb) ** 2) + (UNSEEN_TREND * reach) ** 2,
    // A random walk's mean over a stretch has a third of the variance of its end.
    driftingFor: reach / 3,
  };
}

function interpolate(values: Float64Array, step: number, along: number): number {
  return values[step] + along * (values[step + 1] - values[step]);
}
