import fs from 'node:fs';

export const MISSING = 'missing';

/** Changes whenever the file does. The change time catches copies that keep the size and the modification time. */
export const stampOf = (stats: fs.Stats): string => `${stats.ino}:${stats.size}:${stats.mtimeMs}:${stats.ctimeMs}`;

export function currentStamp(file: string): string {
  try {
    return stampOf(fs.statSync(file));
  } catch {
    return MISSING;
  }
}
