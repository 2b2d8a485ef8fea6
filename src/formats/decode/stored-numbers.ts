import type { ByteSource } from '../io/byte-source';
import type { FileSet } from '../io/file-set';
import { Spool } from '../io/spool';

/** NumPy's type codes, and R's integer, whose least value means NA. */
export type NumberType = 'f2' | 'f4' | 'f8' | 'i1' | 'i2' | 'i4' | 'i8' | 'u1' | 'u2' | 'u4' | 'u8' | 'r4';

/** Numbers that lie one after another in a source, and stay there until they are asked for. */
export interface NumberRun {
  readonly source: ByteSource;
  readonly offset: number;
  readonly type: NumberType;
  readonly littleEndian: boolean;
}

const R_MISSING_INTEGER = -(2 ** 31);
const CHUNK_BYTES = 2 ** 20;

function halfToDouble(bits: number): number {
  const sign = bits & 0x8000 ? -1 : 1;
  const exponent = (bits >> 10) & 0x1f;
  const fraction = bits & 0x3ff;
  if (exponent === 0x1f) return fraction ? NaN : sign * Infinity;
  return exponent ? sign * (1024 + fraction) * 2 ** (exponent - 25) : sign * fraction * 2 ** -24;
}

const GETTERS: Readonly<Record<NumberType, (view: DataView, at: number, littleEndian: boolean) => number>> = {
  f2: (view, at, little) => halfToDouble(view.getUint16(at, little)),
  f4: (view, at, little) => view.getFloat32(at, little),
  f8: (view, at, little) => view.getFloat64(at, little),
  i1: (view, at) => view.getInt8(at),
  i2: (view, at, little) => view.getInt16(at, little),
  i4: (view, at, little) => view.getInt32(at, little),
  i8: (view, at, little) => Number(view.getBigInt64(at, little)),
  u1: (view, at) => view.getUint8(at),
  u2: (view, at, little) => view.getUint16(at, little),
  u4: (view, at, little) => view.getUint32(at, little),
  u8: (view, at, little) => Number(view.getBigUint64(at, little)),
  r4: (view, at, little) => (view.getInt32(at, little) === R_MISSING_INTEGER ? NaN : view.getInt32(at, little)),
};

export const isNumberType = (code: string): code is NumberType => Object.hasOwn(GETTERS, code);

export const bytesPerNumber = (type: NumberType): number => Number(type[1]);

/** Reading is synchronous, so one buffer serves every caller in a thread. */
const chunk = new DataView(new ArrayBuffer(CHUNK_BYTES));

/** Fills `target` with the run's numbers from index `from` on. */
export function readRun({ source, offset, type, littleEndian }: NumberRun, from: number, target: Float64Array): void {
  const size = bytesPerNumber(type);
  if (type === 'f8') {
    const bytes = Buffer.from(target.buffer, target.byteOffset, target.byteLength);
    source.read(offset + from * size, bytes);
    if (!littleEndian) bytes.swap64();
    return;
  }
  const get = GETTERS[type];
  for (let done = 0; done < target.length; done += CHUNK_BYTES / size) {
    const count = Math.min(target.length - done, CHUNK_BYTES / size);
    source.read(offset + (from + done) * size, new Uint8Array(chunk.buffer, 0, count * size));
    for (let index = 0; index < count; index++) target[done + index] = get(chunk, index * size, littleEndian);
  }
}

export function loadRun(run: NumberRun, count: number): Float64Array {
  const values = new Float64Array(count);
  readRun(run, 0, values);
  return values;
}

const CHUNK_VALUES = 2 ** 14;

/** Stores decoded numbers outside the heap, so that they can be read like those of any binary file after `finish`. */
export class NumberWriter {
  /** How many numbers were added so far. */
  count = 0;
  private readonly spool: Spool;
  private readonly chunk = new Float64Array(CHUNK_VALUES);
  private filled = 0;

  constructor(fileName: string, files: FileSet) {
    this.spool = new Spool(fileName, files);
  }

  add(value: number): void {
    this.chunk[this.filled++] = value;
    this.count++;
    if (this.filled === CHUNK_VALUES) this.flush();
  }

  /** The numbers from the one that was added at `count` = `start`. */
  runFrom(start: number): NumberRun {
    return { source: this.spool, offset: start * Float64Array.BYTES_PER_ELEMENT, type: 'f8', littleEndian: true };
  }

  finish(): void {
    this.flush();
    this.spool.finish();
  }

  private flush(): void {
    this.spool.write(new Uint8Array(this.chunk.buffer, 0, this.filled * Float64Array.BYTES_PER_ELEMENT));
    this.filled = 0;
  }
}
