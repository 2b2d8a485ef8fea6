import path from 'node:path';
import type { TestReader } from '../../dataset';
import { type Input, openInput } from '../../decode/input';
import { columnMatrix } from '../../decode/matrix';
import { normalizeName } from '../../vocabulary/names';
import { findProfile } from '../p-values/layout';
import { PERMGWAS } from '../p-values/profiles/genetics';
import { readPValueTable } from '../p-values/read-p-values';
import type { Parts } from '../parts';
import { PERMGWAS_FILE } from '../tool-files';
import { beside, firstExisting, numbersIn, type ToolReader } from './siblings';

const columnOf = (input: Input, key: string): number => input.table()?.header?.map(normalizeName).indexOf(key) ?? -1;
const holdsMinima = (input: Input): boolean =>
  /min_p_val/i.test(input.text()?.head ?? '') && columnOf(input, 'minpval') >= 0;
const holdsVariants = (input: Input): boolean =>
  /test_stat/i.test(input.text()?.head ?? '') && findProfile(input.table()?.header ?? []) === PERMGWAS;

function minimaParts(minima: Input): Parts {
  return {
    format: 'permGWAS',
    nulls: [
      {
        matrix: columnMatrix(minima.name, numbersIn(minima.name, minima.table(), columnOf(minima, 'minpval'))),
        shared: 'maxima',
        observedInNull: 'no',
      },
    ],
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
export const permGwasReader: ToolReader = async (input) => {
  const isMinima = holdsMinima(input);
  if (!isMinima && !holdsVariants(input)) return undefined;
  const otherPath = input.companion?.path ?? (input.role ? undefined : siblingOf(input, isMinima));
  const other = otherPath === undefined ? undefined : await openInput(otherPath, input);
  if (other && (isMinima ? holdsVariants(other) : holdsMinima(other))) {
    const [minima, variants] = isMinima ? [input, other] : [other, input];
    const table = variants.table();
    const tests = table && readPValueTable(table, variants)?.tests;
    if (tests) {
      const read: TestReader['read'] = (from, to, visit) =>
        tests.records.read(from, to, (test, index) =>
          visit({ ...test, observed: test.reported?.bound ?? test.reported?.value ?? NaN }, index),
        );
      return {
        ...minimaParts(minima),
        tests: { ...tests, records: { read }, hasObserved: true, reportedColumn: undefined },
        includesCompanion: true,
      };
    }
  }
  return isMinima ? minimaParts(input) : undefined;
};
