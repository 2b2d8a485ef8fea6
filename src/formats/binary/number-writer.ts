import type { FileSet } from '../file-set';
import type { Run } from '../objects/stored-numbers';
import { Spool } from './spool';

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
  runFrom(start: number): Run {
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
