import type { Block } from './blocks';

/** No null follows a law exactly: its log scale wanders, by these variances a level, below and above the level `split`. */
interface Misfit {
  readonly prior: number;
  readonly body: number;
  readonly tail: number;
  readonly split: number;
}

/** Four, as the kernel runs that many filters at once. */
export const MISFITS: readonly [Misfit, Misfit, Misfit, Misfit] = [
  { prior: 0.7, body: 0.0003, tail: 0.0003, split: 0 },
  { prior: 0.15, body: 0.02, tail: 0.002, split: 1 },
  { prior: 0.1, body: 0.3, tail: 0.005, split: 2 },
  { prior: 0.05, body: 0.3, tail: 0.1, split: 2 },
];

/** The Kalman filter that follows the log scale up through the blocks. It is the same for every law. */
export interface Filter {
  readonly gains: readonly number[];
  readonly precisions: readonly number[];
  /** The part of the log likelihood that no law changes. */
  readonly logNormalizer: number;
  readonly scaleVariance: number;
  readonly drift: number;
}

export function prepareFilter(blocks: readonly Block[], misfit: Misfit): Filter {
  // Nothing is assumed about the scale, so the first block sets it and favours no law.
  const gains = [1];
  const precisions = [0];
  let logNormalizer = 0;
  let variance = blocks[0].variance;
  for (let index = 1; index < blocks.length; index++) {
    const { level } = blocks[index];
    const climb = level - blocks[index - 1].level;
    const inTail = Math.max(0, Math.min(climb, level - misfit.split));
    variance += misfit.tail * inTail + misfit.body * (climb - inTail);
    precisions.push(1 / (variance + blocks[index].variance));
    gains.push(variance * precisions[index]);
    variance *= 1 - gains[index];
    logNormalizer += Math.log(precisions[index]) / 2;
  }
  return { gains, precisions, logNormalizer, scaleVariance: variance, drift: misfit.tail };
}
