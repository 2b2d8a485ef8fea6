import path from 'node:path';
import { readBytes } from '../byte-source';
import type { Dataset } from '../dataset';
import type { FileSet } from '../file-set';

/** Logs and configuration files are far smaller. */
const MOST_BYTES = 1 << 20;

/** The first of some files that exists. Those before it are remembered, so that their arrival is noticed. */
export const firstExisting = (files: FileSet, candidates: readonly string[]): string | undefined =>
  candidates.find((candidate) => files.exists(candidate));

export const beside = (file: string, ...names: string[]): string => path.join(path.dirname(file), ...names);

/** A tool's log, or nothing where it is absent. */
export function readLog(files: FileSet, file: string): string | undefined {
  return files.exists(file) ? new TextDecoder().decode(readBytes(files.open(file), 0, MOST_BYTES)) : undefined;
}

/** A sibling that cannot be used is no reason to refuse the file that was opened. */
export const withWarning = (dataset: Dataset, warning: string): Dataset => ({
  ...dataset,
  info: { ...dataset.info, warnings: [...(dataset.info.warnings ?? []), warning] },
});
