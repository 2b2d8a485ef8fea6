import type { BinaryCursor } from '../../io/binary-cursor';
import { assertWithin, LIMITS } from '../../limits';
import { bytesPerNumber, loadRun, type NumberRun, type NumberType } from '../stored-numbers';

export const MATRIX = 14;
export const COMPRESSED = 15;
export const UTF8 = 16;

const NUMBER_TYPES: Readonly<Partial<Record<number, NumberType>>> = {
  1: 'i1',
  2: 'u1',
  3: 'i2',
  4: 'u2',
  5: 'i4',
  6: 'u4',
  7: 'f4',
  9: 'f8',
  12: 'i8',
  13: 'u8',
  [UTF8]: 'u1',
  17: 'u2',
  18: 'u4',
};

export interface Element {
  readonly type: number;
  readonly offset: number;
  readonly size: number;
}

/** Reads an element's tag, and moves past its data and their padding. */
export function readElement(cursor: BinaryCursor): Element {
  const word = cursor.uint32();
  // Up to four bytes of data share eight bytes with a short tag.
  const shortSize = word >>> 16;
  if (shortSize > 4) throw cursor.damaged('an element has an impossible tag');
  if (shortSize > 0) return { type: word & 0xffff, size: shortSize, offset: cursor.skip(4) };
  const size = cursor.uint32();
  const offset = cursor.skip(size);
  if (word !== COMPRESSED) cursor.skip(Math.min(cursor.remaining, -size & 7));
  return { type: word, size, offset };
}

/** MATLAB stores numbers in the narrowest type that holds them, whatever the array's class. */
export function runOf(cursor: BinaryCursor, element: Element): { run: NumberRun; count: number } {
  const type = NUMBER_TYPES[element.type];
  if (!type) throw cursor.damaged(`an element has the unknown type ${element.type}`);
  const run = { source: cursor.source, offset: element.offset, type, littleEndian: cursor.littleEndian };
  return { run, count: Math.floor(element.size / bytesPerNumber(type)) };
}

/** The contents of an element that holds a name, dimensions or text. */
export function loadElement(cursor: BinaryCursor, element: Element = readElement(cursor)): Float64Array {
  assertWithin(cursor.source.name, element.size, LIMITS.textBytes, 'bytes in one text');
  const { run, count } = runOf(cursor, element);
  return loadRun(run, count);
}
