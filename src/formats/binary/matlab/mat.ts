import type { ByteSource } from '../../byte-source';
import { InputError } from '../../errors';
import type { FileSet } from '../../file-set';
import { assertWithin } from '../../limits';
import { Budget, OBJECT_LIMITS } from '../../objects/budget';
import type { Entry, List } from '../../objects/value';
import { Cursor } from '../cursor';
import { expand, sliceOf } from '../expand';
import { MATLAB_ADVICE } from '../signatures';
import { Spool } from '../spool';
import { readArray } from './array';
import { COMPRESSED, readElement } from './element';

const VERSION_OFFSET = 124;
const LEVEL_5 = 0x0100;

function readHeader(source: ByteSource): Cursor {
  const cursor = new Cursor(source, true, VERSION_OFFSET);
  const tail = cursor.bytes(4);
  const mark = tail.toString('latin1', 2);
  if (mark !== 'IM' && mark !== 'MI') throw cursor.damaged('its header has no byte-order mark');
  cursor.littleEndian = mark === 'IM';
  if ((cursor.littleEndian ? tail.readUInt16LE() : tail.readUInt16BE()) !== LEVEL_5) {
    throw new InputError(`${source.name} is a MATLAB 7.3 (HDF5) file, which cannot be read. ${MATLAB_ADVICE}`);
  }
  return cursor;
}

/** The variables of a Level 5 MAT-file, as MathWorks' "MAT-File Format" describes it. */
export async function readMat(source: ByteSource, files: FileSet): Promise<List> {
  const cursor = readHeader(source);
  const expanded = new Spool(source.name, files);
  const variables: { source: ByteSource; offset: number }[] = [];
  while (cursor.remaining > 0) {
    const offset = cursor.position;
    const element = readElement(cursor);
    const compressed = element.type === COMPRESSED;
    variables.push(compressed ? { source: expanded, offset: expanded.size } : { source, offset });
    assertWithin(source.name, variables.length, OBJECT_LIMITS.members, 'variables');
    if (compressed)
      await expand(sliceOf(source, element.offset, element.size), 'zlib', (bytes) => expanded.write(bytes));
  }
  expanded.finish();
  const budget = new Budget(source.name);
  const entries = variables.map((variable): Entry =>
    readArray(new Cursor(variable.source, cursor.littleEndian, variable.offset), budget),
  );
  // The nameless variable is MATLAB's private store for tables, strings and other objects.
  return { kind: 'list', entries: entries.filter((entry) => entry.name) };
}
