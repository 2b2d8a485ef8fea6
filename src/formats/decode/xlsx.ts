import { zipSync } from 'fflate';
import readExcelFile from 'read-excel-file/universal';
import { damaged } from '../io/binary-cursor';
import { readBytes } from '../io/byte-source';
import { describeSystemError } from '../io/system-error';
import { checkExpandedSize, openMember, type ZipMember } from '../io/zip';
import { assertWithin, LIMITS } from '../limits';
import type { Input } from './input';
import type { Cell } from './tree/value';

export interface Sheet {
  readonly name: string;
  readonly rows: readonly (readonly Cell[])[];
}

const ADDRESS = /<(?:\w+:)?(?:c|row)\s[^<>]{0,400}?\br\s*=\s*["']([^"'\d]*)([^"']*)["']/g;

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
  assertWithin(file, rows * columns, LIMITS.sheetCells, 'cells in one sheet');
}

/** The library trusts the sizes that a zip declares, so it is given a copy of which we have expanded and checked every part. */
async function checkedCopy({ source, files, name }: Input, members: readonly ZipMember[]): Promise<ArrayBuffer> {
  const parts = members.filter((member) => /^xl\/.*\.xml(\.rels)?$/.test(member.name));
  checkExpandedSize(name, parts, LIMITS.workbookBytes);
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

export async function readSheets(input: Input, members: readonly ZipMember[]): Promise<Sheet[]> {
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
