import { zipSync } from 'fflate';
import readExcelFile from 'read-excel-file/universal';
import { readBytes } from '../byte-source';
import { InputError, UnrecognizedError } from '../errors';
import { halvesOf, joinHalves, type Side } from '../layouts/companion';
import type { Content, Input } from '../layouts/reader';
import { readTable } from '../layouts/table-layout';
import { assertWithin } from '../limits';
import { OBJECT_LIMITS } from '../objects/budget';
import { type Candidate, previewOf, sole } from '../objects/choose';
import { rankOf, roleOf } from '../objects/roles';
import type { Cell } from '../objects/value';
import { numberIn } from '../objects/vector';
import { describeSystemError } from '../system-error';
import { gridTable } from '../text/grid-table';
import { damaged } from './cursor';
import { checkExpandedSize, openMember, type ZipMember } from './zip';

interface Sheet {
  readonly name: string;
  readonly rows: readonly (readonly Cell[])[];
}

const FORMAT = 'Excel .xlsx';
const ADDRESS = /<(?:\w+:)?(?:c|row)\s[^<>]{0,400}?\br\s*=\s*["']([^"'\d]*)([^"']*)["']/g;
const HEAD_ROWS = 30;
const FEWEST_NUMBERS = 20;

/** The library fills the rectangle up to the farthest cell, so one address could claim all the memory. */
function checkArea(file: string, xml: Uint8Array): void {
  let [rows, columns] = [0, 1];
  for (const [, letters, digits] of Buffer.from(xml.buffer).toString('latin1').matchAll(ADDRESS)) {
    if (!/^[A-Z]{0,3}$/.test(letters) || !/^\d+$/.test(digits)) throw damaged(file, 'a cell has an impossible address');
    rows = Math.max(rows, Number(digits));
    columns = Math.max(
      columns,
      [...letters].reduce((column, letter) => 26 * column + parseInt(letter, 36) - 9, 0),
    );
  }
  assertWithin(file, rows * columns, OBJECT_LIMITS.sheetCells, 'cells in one sheet');
}

/** The library trusts the sizes that a zip declares, so it is given a copy of which we have expanded and checked every part. */
async function checkedCopy({ source, files, name }: Input, members: readonly ZipMember[]): Promise<ArrayBuffer> {
  const parts = members.filter((member) => /^xl\/.*\.xml(\.rels)?$/.test(member.name));
  checkExpandedSize(name, parts, OBJECT_LIMITS.workbookBytes);
  const contents: Record<string, Uint8Array> = {};
  for (const part of parts) {
    const data = await openMember(source, part, files);
    contents[part.name] = readBytes(data.source, data.offset, part.size);
    if (part.name.includes('sheet')) checkArea(name, contents[part.name]);
  }
  return zipSync(contents, { level: 0 }).buffer;
}

function toCell(cell: unknown): Cell {
  if (cell instanceof Date) return cell.toJSON()?.replace('T00:00:00.000Z', '') ?? null;
  if (typeof cell === 'boolean') return String(cell).toUpperCase();
  return typeof cell === 'string' || typeof cell === 'number' ? cell : null;
}

async function readSheets(input: Input, members: readonly ZipMember[]): Promise<Sheet[]> {
  const copy = await checkedCopy(input, members);
  try {
    return (await readExcelFile(copy)).map(({ sheet, data }) => ({
      name: sheet,
      rows: data.map((row) => row.map(toCell)),
    }));
  } catch (error) {
    throw damaged(input.name, describeSystemError(error));
  }
}

const filledRows = ({ rows }: Sheet): (readonly Cell[])[] => rows.filter((row) => row.some((cell) => cell !== null));

/** Tells a sheet of results from one of notes. */
function mayHoldTests(sheet: Sheet): boolean {
  const head = filledRows(sheet).slice(0, HEAD_ROWS).flat();
  const numbers = head.filter((cell) => Number.isFinite(numberIn(cell))).length;
  const isTelling = (cell: Cell): boolean => typeof cell === 'string' && (roleOf(cell) === 'p' || rankOf(cell) > 1);
  return numbers >= FEWEST_NUMBERS || (numbers > 0 && head.some(isTelling));
}

function describeSheet(sheet: Sheet): Candidate {
  const rows = filledRows(sheet);
  const first = rows.find((row) => row.filter((cell) => cell !== null).length > 1) ?? rows[0];
  return { name: sheet.name, detail: `${rows.length} × ${first.length}`, preview: previewOf(first) };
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

/** A sheet that is named for one half of the study. */
async function readHalf(sheet: Sheet, input: Input, role: Input['role']): Promise<Side> {
  const name = `${input.name} (${sheet.name})`;
  const found = await readTable(gridTable({ ...input, name }, FORMAT, sheet.rows), { ...input, role });
  return { file: name, halves: 'halves' in found ? found.halves : halvesOf(found.dataset, name) };
}

export async function readWorkbook(input: Input, members: readonly ZipMember[]): Promise<Content> {
  const sheets = (await readSheets(input, members)).filter((sheet) => filledRows(sheet).length > 0);
  const observed = sheets.filter(({ name }) => rankOf(name) > 1 || /^results?$/i.test(name));
  const nulls = sheets.filter(({ name }) => roleOf(name) === 'null');
  if (input.options.sheet !== undefined || observed.length !== 1 || nulls.length !== 1) {
    return { table: gridTable(input, FORMAT, chooseSheet(sheets, input).rows) };
  }
  if (input.role) return { table: gridTable(input, FORMAT, (input.role === 'null' ? nulls : observed)[0].rows) };
  return {
    halves: joinHalves(await readHalf(observed[0], input, 'observed'), await readHalf(nulls[0], input, 'null'), FORMAT),
  };
}
