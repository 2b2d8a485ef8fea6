import { InputError } from '../../errors';
import { BinaryCursor } from '../../io/binary-cursor';
import type { ByteSource } from '../../io/byte-source';
import { expand, sliceOf } from '../../io/expand';
import type { FileSet } from '../../io/file-set';
import { Spool } from '../../io/spool';
import { assertWithin, Budget, LIMITS } from '../../limits';
import { MATLAB_ADVICE } from '../signatures';
import type { Entry, List } from '../tree/value';
import { readArray } from './array';
import { COMPRESSED, readElement } from './element';

const VERSION_OFFSET = 124;
const LEVEL_5 = 0x0100;

function readHeader(source: ByteSource): BinaryCursor {
  const cursor = new BinaryCursor(source, true, VERSION_OFFSET);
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
    assertWithin(source.name, variables.length, LIMITS.members, 'variables');
    if (compressed)
      await expand(sliceOf(source, element.offset, element.size), 'zlib', (bytes) => expanded.write(bytes));
  }
  expanded.finish();
  const budget = new Budget(source.name);
  const entries = variables.map((variable): Entry =>
    readArray(new BinaryCursor(variable.source, cursor.littleEndian, variable.offset), budget),
  );
  // The nameless variable is MATLAB's private store for tables, strings and other objects.
  return { kind: 'list', entries: entries.filter((entry) => entry.name) };
}
