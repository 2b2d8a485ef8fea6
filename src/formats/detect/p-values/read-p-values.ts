import type { Input } from '../../decode/input';
import type { Table } from '../../decode/table';
import { InputError } from '../../errors';
import { isBareP } from '../../vocabulary/p-names';
import type { Parts, TestList } from '../parts';
import type { KnownPermutations } from './guess-permutations';
import { type ClassifiedColumn, judgeColumn } from './judge';
import { findLayouts } from './layout';
import { type Scan, scanCells } from './p-cells';
import type { PLayout } from './p-layout';
import { type CellFault, pValueTests } from './p-tests';
import { holdsPlinkCounts, judgePlinkCounts } from './plink-counts';
import { PLINK } from './profiles/genetics';

/** Under the null a tenth of all −log10 p lie above 1, so a few slips can be told from another scale. */
const MOST_OUT_OF_RANGE = 0.01;
const FEWEST_VALUES_FOR_A_SLIP = 4;
const MOST_JUDGED_COLUMNS = 5;

/** Moves values that are no probabilities from the cells to the faults. Nothing where the column is on another scale altogether. */
function separateFaults({ values, limits, faults }: Scan): Map<number, CellFault> | undefined {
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
  const all = new Map<number, CellFault>(faults);
  for (const test of outside) {
    values[test] = NaN;
    all.set(test, 'range');
  }
  return all;
}

/** A column named just `P` with only zeros and ones may well mean “present”. */
const isIndicator = ({ name, values, limits }: Scan): boolean =>
  isBareP(name) && limits.size === 0 && values.includes(1) && !values.some((value) => value > 0 && value < 1);

interface Judged {
  readonly parts: Parts & { readonly tests: TestList };
  readonly origin: ClassifiedColumn['origin'];
}

function judgeLayout(layout: PLayout, { options }: Input, logged?: KnownPermutations): Judged | undefined {
  const { profile, table } = layout;
  table.assertDecimalKnown();
  const cells = scanCells(layout);
  const holdsCounts = profile === PLINK && holdsPlinkCounts(cells.values);
  const faults = holdsCounts ? cells.faults : separateFaults(cells);
  if (!faults || (options.pColumn === undefined && isIndicator(cells))) return undefined;
  const judgement = (holdsCounts ? judgePlinkCounts : judgeColumn)(cells, layout, options, logged);
  const format = profile.formula ? profile.format : table.format;
  const tests = pValueTests(layout, judgement, judgement.origin === 'unconfirmed' ? new Map() : faults);
  return { parts: { format, tests, nulls: [] }, origin: judgement.origin };
}

/** Nothing where the cells turn out not to be p-values. */
export const readPLayout = (layout: PLayout, input: Input): Parts | undefined => judgeLayout(layout, input)?.parts;

/**
 * The tests of a table that holds p-values and no null, or nothing where it has no p-values. Of several columns, the first that
 * comes from permutations is taken. `logged` is B as a file beside the table gives it.
 */
export function readPValueTable(table: Table, input: Input, logged?: KnownPermutations): Judged['parts'] | undefined {
  const found: Judged[] = [];
  for (const layout of findLayouts(table, input)) {
    const judged = judgeLayout(layout, input, logged);
    if (judged?.origin === 'permutation') return judged.parts;
    if (judged && found.push(judged) === MOST_JUDGED_COLUMNS) break;
  }
  const { pColumn } = input.options;
  if (found.length === 0 && pColumn !== undefined && table.header)
    throw new InputError(`${table.name}: column “${pColumn}” does not hold p-values between 0 and 1.`);
  return (found.find(({ origin }) => origin !== 'unconfirmed') ?? found.at(0))?.parts;
}
