import type { ByteSource } from '../../io/byte-source';

/** The number scanner reads four bytes at a time. */
const PADDING = 8;

/** A reusable view of part of a source. Zero bytes follow what is loaded. */
export class ByteWindow {
  bytes = Buffer.alloc(PADDING);
  view = new DataView(this.bytes.buffer, this.bytes.byteOffset, PADDING);
  /** The source's bytes `start` ≤ position < `end` are loaded. */
  start = 0;
  end = 0;

  constructor(private readonly source: ByteSource) {}

  /** Makes `length` bytes available, reading `readAhead` bytes if it must read at all, and returns their offset in `bytes`. */
  load(position: number, length: number, readAhead: number = length): number {
    if (position < this.start || Math.min(position + length, this.source.size) > this.end) {
      const wanted = Math.max(0, Math.min(Math.max(length, readAhead), this.source.size - position));
      if (wanted + PADDING > this.bytes.length) {
        this.bytes = Buffer.allocUnsafeSlow(wanted + (wanted >>> 3) + PADDING);
        this.view = new DataView(this.bytes.buffer);
      }
      const count = this.source.read(position, this.bytes.subarray(0, wanted));
      this.bytes.fill(0, count, count + PADDING);
      this.start = position;
      this.end = position + count;
    }
    return position - this.start;
  }
}
