import fs from 'node:fs';
import { dirname } from 'node:path';
import { retryWhileBusy } from './busy-file';
import { realPathOf } from './same-file';
import { openUnlinked, temporaryPathIn } from './temporary-file';

/** Little enough to reach a slow disk within a moment. */
const STEP_BYTES = 4 * 2 ** 20;

function* copyInSteps(draft: number, path: string): Generator<void, void> {
  const copy = fs.openSync(path, 'wx');
  try {
    const block = Buffer.allocUnsafe(STEP_BYTES);
    for (let position = 0, count; (count = fs.readSync(draft, block, 0, STEP_BYTES, position)) > 0; position += count) {
      fs.writeFileSync(copy, block.subarray(0, count));
      // Network file systems may report a full disk only now.
      fs.fsyncSync(copy);
      yield;
    }
  } finally {
    fs.closeSync(copy);
  }
}

function writeInPlace(path: string, chunks: Iterable<string>): void {
  const file = fs.openSync(path, 'w');
  try {
    for (const chunk of chunks) fs.writeFileSync(file, chunk);
  } finally {
    fs.closeSync(file);
  }
}

/**
 * The first step takes as long as the text does to make, but leaves nothing behind if the process dies.
 * The others are short, and copy it under a temporary name. Ending the generator early leaves `outPath` as it was.
 */
export function* replaceInSteps(outPath: string, chunks: Iterable<string>): Generator<void, void> {
  const existing = fs.statSync(outPath, { throwIfNoEntry: false });
  // A pipe or a device cannot be replaced, only written to.
  if (existing && !existing.isFile()) return writeInPlace(outPath, chunks);
  const target = realPathOf(outPath);
  if (existing) fs.accessSync(target, fs.constants.W_OK);
  const draft = openUnlinked(dirname(target));
  const temporary = temporaryPathIn(dirname(target));
  try {
    for (const chunk of chunks) fs.writeFileSync(draft, chunk);
    yield;
    yield* copyInSteps(draft, temporary);
    if (existing) fs.chmodSync(temporary, existing.mode);
    retryWhileBusy(() => fs.renameSync(temporary, target));
  } finally {
    fs.rmSync(temporary, { force: true });
    fs.closeSync(draft);
  }
}

/** Writes all of the text or leaves `outPath` as it was. */
export function replaceFile(outPath: string, chunks: Iterable<string>): void {
  Array.from(replaceInSteps(outPath, chunks));
}

/** Throws as `replaceFile` would for a folder, a missing one or one that may not be written to. */
export function assertReplaceable(outPath: string): void {
  const existing = fs.statSync(outPath, { throwIfNoEntry: false });
  if (existing?.isDirectory()) fs.closeSync(fs.openSync(outPath, 'r+'));
  if (existing) fs.accessSync(outPath, fs.constants.W_OK);
  if (existing && !existing.isFile()) return;
  fs.closeSync(openUnlinked(dirname(realPathOf(outPath))));
}
