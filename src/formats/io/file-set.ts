import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { IncompleteError, InputError } from '../errors';
import { type ByteSource, memorySource } from './byte-source';
import type { Expected } from './expected';
import { currentStamp, MISSING, stampOf } from './file-stamp';
import { describeSystemError } from './system-error';
import { temporaryDescriptor, TemporaryFile } from './temporary-file';

/** Each thread has a set of its own, and together they must stay below a limit of 256 open files. */
const MOST_OPEN_FILES = 16;

const changed = (file: string): IncompleteError =>
  new IncompleteError(`${path.basename(file)} changed or was deleted while it was being read.`);

function stampNow(file: string): string {
  const temporary = temporaryDescriptor(file);
  return temporary === undefined ? currentStamp(file) : stampOf(fs.fstatSync(temporary));
}

/** The files behind one analysis. It remembers each as first seen, so that a change can never mix two versions. */
export class FileSet {
  readonly expected: Expected[] = [];
  private readonly stamps = new Map<string, string>();
  private readonly descriptors = new Map<string, number>();
  /** The descriptors of temporary files, which only their makers close. */
  private readonly borrowed = new Map<string, number>();
  private readonly openedFiles = new Set<string>();
  private readonly scratchFiles = new Set<string>();
  private readonly temporaries: TemporaryFile[] = [];

  /** `unsaved` holds editor contents, as UTF-8, that stand in for the files at those paths. */
  constructor(
    private readonly unsaved: ReadonlyMap<string, Uint8Array> = new Map(),
    readonly scratchFolder: string = os.tmpdir(),
  ) {}

  /** Every file that was opened or looked for, as first seen: a change to any of them outdates the analysis. */
  get seen(): Map<string, string> {
    return new Map([...this.stamps].filter(([file]) => !this.scratchFiles.has(file)));
  }

  /** The files whose contents were read, in that order. */
  get opened(): string[] {
    return [...this.openedFiles].filter((file) => !this.scratchFiles.has(file));
  }

  /** Every file that the analysis rests on or waits for: all that it has seen, and all that a pattern or a folder matched. */
  get inputs(): string[] {
    const awaited = this.expected.flatMap((expected) => ('search' in expected ? expected.found : [expected.file]));
    return [...new Set([...this.seen.keys(), ...awaited])];
  }

  exists(file: string): boolean {
    if (!this.stamps.has(file)) this.stamps.set(file, stampNow(file));
    return this.unsaved.has(file) || this.stamps.get(file) !== MISSING;
  }

  /** The names in a folder, or none if it cannot be listed. */
  list(folder: string): string[] {
    try {
      return fs.readdirSync(folder).sort();
    } catch {
      return [];
    }
  }

  open(file: string, name: string = path.basename(file)): ByteSource {
    this.exists(file);
    this.openedFiles.add(file);
    const contents = this.unsaved.get(file);
    if (contents) return memorySource(name, contents);
    const temporary = temporaryDescriptor(file);
    const stats = this.guarded(file, () => (temporary === undefined ? fs.statSync(file) : fs.fstatSync(temporary)));
    if (!stats.isFile()) throw new InputError(`${file} is not an ordinary file.`);
    return {
      name,
      size: stats.size,
      path: file,
      read: (position, target) => this.read(file, position, target, stats.size),
    };
  }

  /** The analysis goes on without this file, and is worth repeating once the file has changed. */
  putOff(file: string): void {
    this.expected.push({ file, stamp: this.stamps.get(file) });
    this.stamps.delete(file);
    this.openedFiles.delete(file);
  }

  /** A temporary file, which lasts until `dispose`. */
  scratchFile(): TemporaryFile {
    const file = new TemporaryFile(this.scratchFolder);
    this.temporaries.push(file);
    this.scratchFiles.add(file.path);
    return file;
  }

  /** The first file that is no longer as it was seen. */
  changedFile(): string | undefined {
    return [...this.seen].find(([file, stamp]) => stampNow(file) !== stamp)?.[0];
  }

  assertUnchanged(): void {
    const file = this.changedFile();
    if (file) throw changed(file);
  }

  /** Closes the files, so that other programs can replace them. A later read opens them again. */
  release(): void {
    for (const descriptor of this.descriptors.values()) fs.closeSync(descriptor);
    this.descriptors.clear();
    this.borrowed.clear();
  }

  dispose(): void {
    this.release();
    for (const file of this.temporaries.splice(0)) file.close();
  }

  private read(file: string, position: number, target: Uint8Array, size: number): number {
    const descriptor = this.descriptors.get(file) ?? this.borrowed.get(file) ?? this.connect(file);
    const wanted = Math.max(0, Math.min(target.length, size - position));
    for (let done = 0; done < wanted;) {
      const count = this.guarded(file, () =>
        fs.readSync(descriptor, target, done, Math.min(wanted - done, 2 ** 30), position + done),
      );
      if (count === 0) throw changed(file);
      done += count;
    }
    return wanted;
  }

  private connect(file: string): number {
    if (stampNow(file) !== this.stamps.get(file)) throw changed(file);
    const temporary = temporaryDescriptor(file);
    if (temporary !== undefined) {
      this.borrowed.set(file, temporary);
      return temporary;
    }
    if (this.descriptors.size >= MOST_OPEN_FILES) this.release();
    const descriptor = this.guarded(file, () => fs.openSync(file, 'r'));
    this.descriptors.set(file, descriptor);
    return descriptor;
  }

  private guarded<T>(file: string, action: () => T): T {
    try {
      return action();
    } catch (error) {
      throw new InputError(`Cannot read ${file}: ${describeSystemError(error)}.`);
    }
  }
}
