import { deviationsOf, sumOfSquares } from '../../engine/computed/arithmetic';
import { distanceAccumulator } from '../../engine/computed/distances';
import { InputError } from '../../formats/errors';
import type { ModelColumns } from './columns';
import type { Labelling } from './labellings';
import { asDistances } from './responses';
import { columnsOfName, type StatedSheet } from './sheet';
import type { NamedTest } from './types';

const serves = ['distance-matrix'] as const;

/** Euclidean distances over columns of numbers. A sample that lacks one is left out. */
function distancesIn(columns: readonly Float64Array[], { blocks }: StatedSheet): ModelColumns {
  const accumulator = distanceAccumulator('euclidean', blocks.length);
  for (const column of columns) accumulator.add(column.map((value) => value || 0));
  const isWhole = (sample: number): boolean => columns.every((column) => !Number.isNaN(column[sample]));
  return {
    tested: [],
    matrix: accumulator.finish(),
    blocks: blocks.map((block, sample) => (isWhole(sample) ? block : NaN)),
  };
}

function standardised(column: Float64Array): Float64Array {
  const deviation = Math.sqrt(sumOfSquares(deviationsOf(column.filter(Number.isFinite)).values));
  return column.map((value) => value / (deviation || 1));
}

function ofLoneTest(sheet: StatedSheet): Labelling[] {
  const numeric = sheet.labels.flatMap(({ name, numbers }) => (numbers ? [{ name, numbers }] : []));
  const all = numeric.map(({ numbers }) => numbers);
  const together = (columns: readonly Float64Array[], kind: string): Labelling => ({
    serves,
    isContrast: true,
    columns: distancesIn(columns, sheet),
    wording: `with the Euclidean distances in all ${kind}numbers of ${sheet.raw.sheetName}`,
  });
  return [
    ...numeric.map(({ name, numbers }) => ({
      serves,
      column: name,
      columns: distancesIn([numbers], sheet),
      wording: `with the differences in ${name}`,
    })),
    ...(all.length > 1 ? [together(all, ''), together(all.map(standardised), 'standardised ')] : []),
  ];
}

/** Mantel's second distances: the matrix that stands in place of a sheet, or those in the sheet's numbers. */
export function ofSecondDistances(tests: readonly NamedTest[], sheet: StatedSheet): Labelling[] {
  const { raw, blocks } = sheet;
  if (raw.sheetMatrix) {
    const matrix = asDistances(raw.sheetMatrix, raw.sheetName, raw);
    if (typeof matrix === 'string') throw new InputError(matrix);
    return [{ serves, columns: { tested: [], blocks, matrix }, wording: `with the distances in ${raw.sheetName}` }];
  }
  if (tests.length === 1) return ofLoneTest(sheet);
  const entries = tests.flatMap(({ index, id }) => {
    const [{ numbers } = { numbers: undefined }, other] = columnsOfName(raw, id) ?? [];
    return numbers && !other ? [[index, distancesIn([numbers], sheet)] as const] : [];
  });
  return entries.length > 0
    ? [{ serves, columns: new Map(entries), wording: 'with the differences in each test’s column' }]
    : [];
}
