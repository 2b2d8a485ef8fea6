import type { ByteSource } from '../../byte-source';
import { InputError } from '../../errors';
import { assertWithin } from '../../limits';
import { Budget, OBJECT_LIMITS } from '../../objects/budget';
import { bytesPerNumber, isNumberType } from '../../objects/stored-numbers';
import { type Cells, product, type Value } from '../../objects/value';
import { Cursor, cutShort } from '../cursor';
import { decodeText, fromCodePoints } from '../decode-text';
import { NPY_MAGIC, SAVEZ_ADVICE } from '../signatures';

interface Header {
  /** Absent for an array of records, whose description is a list. */
  readonly descr?: string;
  readonly shape: readonly number[];
  readonly columnMajor: boolean;
}

/** The header of numpy.lib.format: a Python dictionary with three keys. */
function readHeader(cursor: Cursor): Header {
  if (cursor.bytes(NPY_MAGIC.length).toString('latin1') !== NPY_MAGIC)
    throw cursor.damaged('an array does not start as a .npy does');
  const [major] = cursor.bytes(2);
  if (major < 1 || major > 3)
    throw new InputError(`${cursor.source.name} is in version ${major} of the .npy format; 1 to 3 can be read.`);
  const length = major === 1 ? cursor.uint16() : cursor.uint32();
  assertWithin(cursor.source.name, length, OBJECT_LIMITS.textBytes, 'bytes in an array header');
  const text = cursor.bytes(length).toString();
  const order = /['"]fortran_order['"]\s*:\s*(True|False)/.exec(text);
  const sizes = /['"]shape['"]\s*:\s*\(([\d\s,L]{0,1000})\)/.exec(text)?.[1].replaceAll('L', '').split(',');
  const shape = sizes?.filter((size) => size.trim()).map(Number);
  if (!order || !shape?.every(Number.isInteger)) throw cursor.damaged('an array header cannot be read');
  for (const size of shape)
    assertWithin(cursor.source.name, size, OBJECT_LIMITS.dimension, 'values along one dimension');
  return {
    descr: /['"]descr['"]\s*:\s*['"]([^'"]{0,40})['"]/.exec(text)?.[1],
    shape,
    columnMajor: order[1] === 'True',
  };
}

function readWords(cursor: Cursor, count: number, width: number, unicode: boolean): Cells {
  assertWithin(cursor.source.name, width, OBJECT_LIMITS.textBytes, 'bytes in one text');
  const readWord = (): string =>
    unicode ? fromCodePoints(Array.from({ length: width }, () => cursor.uint32())) : decodeText(cursor.bytes(width));
  return { kind: 'cells', cells: Array.from({ length: count }, () => readWord().split('\0', 1)[0]) };
}

/** The array at the cursor, which must not reach past `end`. Its numbers are left in the source. */
export function readArray(cursor: Cursor, end: number, budget: Budget): Value {
  const { source } = cursor;
  cursor.littleEndian = true;
  const { descr = 'records', shape, columnMajor } = readHeader(cursor);
  const [, byteOrder, letter, digits] = /^([<>|=]?)([A-Za-z])(\d*)$/.exec(descr) ?? [];
  if (letter === 'O')
    return { kind: 'unreadable', reason: `holds pickled Python objects, which are never loaded. ${SAVEZ_ADVICE}` };
  cursor.littleEndian = byteOrder !== '>';
  const count = product(shape);
  const checkRoom = (itemBytes: number): void => {
    if (cursor.position + count * itemBytes > end) throw cutShort(source.name);
  };
  if ((letter === 'U' || letter === 'S') && Number(digits) > 0) {
    checkRoom(Number(digits) * (letter === 'U' ? 4 : 1));
    budget.hold(count);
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
  const cursor = new Cursor(source, true);
  const budget = new Budget(source.name);
  const arrays: Value[] = [];
  do {
    arrays.push(readArray(cursor, source.size, budget));
    assertWithin(source.name, arrays.length, OBJECT_LIMITS.members, 'arrays');
  } while (cursor.remaining > 0 && arrays.at(-1)?.kind !== 'unreadable');
  return arrays.length === 1
    ? arrays[0]
    : { kind: 'list', entries: arrays.map((value, index) => ({ name: `arr_${index}`, value })) };
}
