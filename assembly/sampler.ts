// The permutation sampler, in AssemblyScript. `npm run kernels` compiles it into src/engine/computed/sampler.json.
export { setClassPairs } from './sampler/class-pairs';
export { enumerate, shuffleScores } from './sampler/listing';
export { setPairs } from './sampler/pairs';
export { setQuantiles } from './sampler/quantiles';
export { seed } from './sampler/random';
export { scoreOf, setKind } from './sampler/scores';
export { setSeats } from './sampler/seats';
export { acceptance, halve, moveCopies, populate, setPopulation } from './sampler/splitting';
export { setFinish } from './sampler/finish';
export { setSums } from './sampler/sums';
export { drawTilted, setTilting } from './sampler/tilting';

/** The memory from here on is the caller's. */
export function freeMemoryStart(): usize {
  return (__heap_base + 15) & ~15;
}
