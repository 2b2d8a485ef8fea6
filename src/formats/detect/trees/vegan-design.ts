import type { DatasetInfo } from '../../dataset';
import { type Cell, type List, type Value, valueNamed } from '../../decode/tree/value';
import { lengthOf, vectorOf } from '../../decode/tree/vector';

type Recorded = NonNullable<DatasetInfo['design']>;

/** A formula with more than one variable on its right. */
const SEVERAL_VARIABLES = /~[^,\n]*[+*:(]|~ *\. *[,)]/;

export const cellsOf = (value: Value | undefined): readonly Cell[] =>
  value && lengthOf(value) !== undefined ? vectorOf(value).cells : [];

/** For a small design, vegan's `control` holds every permutation but the observed one, whatever the blocks. */
export function listedPermutations(control: Value | undefined): Recorded['permutations'] {
  const all = control?.kind === 'list' ? valueNamed(control.entries, 'all.perms') : undefined;
  return all?.kind === 'numbers' && all.shape.length === 2 ? all.shape[0] + 1 : undefined;
}

/** From the degrees of freedom of a table with one term, which is followed by the residuals. */
export function splitInTable({ entries, attributes }: List, terms: number): Recorded['split'] {
  const [term, residual] = cellsOf(valueNamed(entries, 'Df')).map(Number);
  const heading = cellsOf(valueNamed(attributes, 'heading')).join('\n');
  return terms === 1 && term >= 1 && residual >= 1 && term < 1000 && !SEVERAL_VARIABLES.test(heading)
    ? { samples: term + residual + 1, groups: term + 1 }
    : undefined;
}

/** `mrpp` keeps the sizes. `anosim` names the group of each pair of samples, which leaves out groups of one. */
export function groupSizesIn({ entries }: List): string | undefined {
  const classes = cellsOf(valueNamed(entries, 'class.vec'));
  const pairs = new Map<Cell, number>();
  for (const name of classes) if (name !== 'Between') pairs.set(name, (pairs.get(name) ?? 0) + 1);
  const samplesWith = (count: number): number => (1 + Math.sqrt(1 + 8 * count)) / 2;
  const sizes = pairs.size > 0 ? [...pairs.values()].map(samplesWith) : cellsOf(valueNamed(entries, 'n')).map(Number);
  const isWhole = pairs.size === 0 || sizes.reduce((sum, size) => sum + size) === samplesWith(classes.length);
  return isWhole && sizes.length >= 2 && sizes.every((size) => Number.isInteger(size) && size >= 1)
    ? sizes.join()
    : undefined;
}
