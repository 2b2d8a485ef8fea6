import { gridOfSheet, GridTable } from '../decode/grid-table';
import type { Input } from '../decode/input';
import type { Cell } from '../decode/tree/value';
import { numberIn } from '../decode/tree/vector';
import type { Sheet } from '../decode/excel/xlsx';
import { InputError, UnrecognizedError } from '../errors';
import { rankOf, roleOf } from '../vocabulary/roles';
import { joinParts } from './join';
import type { NamedParts, Parts } from './parts';
import { type NamedChoice, previewCells, sole } from './questions';
import { tableParts } from './tables/table-layout';

const FORMAT = 'Excel .xlsx';
const HEAD_ROWS = 30;
const FEWEST_NUMBERS = 20;

/** Tells a sheet of results from one of notes. */
function mayHoldTests(sheet: Sheet): boolean {
  const head = sheet.cells.firstRows(HEAD_ROWS).flat();
  const numbers = head.filter((cell) => Number.isFinite(numberIn(cell))).length;
  const isTelling = (cell: Cell): boolean => typeof cell === 'string' && (roleOf(cell) === 'p' || rankOf(cell) > 1);
  return numbers >= FEWEST_NUMBERS || (numbers > 0 && head.some(isTelling));
}

function describeSheet(sheet: Sheet): NamedChoice {
  const rows = sheet.cells.firstRows(HEAD_ROWS);
  const first = rows.find((row) => row.filter((cell) => cell !== null).length > 1) ?? rows[0];
  return { name: sheet.name, detail: `${sheet.cells.lines.length} × ${first.length}`, preview: previewCells(first) };
}

function chooseSheet(filled: readonly Sheet[], { name, options, role }: Input): Sheet {
  if (options.sheet !== undefined) {
    const wanted = options.sheet.toLowerCase();
    const chosen = filled.find((sheet) => sheet.name.toLowerCase() === wanted);
    if (chosen) return chosen;
    // In a pair of files, the name may be meant for the other one.
    const names = filled.map((sheet) => sheet.name).join(', ');
    if (!role) throw new InputError(`${name} has no sheet “${options.sheet}” with data. It has: ${names}.`);
  }
  const likely = filled.filter(mayHoldTests);
  const sheet = sole(likely.length > 0 ? likely : filled, describeSheet, name, 'sheet', 'Which sheet holds the tests?');
  if (!sheet) throw new UnrecognizedError(`${name} has only empty sheets.`);
  return sheet;
}

/** One sheet's tests, or those of a sheet named for the observed values with one named for the null. */
export function workbookParts(all: readonly Sheet[], input: Input): Parts {
  const read = (sheet: Sheet, as: Input): Parts =>
    tableParts(new GridTable(as.name, FORMAT, gridOfSheet(sheet.cells)), as);
  const sheets = all.filter((sheet) => sheet.cells.size > 0);
  const observed = sheets.filter(({ name }) => rankOf(name) > 1 || /^results?$/i.test(name));
  const nulls = sheets.filter(({ name }) => roleOf(name) === 'null');
  if (input.options.sheet !== undefined || observed.length !== 1 || nulls.length !== 1)
    return read(chooseSheet(sheets, input), input);
  if (input.role) return read((input.role === 'null' ? nulls : observed)[0], input);
  const readAs = ([sheet]: readonly Sheet[], role: Input['role']): NamedParts => {
    const name = `${input.name} (${sheet.name})`;
    return { ...read(sheet, { ...input, name, role }), file: name };
  };
  return joinParts(readAs(observed, 'observed'), [readAs(nulls, 'null')]);
}
