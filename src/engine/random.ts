import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { mersenne } from 'pure-rand/generator/mersenne';

export interface Random {
  /** Strictly between 0 and 1. */
  readonly uniform: () => number;
  readonly normal: () => number;
  readonly exponential: () => number;
}

/** A seeded generator. Of the analysis, only computing from raw data draws random numbers. */
export function createRandom(seed: number): Random {
  const generator = mersenne(seed);
  const uniform = (): number => uniformFloat64(generator) || 2 ** -54;
  const exponential = (): number => -Math.log(uniform());
  const normal = (): number => Math.sqrt(2 * exponential()) * Math.cos(2 * Math.PI * uniform());
  return { uniform, normal, exponential };
}
