import type { Random } from '../../src/engine/random';

export type Kind = 'light' | 'exponential' | 'heavy' | 'bounded' | 'mixture' | 'lattice' | 'permutation' | 'maximum';

/** A law that can be drawn from, and whose tail is known exactly. */
export interface NullLaw {
  draw(random: Random): number;
  /** P(X ≥ x). */
  tail(x: number): number;
  /** Ascending. Only a discrete law has them. */
  readonly atoms?: Float64Array;
}

export interface Family {
  readonly name: string;
  readonly kind: Kind;
  readonly law: NullLaw;
  /** The smaller group's size, for permApprox's margin. */
  readonly sampleSize: number;
}

export function family(name: string, kind: Kind, law: NullLaw, sampleSize = 50): Family {
  return { name, kind, law, sampleSize };
}

/** The value whose tail is `p`; for a discrete law, the last atom whose tail is at least that. */
export function valueAt(law: NullLaw, p: number): number {
  if (law.atoms) return law.atoms.findLast((atom) => law.tail(atom) >= p) ?? law.atoms[0];
  let [low, high] = [-1, 1];
  while (law.tail(low) < p) low *= 2;
  while (law.tail(high) > p) high *= 2;
  for (let round = 0; round < 60; round++) {
    const middle = (low + high) / 2;
    if (law.tail(middle) > p) low = middle;
    else high = middle;
  }
  return low;
}

export function drawNull(law: NullLaw, permutations: number, random: Random): Float64Array {
  return new Float64Array(permutations).map(() => law.draw(random));
}
