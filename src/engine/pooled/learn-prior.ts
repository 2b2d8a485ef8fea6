import type { Block } from '../calibrated/blocks';
import { lawTable } from '../calibrated/law-table';
import { MISFITS, prepareFilter } from '../calibrated/misfits';
import { allocateFloats, createKernels } from '../numeric/kernel-instance';

/** Keeps products of shares and likelihoods clear of subnormal floats, which are slow. */
const LEAST_SHARE = 1e-18;

/**
 * Empirical Bayes: ln of each pair of a law and a misfit's share among these nulls, by EM from the usual prior.
 * A round narrows the prior about as much as one more independent null would, so `rounds` limits what is borrowed.
 * The share `unlike` stays with the usual prior, for a null that is like none of these.
 */
export function learnPrior(nulls: readonly (readonly Block[])[], rounds: number, unlike: number): Float32Array {
  const table = lawTable();
  const { pairs } = table;
  const kernels = createKernels();
  const { likelihoods, shares, sums } = allocateFloats(kernels, {
    likelihoods: nulls.length * pairs,
    shares: pairs,
    sums: pairs,
  });
  const flat = new Float32Array(pairs);
  nulls.forEach((blocks, row) => {
    table.explain(
      blocks,
      MISFITS.map((misfit) => prepareFilter(blocks, misfit)),
    );
    likelihoods.set(table.weigh(flat), row * pairs);
  });
  const usual = table.logPriors.map(Math.exp);
  shares.set(usual);
  for (let round = 0; round < rounds; round++) {
    sums.fill(0);
    kernels.addRatios(likelihoods.byteOffset, nulls.length, pairs, shares.byteOffset, sums.byteOffset);
    for (let pair = 0; pair < pairs; pair++)
      if (usual[pair] > 0) shares[pair] = Math.max(LEAST_SHARE, (shares[pair] * sums[pair]) / nulls.length);
  }
  return usual.map((share, pair) => Math.log(unlike * share + (1 - unlike) * shares[pair]));
}
