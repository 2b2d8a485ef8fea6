import { findGrid, type Grid } from './grid';
import { countOf, type PCells, smallestPositive } from './p-cells';
import type { Profile } from './profile';

/** B for a whole table, and a phrase such as `from run.log` that says how it is known. */
export interface KnownPermutations {
  readonly count: number;
  readonly source: string;
}

/** The p-values that are counts over the full B. */
export function countedValues({ values }: PCells, { countedRange }: Profile): Float64Array {
  return countedRange ? values.filter((value) => value >= countedRange[0] && value <= countedRange[1]) : values;
}

/** Rounding would turn the smallest p-values into zeros. A floor piles them up on the first step instead. */
function pilesOnFirstStep(values: Float64Array, { steps }: Grid): boolean {
  const smallest = smallestPositive(values) ?? 1;
  return Math.round(smallest * steps) === 1 && countOf(values, smallest) >= (steps >= 1000 ? 2 : 5);
}

/** Half counts double the grid, so B shows only where the floor is reached. */
function halfTiesPermutations(values: Float64Array, { steps }: Grid): number | undefined {
  const smallest = smallestPositive(values) ?? 1;
  const step = Math.round(smallest * steps);
  if (step === 1) return steps - 1;
  return step === 2 && steps % 2 === 0 && countOf(values, smallest) > 1 ? steps / 2 - 1 : undefined;
}

function permutationsOnGrid(
  values: Float64Array,
  grid: Grid,
  formula: Profile['formula'],
  hasZero: boolean,
): number | undefined {
  if (formula === 'half-ties') return halfTiesPermutations(values, grid);
  if (formula === 'plus-one') return grid.steps - 1;
  if (formula !== undefined && formula !== 'unknown') return grid.steps;
  // Nothing but the values speaks for a permutation test, and rounding or a small exact test gives a grid too.
  const isDoubtful = grid.steps < 100 || (grid.likeRounding && !hasZero && !pilesOnFirstStep(values, grid));
  if (formula === undefined && isDoubtful) return undefined;
  return hasZero && grid.steps % 100 !== 1 ? grid.steps : grid.steps - 1;
}

/** B from the grid on which the values lie, where the evidence is strong. */
export function inferPermutations(cells: PCells, profile: Profile): KnownPermutations | undefined {
  if (profile.formula === 'same-sign' && !cells.gridColumn) return undefined;
  const { name, values } = cells.gridColumn ?? { name: cells.name, values: countedValues(cells, profile) };
  const grid = findGrid(values, profile.formula !== undefined);
  const count = grid && permutationsOnGrid(values, grid, profile.formula, cells.values.includes(0));
  if (!grid || count === undefined) return undefined;
  const caveat = grid.likeRounding ? ' (more permutations, rounded, would look the same)' : '';
  return { count, source: `inferred, since the values of ${name} are multiples of 1/${grid.steps}${caveat}` };
}
