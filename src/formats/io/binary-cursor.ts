import { IncompleteError, InputError } from '../errors';
import { type ByteSource, readBytes } from './byte-source';

const WINDOW_BYTES = 2 ** 14;

export const cutShort = (name: string): IncompleteError =>
  new IncompleteError(`${name} ends before its data do: it is cut short, or still being written.`);

export const damaged = (name: string, cause: string): InputError => new InputError(`${name} is damaged: ${cause}.`);

/** Reads a binary source front to back. Every length is checked against what is left before anything is allocated. */
export class BinaryCursor {
  private readonly window = new DataView(new ArrayBuffer(WINDOW_BYTES));
  private windowStart = 0;
  private windowEnd = 0;

  constructor(
    readonly source: ByteSource,
    public littleEndian: boolean,
    public position = 0,
  ) {}

  get remaining(): number {
    return this.source.size - this.position;
  }

  /** Passes over `length` bytes and returns where they start. */
  skip(length: number): number {
    if (!(length >= 0)) throw this.damaged('a length is negative');
    if (length > this.remaining) throw cutShort(this.source.name);
    this.position += length;
    return this.position - length;
  }

  bytes(length: number): Buffer {
    if (length > WINDOW_BYTES) return Buffer.from(readBytes(this.source, this.skip(length), length).buffer);
    return Buffer.from(new Uint8Array(this.window.buffer, this.take(length), length));
  }

  uint16(): number {
    return this.window.getUint16(this.take(2), this.littleEndian);
  }

  uint32(): number {
    return this.window.getUint32(this.take(4), this.littleEndian);
  }

  int32(): number {
    return this.uint32() | 0;
  }

  uint64(): number {
    return Number(this.window.getBigUint64(this.take(8), this.littleEndian));
  }

  damaged(cause: string): InputError {
    return damaged(this.source.name, `${cause}, near byte ${this.position}`);
  }

  private take(length: number): number {
    const start = this.skip(length);
    if (start < this.windowStart || this.position > this.windowEnd) {
      this.windowStart = start;
      this.windowEnd = start + this.source.read(start, new Uint8Array(this.window.buffer));
    }
    return start - this.windowStart;
  }
}
