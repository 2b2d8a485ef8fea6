import type { Dataset } from '../dataset';
import { InputError } from '../errors';
import type { Input } from '../layouts/reader';
import type { Table } from '../text/table';
import { findLayouts } from './find-layout';
import { judgeColumn } from './judge';
import type { PLayout } from './layout';
import { gseaPermutations } from './logged-permutations';
import { columnKey } from './p-column';
import { type Fault, pValueDataset } from './p-dataset';
import { holdsPlinkCounts, judgePlinkTable } from './plink-table';
import { GSEA } from './profiles/gene-sets';
import { PLINK } from './profiles/genetics';
import { type Scan, scanCells } from './scan-cells';

/** Under the null a tenth of all −log10 p lie above 1, so a few slips can be told from another scale. */
const MOST_OUT_OF_RANGE = 0.01;
const FEWEST_VALUES_FOR_A_SLIP = 4;

/** Moves values that are no probabilities from the cells to the faults. Nothing where the column is on another scale altogether. */
function separateFaults({ values, limits, faults }: Scan): Map<number, Fault> | undefined {
  const outside: number[] = [];
  let numbers = limits.size;
  values.forEach((value, test) => {
    if (value < 0 || value > 1) outside.push(test);
    if (!Number.isNaN(value)) numbers++;
  });
  const allowed = Math.max(numbers >= FEWEST_VALUES_FOR_A_SLIP ? 1 : 0, MOST_OUT_OF_RANGE * numbers);
  if (
    numbers === 0 ||
    outside.length > allowed ||
    [...faults.values()].filter((fault) => fault === 'word').length > numbers
  )
    return undefined;
  const all = new Map<number, Fault>(faults);
  for (const test of outside) {
    values[test] = NaN;
    all.set(test, 'range');
  }
  return all;
}

/** A column named just `P` with only zeros and ones may well mean “present”. */
const isIndicator = ({ name, values, limits }: Scan): boolean =>
  columnKey(name) === 'p' && limits.size === 0 && values.includes(1) && !values.some((value) => value > 0 && value < 1);

/** Nothing where the cells turn out not to be p-values. */
export function readLayout(layout: PLayout, input: Input): Dataset | undefined {
  const { profile } = layout;
  const cells = scanCells(layout);
  const faults = profile === PLINK && holdsPlinkCounts(cells.values) ? cells.faults : separateFaults(cells);
  if (!faults || (input.options.pColumn === undefined && isIndicator(cells))) return undefined;
  const judgement =
    profile === PLINK
      ? judgePlinkTable(cells, layout, input)
      : judgeColumn(cells, profile, input.options, profile === GSEA ? gseaPermutations(input) : undefined);
  return pValueDataset(layout, judgement, faults);
}

/** The tests of a table that holds p-values and no null, or nothing where it has no p-values. */
export function readPValueTable(table: Table, input: Input): Dataset | undefined {
  for (const layout of findLayouts(table, input)) {
    table.assertDecimalKnown();
    const dataset = readLayout(layout, input);
    if (dataset) return dataset;
  }
  const { pColumn } = input.options;
  if (pColumn !== undefined && table.header)
    throw new InputError(`${table.name}: column “${pColumn}” does not hold p-values between 0 and 1.`);
  return undefined;
}
