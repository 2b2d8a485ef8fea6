import fs from 'node:fs';
import path from 'node:path';

/** With links resolved, and in the disk's own letter case. A file that is not there keeps its path. */
export function realPathOf(file: string): string {
  try {
    return fs.realpathSync.native(file);
  } catch {
    return path.resolve(file);
  }
}

/** Whether writing to one would change the other. Hard links have different real paths, so the inodes are compared too. */
export function isSameFile(first: string, second: string): boolean {
  if (realPathOf(first) === realPathOf(second)) return true;
  if (!fs.existsSync(first) || !fs.existsSync(second)) return false;
  const [a, b] = [first, second].map((file) => fs.statSync(file, { bigint: true }));
  return a.ino !== 0n && a.ino === b.ino && a.dev === b.dev;
}

const folded = (file: string): string => file.normalize().toLowerCase();

/** Windows and macOS usually ignore letter case, and macOS also how an accent is encoded. Only the disk can say whether this one does. */
export const isSamePath = (first: string, second: string): boolean =>
  first === second || (folded(first) === folded(second) && isSameFile(first, second));
