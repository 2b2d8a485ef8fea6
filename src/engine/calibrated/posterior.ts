import type { Block } from './blocks';
import { candidateLaws, type Law } from './laws';
import { EVEN_STEPS, LEVEL_STEP, locateLevel } from './levels';

/** One way in which the null may go on past its largest values: as `law`, at a scale that is known roughly. */
export interface Scenario {
  readonly weight: number;
  readonly law: Law;
  readonly logScale: number;
  readonly scaleVariance: number;
  /** Variance that the log scale gains with each further level. */
  readonly drift: number;
}

/** No null follows a law exactly: its log scale wanders, by these variances a level, below and above the level `split`. */
interface Misfit {
  readonly prior: number;
  readonly body: number;
  readonly tail: number;
  readonly split: number;
}

const MISFITS: readonly Misfit[] = [
  { prior: 0.7, body: 0.0003, tail: 0.0003, split: 0 },
  { prior: 0.15, body: 0.02, tail: 0.002, split: 1 },
  { prior: 0.1, body: 0.3, tail: 0.005, split: 2 },
  { prior: 0.05, body: 0.3, tail: 0.1, split: 2 },
];
const DRAWS = 200;
/** Pairs this far below the best in log weight add up to about one draw at most. */
const NEGLIGIBLE = -14;

/** The Kalman filter that follows the log scale up through the blocks. It is the same for every law. */
interface Filter {
  readonly gains: Float64Array;
  readonly precisions: Float64Array;
  readonly logPrior: number;
  readonly scaleVariance: number;
  readonly drift: number;
}

/** Weighs every pair of a misfit and a law by how well it explains the blocks, and returns an even sample of them. */
export function weighScenarios(blocks: readonly Block[]): Scenario[] {
  const { laws, logPriors } = candidateLaws();
  const filters = MISFITS.map((misfit) => prepareFilter(blocks, misfit));
  const logWeights = new Float64Array(filters.length * laws.length);
  const logScales = new Float64Array(logWeights.length);
  const readings = new Float64Array(laws.length);
  blocks.forEach((block, index) => {
    readScales(block, readings);
    filters.forEach(({ gains, precisions }, row) =>
      updateRow(readings, gains[index], precisions[index], row * laws.length, logScales, logWeights),
    );
  });
  filters.forEach(({ logPrior }, row) => {
    for (let law = 0; law < laws.length; law++) logWeights[row * laws.length + law] += logPrior + logPriors[law];
  });
  return drawEvenly(logWeights).map(({ index, weight }) => {
    const { scaleVariance, drift } = filters[Math.floor(index / laws.length)];
    return { weight, law: laws[index % laws.length], logScale: logScales[index], scaleVariance, drift };
  });
}

function prepareFilter(blocks: readonly Block[], misfit: Misfit): Filter {
  const gains = new Float64Array(blocks.length);
  const precisions = new Float64Array(blocks.length);
  // Nothing is assumed about the scale, so the first block sets it and favours no law.
  gains[0] = 1;
  let logPrior = Math.log(misfit.prior);
  let variance = blocks[0].variance;
  for (let index = 1; index < blocks.length; index++) {
    const { level } = blocks[index];
    const climb = level - blocks[index - 1].level;
    const inTail = Math.max(0, Math.min(climb, level - misfit.split));
    variance += misfit.tail * inTail + misfit.body * (climb - inTail);
    precisions[index] = 1 / (variance + blocks[index].variance);
    gains[index] = variance * precisions[index];
    variance *= 1 - gains[index];
    logPrior += Math.log(precisions[index]) / 2;
  }
  return { gains, precisions, logPrior, scaleVariance: variance, drift: misfit.tail };
}

/** The log scale that each law would need in order to give this block's slope. */
function readScales({ level, logSlope }: Block, readings: Float64Array): void {
  const { logSlopesByStep } = candidateLaws();
  // A step's slope belongs to its middle.
  const place = locateLevel(level - LEVEL_STEP / 2);
  const [step, along] = place.step < EVEN_STEPS - 1 ? [place.step, place.along] : [EVEN_STEPS - 2, 1];
  const [below, above] = [logSlopesByStep[step], logSlopesByStep[step + 1]];
  for (let law = 0; law < readings.length; law++)
    readings[law] = logSlope - below[law] - along * (above[law] - below[law]);
}

function updateRow(
  readings: Float64Array,
  gain: number,
  precision: number,
  start: number,
  logScales: Float64Array,
  logWeights: Float64Array,
): void {
  const halfPrecision = precision / 2;
  for (let law = 0; law < readings.length; law++) {
    const surprise = readings[law] - logScales[start + law];
    logWeights[start + law] -= surprise * surprise * halfPrecision;
    logScales[start + law] += gain * surprise;
  }
}

/** Systematic sampling: no randomness, and the later work is bounded however many pairs fit. */
function drawEvenly(logWeights: Float64Array): { index: number; weight: number }[] {
  let best = -Infinity;
  for (let index = 0; index < logWeights.length; index++) if (logWeights[index] > best) best = logWeights[index];
  const running = new Float64Array(logWeights.length);
  let total = 0;
  for (let index = 0; index < running.length; index++) {
    if (logWeights[index] - best > NEGLIGIBLE) total += Math.exp(logWeights[index] - best);
    running[index] = total;
  }
  const draws = [];
  for (let index = 0, drawn = 0; drawn < DRAWS && index < running.length; index++) {
    const due = Math.round((DRAWS * running[index]) / total);
    if (due > drawn) draws.push({ index, weight: (due - drawn) / DRAWS });
    drawn = due;
  }
  return draws;
}
