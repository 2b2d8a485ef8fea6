// The engine's hottest loops, in AssemblyScript. `npm run kernels` compiles them into src/engine/numeric/kernels.json.
export { andersonDarling } from './anderson-darling';
export { addRatios, drawEvenly, filterLaws, weigh } from './laws';
export { lmeSums } from './lme-sums';
export { hasCloseValues, logOfProduct, orient, scaleExcesses, sumByRank } from './passes';
export { chanceOfReaching } from './reaching';
export { sortByGrid } from './sort';

/** The memory from here on is the caller's. */
export function freeMemoryStart(): usize {
  return (__heap_base + 15) & ~15;
}
