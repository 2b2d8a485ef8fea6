import fs from 'node:fs/promises';
import { stampOf } from './file-stamp';
import { findMatches, type Search } from './patterns';

/** A file that has not changed for this long is probably complete. */
const QUIET_MS = 1500;

export const isBeingWritten = ({ mtimeMs }: { readonly mtimeMs: number }): boolean =>
  Math.abs(Date.now() - mtimeMs) < QUIET_MS;

/** A batch that may still arrive. It calls for a new run, but unlike a changed file it does not make the last results wrong. */
export type Expected =
  | { readonly search: Search; readonly found: readonly string[] }
  /** `stamp` is absent where the file was not even tried. */
  | { readonly file: string; readonly stamp?: string };

async function hasArrived(expected: Expected): Promise<boolean> {
  if ('search' in expected) return (await findMatches(expected.search)).join('\0') !== expected.found.join('\0');
  const stats = await fs.stat(expected.file).catch(() => undefined);
  return stats !== undefined && !isBeingWritten(stats) && stampOf(stats) !== expected.stamp;
}

export const anyArrived = async (all: readonly Expected[]): Promise<boolean> =>
  (await Promise.all(all.map(hasArrived))).includes(true);
