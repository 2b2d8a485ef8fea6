import { InputError } from '../errors';
import { assertWithin, LIMITS } from '../limits';
import { type ByteSource, memorySource } from './byte-source';
import type { FileSet } from './file-set';
import { describeSystemError } from './system-error';
import type { TemporaryFile } from './temporary-file';

const MEMORY_BYTES = 8 * 2 ** 20;

/** Collects decoded bytes: in memory while they are few, then in a scratch file. Read it only after `finish`. */
export class Spool implements ByteSource {
  size = 0;
  private file?: TemporaryFile;
  private buffer = new Uint8Array(2 ** 16);
  private buffered = 0;
  private finished?: ByteSource;

  constructor(
    readonly name: string,
    private readonly files: FileSet,
    private readonly mostBytes: number = LIMITS.expandedBytes,
  ) {}

  get path(): string | undefined {
    return this.file?.path;
  }

  write(bytes: Uint8Array): void {
    assertWithin(this.name, this.size + bytes.length, this.mostBytes, 'expanded bytes');
    this.size += bytes.length;
    if (this.buffered + bytes.length > MEMORY_BYTES) this.flush();
    if (bytes.length > MEMORY_BYTES) return this.append(bytes);
    if (this.buffered + bytes.length > this.buffer.length) {
      const larger = new Uint8Array(Math.min(MEMORY_BYTES, 2 * (this.buffered + bytes.length)));
      larger.set(this.buffer);
      this.buffer = larger;
    }
    this.buffer.set(bytes, this.buffered);
    this.buffered += bytes.length;
  }

  finish(): ByteSource {
    if (this.path) {
      this.flush();
      this.buffer = new Uint8Array(0);
    }
    this.finished = this.path
      ? this.files.open(this.path, this.name)
      : memorySource(this.name, this.buffer.subarray(0, this.size));
    return this.finished;
  }

  read(position: number, target: Uint8Array): number {
    if (!this.finished) throw new Error('A spool was read before it was finished.');
    return this.finished.read(position, target);
  }

  private flush(): void {
    this.append(this.buffer.subarray(0, this.buffered));
    this.buffered = 0;
  }

  private append(bytes: Uint8Array): void {
    try {
      (this.file ??= this.files.scratchFile()).append(bytes);
    } catch (error) {
      throw new InputError(
        `Cannot expand ${this.name} into a temporary file in ${this.files.scratchFolder}: ${describeSystemError(error)}.`,
      );
    }
  }
}
