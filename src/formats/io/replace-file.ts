import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { retryWhileBusy } from './busy-file';
import { realPathOf } from './same-file';

const temporaryBeside = (file: string): string =>
  join(dirname(file), `.permlens-${randomBytes(6).toString('hex')}.tmp`);

function writeChunks(path: string, flags: 'w' | 'wx', chunks: Iterable<string>): void {
  const file = fs.openSync(path, flags);
  try {
    for (const chunk of chunks) fs.writeFileSync(file, chunk);
    // Network file systems may report a full disk only now.
    if (flags === 'wx') fs.fsyncSync(file);
  } finally {
    fs.closeSync(file);
  }
}

/** Writes all of the text or leaves `outPath` as it was. */
export function replaceFile(outPath: string, chunks: Iterable<string>): void {
  const existing = fs.statSync(outPath, { throwIfNoEntry: false });
  // A pipe or a device cannot be replaced, only written to.
  if (existing && !existing.isFile()) return writeChunks(outPath, 'w', chunks);
  const target = realPathOf(outPath);
  if (existing) fs.accessSync(target, fs.constants.W_OK);
  const temporary = temporaryBeside(target);
  try {
    writeChunks(temporary, 'wx', chunks);
    if (existing) fs.chmodSync(temporary, existing.mode);
    retryWhileBusy(() => fs.renameSync(temporary, target));
  } finally {
    fs.rmSync(temporary, { force: true });
  }
}

/** Throws as `replaceFile` would for a folder, a missing one or one that may not be written to. */
export function assertReplaceable(outPath: string): void {
  const existing = fs.statSync(outPath, { throwIfNoEntry: false });
  if (existing?.isDirectory()) fs.closeSync(fs.openSync(outPath, 'r+'));
  if (existing) fs.accessSync(outPath, fs.constants.W_OK);
  if (existing && !existing.isFile()) return;
  const temporary = temporaryBeside(realPathOf(outPath));
  fs.writeFileSync(temporary, '', { flag: 'wx' });
  fs.rmSync(temporary);
}
