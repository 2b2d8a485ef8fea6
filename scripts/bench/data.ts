import fs from 'node:fs';
import { createRandom } from '../../src/engine/random';

export type Layout = 'rows.csv' | 'columns.csv' | 'rows.npy' | 'columns.npy';

export interface StudySize {
  readonly tests: number;
  readonly permutations: number;
}

/** Every null is a stretch of one pool of normal draws, so that gigabytes are written in seconds. */
const POOL_SIZE = 2 ** 21;
/** Odd, so that no two tests start at the same place in the pool. */
const STRIDE = 7919;

const random = createRandom(1);
const POOL = new Float64Array(POOL_SIZE).map(() => Math.round(random.normal() * 1e6) / 1e6);
const POOL_TEXT = Array.from(POOL, String);

const poolIndex = (test: number, permutation: number): number => (test * STRIDE + permutation) % POOL_SIZE;

/** Far enough out that every test needs a fit. */
const observedOf = (test: number): number => 4 + ((test * 37) % 400) / 100;

const range = <T>(length: number, value: (index: number) => T): T[] =>
  Array.from({ length }, (_, index) => value(index));

function* textLines(inRows: boolean, { tests, permutations }: StudySize): Generator<string> {
  if (inRows) {
    yield `test,observed,${range(permutations, (b) => `perm_${b + 1}`).join()}\n`;
    for (let t = 0; t < tests; t++)
      yield `t${t + 1},${observedOf(t)},${range(permutations, (b) => POOL_TEXT[poolIndex(t, b)]).join()}\n`;
    return;
  }
  yield `"",${range(tests, (t) => `t${t + 1}`).join()}\nobserved,${range(tests, observedOf).join()}\n`;
  for (let b = 0; b < permutations; b++) yield `${b + 1},${range(tests, (t) => POOL_TEXT[poolIndex(t, b)]).join()}\n`;
}

function* npyParts(shape: readonly number[], value: (row: number, column: number) => number): Generator<Uint8Array> {
  const header = `${`{'descr': '<f8', 'fortran_order': False, 'shape': (${shape.join(', ')},), }`.padEnd(117)}\n`;
  yield Buffer.from(`\x93NUMPY\x01\x00${String.fromCharCode(header.length)}\x00${header}`, 'latin1');
  const line = new Float64Array(shape[1] ?? 1);
  for (let row = 0; row < shape[0]; row++) {
    for (let column = 0; column < line.length; column++) line[column] = value(row, column);
    yield new Uint8Array(line.buffer);
  }
}

function write(file: string, parts: Iterable<string | Uint8Array>): void {
  const descriptor = fs.openSync(file, 'w');
  for (const part of parts) fs.writeFileSync(descriptor, part);
  fs.closeSync(descriptor);
}

/** Writes a study into a folder, and returns the arguments that name it on the command line. */
export function writeStudy(folder: string, layout: Layout, size: StudySize): string[] {
  const file = `${folder}/${size.tests}x${size.permutations}-${layout}`;
  const inRows = layout.startsWith('rows');
  if (layout.endsWith('.csv')) {
    write(file, textLines(inRows, size));
    return [file];
  }
  const shape = inRows ? [size.tests, size.permutations] : [size.permutations, size.tests];
  write(
    file,
    npyParts(shape, (row, column) => POOL[inRows ? poolIndex(row, column) : poolIndex(column, row)]),
  );
  write(`${folder}/observed.npy`, npyParts([size.tests], observedOf));
  return [file, '--observed', `${folder}/observed.npy`];
}
