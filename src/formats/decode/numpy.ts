import { InputError } from '../errors';
import { BinaryCursor, cutShort } from '../io/binary-cursor';
import type { ByteSource } from '../io/byte-source';
import { decodeText, fromCodePoints } from '../io/encoding';
import type { FileSet } from '../io/file-set';
import { checkExpandedSize, openMember, type ZipMember } from '../io/zip';
import { assertWithin, Budget, LIMITS } from '../limits';
import { NPY_MAGIC, SAVEZ_ADVICE } from './signatures';
import { bytesPerNumber, isNumberType } from './stored-numbers';
import { type Cells, countOfShape, type Entry, type List, type Value } from './tree/value';

interface Header {
  /** Absent for an array of records, whose description is a list. */
  readonly descr?: string;
  readonly shape: readonly number[];
  readonly columnMajor: boolean;
}

/** The header of numpy.lib.format: a Python dictionary with three keys. */
function readHeader(cursor: BinaryCursor): Header {
  if (cursor.bytes(NPY_MAGIC.length).toString('latin1') !== NPY_MAGIC)
    throw cursor.damaged('an array does not start as a .npy does');
  const [major] = cursor.bytes(2);
  if (major < 1 || major > 3)
    throw new InputError(`${cursor.source.name} is in version ${major} of the .npy format; 1 to 3 can be read.`);
  const length = major === 1 ? cursor.uint16() : cursor.uint32();
  assertWithin(cursor.source.name, length, LIMITS.textBytes, 'bytes in an array header');
  const text = cursor.bytes(length).toString();
  const order = /['"]fortran_order['"]\s*:\s*(True|False)/.exec(text);
  const sizes = /['"]shape['"]\s*:\s*\(([\d\s,L]{0,1000})\)/.exec(text)?.[1].replaceAll('L', '').split(',');
  const shape = sizes?.filter((size) => size.trim()).map(Number);
  if (!order || !shape?.every(Number.isInteger)) throw cursor.damaged('an array header cannot be read');
  for (const size of shape) assertWithin(cursor.source.name, size, LIMITS.dimension, 'values along one dimension');
  return {
    descr: /['"]descr['"]\s*:\s*['"]([^'"]{0,40})['"]/.exec(text)?.[1],
    shape,
    columnMajor: order[1] === 'True',
  };
}

const TEXT_OVERHEAD_BYTES = 32;

function readWords(cursor: BinaryCursor, count: number, width: number, unicode: boolean): Cells {
  assertWithin(cursor.source.name, width, LIMITS.textBytes, 'bytes in one text');
  const readWord = (): string =>
    unicode ? fromCodePoints(Array.from({ length: width }, () => cursor.uint32())) : decodeText(cursor.bytes(width));
  return { kind: 'cells', cells: Array.from({ length: count }, () => readWord().split('\0', 1)[0]) };
}

/** The array at the cursor, which must not reach past `end`. Its numbers are left in the source. */
export function readNpyArray(cursor: BinaryCursor, end: number, budget: Budget): Value {
  const { source } = cursor;
  cursor.littleEndian = true;
  const { descr = 'records', shape, columnMajor } = readHeader(cursor);
  const [, byteOrder, letter, digits] = /^([<>|=]?)([A-Za-z])(\d*)$/.exec(descr) ?? [];
  if (letter === 'O')
    return { kind: 'unreadable', reason: `holds pickled Python objects, which are never loaded. ${SAVEZ_ADVICE}` };
  cursor.littleEndian = byteOrder !== '>';
  const count = countOfShape(shape);
  const checkRoom = (itemBytes: number): void => {
    if (cursor.position + count * itemBytes > end) throw cutShort(source.name);
  };
  if ((letter === 'U' || letter === 'S') && Number(digits) > 0) {
    checkRoom(Number(digits) * (letter === 'U' ? 4 : 1));
    budget.hold(count, TEXT_OVERHEAD_BYTES + Number(digits));
    return readWords(cursor, count, Number(digits), letter === 'U');
  }
  const type = letter === 'b' ? 'u1' : `${letter}${digits}`;
  if (!isNumberType(type))
    return { kind: 'unreadable', reason: `holds values of type ${descr}, not plain numbers. ${SAVEZ_ADVICE}` };
  checkRoom(bytesPerNumber(type));
  const run = { source, offset: cursor.skip(count * bytesPerNumber(type)), type, littleEndian: cursor.littleEndian };
  return { kind: 'numbers', shape, columnMajor, logical: letter === 'b', run };
}

/** A .npy holds one array, or several where np.save was called again on the open file. */
export function readNpy(source: ByteSource): Value {
  const cursor = new BinaryCursor(source, true);
  const budget = new Budget(source.name);
  const arrays: Value[] = [];
  do {
    arrays.push(readNpyArray(cursor, source.size, budget));
    assertWithin(source.name, arrays.length, LIMITS.members, 'arrays');
  } while (cursor.remaining > 0 && arrays.at(-1)?.kind !== 'unreadable');
  return arrays.length === 1
    ? arrays[0]
    : { kind: 'list', entries: arrays.map((value, index) => ({ name: `arr_${index}`, value })) };
}

/** The arrays of a .npz, given the members of its zip that are .npy files. */
export async function readNpz(source: ByteSource, members: readonly ZipMember[], files: FileSet): Promise<List> {
  checkExpandedSize(source.name, members, LIMITS.expandedBytes);
  const budget = new Budget(source.name);
  const entries: Entry[] = [];
  for (const member of members) {
    const data = await openMember(source, member, files);
    const value = readNpyArray(new BinaryCursor(data.source, true, data.offset), data.offset + member.size, budget);
    entries.push({ name: member.name.slice(0, -'.npy'.length), value });
  }
  return { kind: 'list', entries };
}
