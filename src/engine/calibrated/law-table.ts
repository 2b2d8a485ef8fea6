import { allocateFloats, createKernels } from '../numeric/kernel-instance';
import type { Block } from './blocks';
import { candidateLaws } from './laws';
import { EVEN_STEPS, LEVEL_STEP, locateLevel } from './levels';
import { type Filter, MISFITS } from './misfits';

export const DRAWS = 200;

const LANES = 4;
/** As in assembly/laws.ts. */
const BLOCK_WORDS = 11;
/** Blocks are half a level wide, and no null that fits in memory spans 64 levels. */
const MOST_BLOCKS = 128;

/** Every pair of a misfit and a law, a row of laws a misfit, in the kernels' memory. Each array that it gives out is reused. */
export class LawTable {
  readonly laws = candidateLaws();
  /** Laws a row, padded with copies of the last, whose prior is 0. */
  readonly width = LANES * Math.ceil(this.laws.length / LANES);
  readonly pairs = MISFITS.length * this.width;
  /** ln of each pair's share, before anything is known of a study. */
  readonly logPriors = new Float32Array(this.pairs).fill(-Infinity);
  private readonly kernels = createKernels();
  private readonly arrays = allocateFloats(this.kernels, {
    slopes: this.width * EVEN_STEPS,
    blocks: MOST_BLOCKS * BLOCK_WORDS,
    starts: MISFITS.length,
    logLikelihoods: this.pairs,
    logScales: this.pairs,
    logPriors: this.pairs,
    weights: this.pairs,
    indices: DRAWS,
  });
  private readonly words = new Uint32Array(this.kernels.memory.buffer);
  private origin = 0;

  constructor() {
    const { laws, width } = this;
    for (let law = 0; law < width; law++) {
      const { logSlopes } = laws[Math.min(law, laws.length - 1)];
      const start = (law - (law % LANES)) * EVEN_STEPS + (law % LANES);
      for (let step = 0; step < EVEN_STEPS; step++) this.arrays.slopes[start + LANES * step] = logSlopes[step];
    }
    const logTotal = Math.log(laws.reduce((sum, { logPrior }) => sum + Math.exp(logPrior), 0));
    MISFITS.forEach(({ prior }, row) =>
      laws.forEach(({ logPrior }, law) => (this.logPriors[row * width + law] = Math.log(prior) + logPrior - logTotal)),
    );
  }

  /** Finds how well each pair explains the blocks. The other methods then concern these blocks. */
  explain(blocks: readonly Block[], filters: readonly Filter[]): void {
    const { slopes, blocks: records, starts, logLikelihoods, logScales } = this.arrays;
    // Taken out in double precision, so that the null's units cannot matter.
    this.origin = blocks[blocks.length >> 1].logSlope;
    blocks.forEach(({ level, logSlope }, index) => {
      // A step's slope belongs to its middle.
      const { step, along } = locateLevel(level - LEVEL_STEP / 2);
      const at = index * BLOCK_WORDS;
      this.words[records.byteOffset / 4 + at] = 4 * LANES * Math.min(step, EVEN_STEPS - 2);
      records[at + 1] = step < EVEN_STEPS - 1 ? along : 1;
      records[at + 2] = logSlope - this.origin;
      for (let row = 0; row < filters.length; row++) {
        records[at + 3 + row] = filters[row].gains[index];
        records[at + 3 + filters.length + row] = filters[row].precisions[index] / 2;
      }
    });
    filters.forEach(({ logNormalizer }, row) => (starts[row] = logNormalizer));
    this.kernels.filterLaws(
      slopes.byteOffset,
      4 * LANES * EVEN_STEPS,
      this.width,
      records.byteOffset,
      blocks.length,
      starts.byteOffset,
      logLikelihoods.byteOffset,
      logScales.byteOffset,
    );
  }

  /** Each pair's likelihood times its prior, the largest being 1. */
  weigh(logPriors: Float32Array): Float32Array {
    const { logLikelihoods, logPriors: copy, weights } = this.arrays;
    copy.set(logPriors);
    this.kernels.weigh(logLikelihoods.byteOffset, copy.byteOffset, this.pairs, weights.byteOffset);
    return weights;
  }

  /** Pairs in ascending order, each as often as its weight asks. With no randomness, this bounds the later work. */
  draw(logPriors: Float32Array): Uint32Array {
    const { byteOffset } = this.arrays.indices;
    this.kernels.drawEvenly(this.weigh(logPriors).byteOffset, this.pairs, DRAWS, byteOffset);
    return this.words.subarray(byteOffset / 4, byteOffset / 4 + DRAWS);
  }

  /** The log scale that the pair's law needs at the top of the null. */
  logScale(pair: number): number {
    return this.origin + this.arrays.logScales[pair];
  }
}

let table: LawTable | undefined;

export const lawTable = (): LawTable => (table ??= new LawTable());
