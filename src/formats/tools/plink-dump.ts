import { IncompleteError, InputError } from '../errors';
import type { Input } from '../layouts/reader';
import type { Table } from '../text/table';

/** Checks read this many cells at most, whatever the dump's size. */
const CHECKED_CELLS = 1_000_000;
const CHECKED_VARIANTS = 200;
const FEWEST_CHECKED_PERMUTATIONS = 100;
/** Six printed digits make ties that PLINK did not see. */
const TIE_TOLERANCE = 1e-5;
const LEAST_AGREEMENT = 0.9;

/** A .mperm.dump file: a line a permutation, led by its number, where 0 is the observed data. */
export interface PlinkDump {
  readonly table: Table;
  readonly permutations: number;
  readonly observed: Float64Array;
  /** The first permuted values of the first variants. */
  readonly sample: readonly number[][];
}

export function openDump(input: Input): PlinkDump {
  const table = input.table();
  if (!table || table.rowCount < 2) throw new IncompleteError(`${input.name} holds no permutations yet.`);
  if (table.header || table.width < 2)
    throw new InputError(`${input.name}, line 1: a PLINK dump starts with 0 and the observed statistics.`);
  const observed = new Float64Array(table.width - 1);
  table.forEachRow(0, 1, (row) => {
    if (row.number(0) !== 0 || row.count < table.width) {
      throw new InputError(
        `${input.name}, line ${row.line + 1}: expected 0 and ${observed.length} observed statistics.`,
      );
    }
    for (let variant = 0; variant < observed.length; variant++) observed[variant] = row.number(variant + 1) ?? NaN;
  });
  table.forEachRow(table.rowCount - 1, table.rowCount, (row, index) => {
    if (row.count < table.width) {
      throw new IncompleteError(
        `${input.name} ends in the middle of line ${row.line + 1}. PLINK may still be writing it.`,
      );
    }
    if (row.number(0) !== index) {
      throw new InputError(
        `${input.name}, line ${row.line + 1}: expected permutation ${index}. Lines are missing or come from several runs.`,
      );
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

/** Whether the dump gives the p-values that a table reports, which shows that both come from one run, in one order. */
export function reproduces(dump: PlinkDump, reported: readonly number[], smallerIsExtreme: boolean): boolean {
  const verdicts = dump.sample.flatMap((values, variant) => {
    const observed = dump.observed[variant];
    if (Number.isNaN(observed + reported[variant])) return [];
    const margins = values.map((value) => (smallerIsExtreme ? observed - value : value - observed));
    const tie = TIE_TOLERANCE * Math.abs(observed);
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
