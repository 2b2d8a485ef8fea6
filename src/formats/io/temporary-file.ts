import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

/** Linux's O_TMPFILE, which Node does not name. */
const NEVER_NAMED = 0o20000000 | fs.constants.O_DIRECTORY;
const HANDLE = /[\\/]permlens-[\da-f]{12}-(\d+)-(\d+)[\\/][^\\/]+$/;

const randomPart = (): string => randomBytes(6).toString('hex');
const inodeOf = (descriptor: number): string => String(fs.fstatSync(descriptor, { bigint: true }).ino);

export const temporaryPathIn = (folder: string): string => path.join(folder, `.permlens-${randomPart()}.tmp`);

/** Opens a file that no folder lists. The system frees it when it is closed, however its thread or process ends. */
export function openUnlinked(folder: string): number {
  try {
    if (process.platform === 'linux') return fs.openSync(folder, NEVER_NAMED | fs.constants.O_RDWR, 0o600);
  } catch {
    // Not every file system has it.
  }
  const file = temporaryPathIn(folder);
  const descriptor = fs.openSync(file, 'wx+', 0o600);
  fs.unlinkSync(file);
  return descriptor;
}

/** An unlinked file that every thread can read with `FileSet.open`, since threads share their descriptors. */
export class TemporaryFile {
  /** Leads nowhere on disk. It spells out the descriptor, and ends in the name that messages use. */
  readonly path: string;
  private readonly descriptor: number;

  constructor(folder: string = os.tmpdir(), name: string = 'temporary') {
    this.descriptor = openUnlinked(folder);
    this.path = path.resolve(folder, `permlens-${randomPart()}-${this.descriptor}-${inodeOf(this.descriptor)}`, name);
  }

  append(bytes: Uint8Array): void {
    fs.writeFileSync(this.descriptor, bytes);
  }

  close(): void {
    fs.closeSync(this.descriptor);
  }
}

/** Nothing for an ordinary path, and for a temporary file that has been closed. */
export function temporaryDescriptor(file: string): number | undefined {
  const [, descriptor, inode] = HANDLE.exec(file) ?? [];
  try {
    return descriptor && inodeOf(Number(descriptor)) === inode ? Number(descriptor) : undefined;
  } catch {
    return undefined;
  }
}
