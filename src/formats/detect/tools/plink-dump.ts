import type { Input } from '../../decode/input';
import type { Table } from '../../decode/table';
import { TextTable } from '../../decode/text/text-table';
import { IncompleteError } from '../../errors';

/** Checks read this many cells at most, whatever the dump's size. */
const CHECKED_CELLS = 1_000_000;
const CHECKED_VARIANTS = 200;
const FEWEST_CHECKED_PERMUTATIONS = 100;
const LEAST_AGREEMENT = 0.9;

/** A .mperm.dump file: one line per permutation, led by its number, where 0 is the observed data. */
export interface PlinkDump {
  readonly table: Table;
  readonly permutations: number;
  readonly observed: Float64Array;
  /** The first permuted values of the first variants. */
  readonly sample: readonly number[][];
}

export function openDump(input: Input): PlinkDump {
  const text = input.text();
  // Else the `0 1` that starts a dump of least p-values would pass for a header.
  const table = text && new TextTable(text, 'point', true);
  if (!table || table.rowCount < 2) throw new IncompleteError(`${input.name} holds no permutations yet.`);

  const observed = new Float64Array(Math.max(0, table.width - 1));
  table.forEachRow(0, 1, (row) => {
    if (row.number(0) !== 0 || row.count < Math.max(2, table.width))
      throw table.error(row, 0, 'a PLINK dump starts with 0 and the observed statistics');
    for (let variant = 0; variant < observed.length; variant++) observed[variant] = row.number(variant + 1) ?? NaN;
  });
  table.forEachRow(table.rowCount - 1, table.rowCount, (row, index) => {
    if (row.count < table.width) {
      throw new IncompleteError(
        `${input.name} ends in the middle of line ${row.line + 1}. PLINK may still be writing it.`,
      );
    }
    if (row.number(0) !== index) {
      throw table.error(row, 0, `expected permutation ${index}. Lines are missing or come from several runs`);
    }
  });
  const sample = Array.from({ length: Math.min(observed.length, CHECKED_VARIANTS) }, (): number[] => []);
  table.forEachRow(1, 1 + Math.max(FEWEST_CHECKED_PERMUTATIONS, Math.floor(CHECKED_CELLS / table.width)), (row) => {
    sample.forEach((values, variant) => values.push(row.number(variant + 1) ?? NaN));
  });
  return { table, permutations: table.rowCount - 1, observed, sample };
}

/** A chi-square or t statistic passes 1 in a third of all permutations, and a p-value never does. */
export const liesWithinUnitRange = ({ sample, observed }: PlinkDump): boolean =>
  !observed.some((value) => value > 1 || value < 0) &&
  sample.every((values) => values.every((value) => !(value > 1 || value < 0)));

/**
 * Whether the dump gives a table's p-values for these observed values, which shows that all come from one run, in one order.
 * `tolerance` allows for the ties that printing makes or breaks.
 */
export function dumpReproduces(
  { dump, holdsPValues }: { dump: PlinkDump; holdsPValues: boolean },
  observed: Float64Array,
  reported: ArrayLike<number>,
  tolerance: number,
): boolean {
  const verdicts = Array.from(observed.subarray(0, CHECKED_VARIANTS)).flatMap((statistic, variant) => {
    if (Number.isNaN(statistic + reported[variant])) return [];
    // A dump of maxima has one column for all variants.
    const values = dump.sample[variant] ?? dump.sample[0];
    const margins = values.map((value) => (holdsPValues ? statistic - value : value - statistic));
    const tie = tolerance * Math.abs(statistic);
    const share = (test: (margin: number) => boolean): number =>
      (1 + margins.filter(test).length) / (1 + values.length);
    const slack = values.length < dump.permutations ? 2 / Math.sqrt(values.length) : 0.001;
    return (
      reported[variant] >= share((margin) => margin > tie) - slack &&
      reported[variant] <= share((margin) => !(margin < -tie)) + slack
    );
  });
  return verdicts.filter(Boolean).length >= LEAST_AGREEMENT * verdicts.length;
}
