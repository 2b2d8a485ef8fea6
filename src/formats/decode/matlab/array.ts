import type { BinaryCursor } from '../../io/binary-cursor';
import { decodeText, fromCodePoints } from '../../io/encoding';
import { assertWithin, type Budget, LIMITS } from '../../limits';
import { type Cells, countOfShape, type Entry, type List, SKIPPED, type Value } from '../tree/value';
import { loadElement, MATRIX, readElement, runOf, UTF8 } from './element';

const CLASS = { cell: 1, struct: 2, object: 3, char: 4, sparse: 5, double: 6, uint64: 15, opaque: 17 } as const;
const COMPLEX = 0x800;
const LOGICAL = 0x200;
const TAG_BYTES = 8;
const MOST_DIMENSIONS = 32;

const OPAQUE: Value = {
  kind: 'unreadable',
  reason:
    'is a MATLAB table, string or other object, whose format is not published. Convert it with table2array or cellstr before saving.',
};

const textOf = (codes: Float64Array): string => decodeText(Buffer.from(Uint8Array.from(codes).buffer));
const nameOf = (codes: Float64Array): string => textOf(codes).split('\0', 1)[0];

/** A char matrix holds one text a row, padded with spaces and stored column by column. */
function readChars(cursor: BinaryCursor, rows: number, budget: Budget): Cells {
  const element = readElement(cursor);
  const codes = loadElement(cursor, element);
  const characters = element.type === UTF8 ? [...textOf(codes)] : [...codes].map((code) => fromCodePoints([code]));
  if (characters.length === 0) return { kind: 'cells', cells: [''] };
  if (rows < 1 || rows > characters.length) throw cursor.damaged('a text has impossible dimensions');
  budget.hold(rows);
  const cells = new Array<string>(rows).fill('');
  characters.forEach((character, index) => (cells[index % cells.length] += character));
  return { kind: 'cells', cells: cells.map((cell) => cell.trimEnd()) };
}

function readStruct(cursor: BinaryCursor, count: number, budget: Budget): List {
  const [width] = loadElement(cursor);
  const packed = loadElement(cursor);
  const fieldCount = width >= 1 ? Math.floor(packed.length / width) : 0;
  if (fieldCount === 0) return { kind: 'list', entries: [] };
  cursor.position = cursor.skip(TAG_BYTES * count * fieldCount);
  budget.hold(count + fieldCount);
  const names = Array.from({ length: fieldCount }, (_, field) =>
    nameOf(packed.subarray(field * width, (field + 1) * width)),
  );
  const readOne = (): List => ({
    kind: 'list',
    entries: names.map((name) => ({ name, value: readArray(cursor, budget).value })),
  });
  return count === 1
    ? readOne()
    : { kind: 'list', entries: Array.from({ length: count }, () => ({ name: '', value: readOne() })) };
}

function readNumbers(cursor: BinaryCursor, flags: number, shape: number[]): Value {
  if (flags & COMPLEX)
    return { kind: 'unreadable', reason: 'holds complex numbers. Save its real part or its magnitude.' };
  const { run, count } = runOf(cursor, readElement(cursor));
  if (count !== countOfShape(shape)) throw cursor.damaged(`an array of ${shape.join(' × ')} holds ${count} numbers`);
  return { kind: 'numbers', shape, run, columnMajor: true, logical: (flags & LOGICAL) !== 0 };
}

function readContents(cursor: BinaryCursor, flags: number, shape: number[], budget: Budget): Value {
  const kind = flags & 0xff;
  const count = countOfShape(shape);
  if (kind >= CLASS.double && kind <= CLASS.uint64) return readNumbers(cursor, flags, shape);
  switch (kind) {
    case CLASS.char:
      return readChars(cursor, shape[0], budget);
    case CLASS.cell:
      assertWithin(cursor.source.name, count, LIMITS.heldValues, 'elements in one cell array');
      cursor.position = cursor.skip(TAG_BYTES * count);
      return { kind: 'list', entries: Array.from({ length: count }, () => readArray(cursor, budget)) };
    case CLASS.object:
    case CLASS.struct:
      if (kind === CLASS.object) readElement(cursor);
      return readStruct(cursor, count, budget);
    case CLASS.sparse:
      return { kind: 'unreadable', reason: 'is a sparse matrix. Convert it with full before saving.' };
    default:
      return SKIPPED;
  }
}

function readNamed(cursor: BinaryCursor, budget: Budget): Entry {
  const [flags] = loadElement(cursor);
  if ((flags & 0xff) === CLASS.opaque) return { name: nameOf(loadElement(cursor)), value: OPAQUE };
  const shape = loadElement(cursor);
  if (
    shape.length < 2 ||
    shape.length > MOST_DIMENSIONS ||
    !shape.every((size) => Number.isInteger(size) && size >= 0)
  ) {
    throw cursor.damaged('an array has impossible dimensions');
  }
  return { name: nameOf(loadElement(cursor)), value: readContents(cursor, flags, [...shape], budget) };
}

/** The array at the cursor, which ends up just past it. */
export function readArray(cursor: BinaryCursor, budget: Budget): Entry {
  const element = readElement(cursor);
  if (element.type !== MATRIX) throw cursor.damaged(`an element of type ${element.type} stands where an array belongs`);
  budget.hold(1);
  if (element.size === 0) return { name: '', value: SKIPPED };
  const end = cursor.position;
  cursor.position = element.offset;
  const entry = budget.nested(() => readNamed(cursor, budget));
  if (cursor.position > end) throw cursor.damaged('an array is larger than it declares');
  cursor.position = end;
  return entry;
}
