import path from 'node:path';
import type { Halves } from '../layouts/halves';
import { openInput } from '../layouts/input';
import { pairHalves } from '../layouts/pair';
import type { Input, Reader } from '../layouts/reader';
import { findProfile } from '../p-values/find-layout';
import { columnKey } from '../p-values/p-column';
import { PERMGWAS } from '../p-values/profiles/genetics';
import { readPValueTable } from '../p-values/read-p-values';
import { PERMGWAS_FILE } from './file-names';
import { nullVector, numbersIn } from './numbers-in';
import { observedFrom } from './observed-from';
import { beside, firstExisting } from './siblings';

const columnOf = (input: Input, key: string): number => input.table()?.header?.map(columnKey).indexOf(key) ?? -1;
const holdsMinima = (input: Input): boolean =>
  /min_p_val/i.test(input.text()?.head ?? '') && columnOf(input, 'minpval') >= 0;
const holdsVariants = (input: Input): boolean =>
  /test_stat/i.test(input.text()?.head ?? '') && findProfile(input.table()?.header ?? []) === PERMGWAS;

function minimaHalves(minima: Input): Halves {
  return {
    format: 'permGWAS',
    nulls: nullVector(minima.name, numbersIn(minima.name, minima.table(), columnOf(minima, 'minpval'))),
    sharedNull: 'maxima',
    observedInNull: 'no',
    info: {
      implied: { statistic: 'p-value', alternative: 'greater' },
      notes: [
        'A family-wise p cannot truly be smaller than a valid p_value. Where a refined one is, the tail fit has reached too far.',
      ],
      toolRule:
        'permGWAS’s p_value is parametric, and its adjusted_p_val pools the permutations of all variants. ' +
        'The p-value here is family-wise: it compares p_value with each permutation’s smallest.',
    },
  };
}

/** The other file of the pair, which has the trait's name too. */
function siblingOf({ name, path: file, files }: Input, isMinima: boolean): string | undefined {
  const trait = PERMGWAS_FILE.exec(name)?.[2];
  const sibling = beside(file, `${isMinima ? '' : 'min_'}p_values_${trait}.csv`);
  return trait === undefined || path.basename(sibling) === name ? undefined : firstExisting(files, [sibling]);
}

/** Each variant's parametric p-value is its statistic, and the null is each permutation's smallest. */
export const permGwasReader: Reader = async (input) => {
  const isMinima = holdsMinima(input);
  if (!isMinima && !holdsVariants(input)) return undefined;
  const otherPath = input.companion?.path ?? (input.role ? undefined : siblingOf(input, isMinima));
  const other = otherPath === undefined ? undefined : await openInput(otherPath, input);
  if (other && (isMinima ? holdsVariants(other) : holdsMinima(other))) {
    const [minima, variants] = isMinima ? [input, other] : [other, input];
    const table = variants.table();
    const tests = table && readPValueTable(table, variants);
    if (tests) {
      const values = new Float64Array(tests.count);
      tests.read(
        0,
        tests.count,
        ({ reported }, index) => (values[index] = reported ? (reported.bound ?? reported.value) : NaN),
      );
      return {
        dataset: pairHalves(
          { ...minimaHalves(minima), observed: observedFrom(variants.name, values, tests, !isMinima) },
          input,
        ),
      };
    }
  }
  return isMinima ? { halves: minimaHalves(input) } : undefined;
};
