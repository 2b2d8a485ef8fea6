import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../../formats/errors';
import { retryWhileBusy } from '../../formats/io/busy-file';
import { isSameFile, realPathOf } from '../../formats/io/same-file';
import { describeSystemError, errorCode } from '../../formats/io/system-error';
import { keepsChoices, studyFilePath } from '../study-file/path';
import type { Analysis, StudySummary } from '../types';
import { exportText } from './export-text';
import type { ExportAssets, ExportFormat } from './formats';

/** Throws unless an export may go to this path. */
export function checkExportPath(
  { path, dependencies }: Pick<StudySummary, 'path' | 'dependencies'>,
  outPath: string,
): void {
  if (keepsChoices(outPath) || keepsChoices(realPathOf(outPath)) || isSameFile(outPath, studyFilePath(path))) {
    throw new InputError(
      `Cannot write ${outPath}: it is a study file, which keeps settings and re-fits. Choose another name.`,
    );
  }
  const input = [path, ...dependencies].find((dependency) => isSameFile(outPath, dependency));
  if (input)
    throw new InputError(
      `Cannot write ${outPath}: that would overwrite the input ${basename(input)}. Choose another name.`,
    );
}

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

function replaceFile(outPath: string, chunks: Iterable<string>): void {
  const existing = fs.statSync(outPath, { throwIfNoEntry: false });
  // A pipe or a device cannot be replaced, only written to.
  if (existing && !existing.isFile()) return writeChunks(outPath, 'w', chunks);
  const target = realPathOf(outPath);
  if (existing) fs.accessSync(target, fs.constants.W_OK);
  const temporary = join(dirname(target), `.permlens-${randomBytes(6).toString('hex')}.tmp`);
  try {
    writeChunks(temporary, 'wx', chunks);
    if (existing) fs.chmodSync(temporary, existing.mode);
    retryWhileBusy(() => fs.renameSync(temporary, target));
  } finally {
    fs.rmSync(temporary, { force: true });
  }
}

/** Writes all of the text or leaves `outPath` as it was. Every failure that the user can mend is an `InputError`. */
export function writeOutput(
  inputs: Parameters<typeof checkExportPath>[0],
  outPath: string,
  chunks: Iterable<string>,
): void {
  try {
    checkExportPath(inputs, outPath);
    replaceFile(outPath, chunks);
  } catch (error) {
    if (errorCode(error) === undefined) throw error;
    throw new InputError(`Cannot write ${outPath}: ${describeSystemError(error)}.`, { cause: error });
  }
}

export const writeExport = (analysis: Analysis, format: ExportFormat, outPath: string, assets: ExportAssets): void =>
  writeOutput(analysis.summary, outPath, exportText(analysis, format, assets));
