import type { ReadOptions } from '../../dataset';
import { normalizeName } from '../../vocabulary/names';
import type { KnownPermutations } from './guess-permutations';
import type { ClassifiedColumn } from './judge';
import { countOf, numberColumn, type PCells } from './p-cells';
import type { PLayout } from './p-layout';

/** With `perm-count` the columns keep their names. A p-value of PLINK's is never 0 or above 1, and a count is whole or half. */
export const holdsPlinkCounts = (values: Float64Array): boolean =>
  values.some((value) => value === 0 || value > 1) &&
  values.every((value) => Number.isNaN(value) || (value >= 0 && Number.isInteger(2 * value)));

/** Every permutation's maximum beats a weak variant, so the family-wise counts pile up at B itself. */
function saturatedCount(layout: PLayout): KnownPermutations | undefined {
  const counts = numberColumn(layout, layout.header.map(normalizeName).indexOf('emp2'))?.values ?? new Float64Array();
  const count = counts.reduce((largest, value) => (value > largest ? value : largest), 0);
  return count > 0 && countOf(counts, count) >= 5
    ? { count, source: 'guessed, since the counts in EMP2 pile up there', isGuessed: true }
    : undefined;
}

function judgeCounts(cells: PCells, known: KnownPermutations | undefined): ClassifiedColumn {
  const source = known
    ? `B = ${known.count}, ${known.source}.`
    : cells.permutations
      ? `B is taken from ${cells.permutations.name}.`
      : 'Set the number of permutations to get p-values.';
  return {
    origin: 'permutation',
    isGuessed: known?.isGuessed,
    notes: [`${cells.name} holds counts, which are read as p = (count + 1)/(permutations + 1).`, source],
    verdict(index) {
      const [count, permutations] = [cells.values[index], known?.count ?? cells.permutations?.values[index] ?? NaN];
      return count <= permutations
        ? { value: (count + 1) / (permutations + 1), kind: 'ordinary', permutations }
        : undefined;
    },
  };
}

export function judgePlinkCounts(
  cells: PCells,
  layout: PLayout,
  { permutations }: ReadOptions,
  logged?: KnownPermutations,
): ClassifiedColumn {
  return judgeCounts(
    cells,
    permutations === undefined ? (logged ?? saturatedCount(layout)) : { count: permutations, source: 'as set' },
  );
}
