import fs from 'node:fs';
import path from 'node:path';

export const DATA_FILE = /\.(csv|tsv|txt|dat|gz|bz2|xz|npy|npz|rds|rdata|rda|mat|parquet|xlsx|jsonl?|edb|all|best)$/i;
/** Our own files, and the names under which programs write before they rename. */
const NEVER_DATA = /\.permlens(-family)?\.json$|\.(refined|fragile)\.\w+$|\.(tmp|temp|part|partial)$/i;

/** The files that a pattern or a folder stands for. */
export interface Search {
  readonly folder: string;
  /** Absent for all the folder's data files. */
  readonly pattern?: string;
}

const statsOf = (file: string): fs.Stats | undefined => {
  try {
    return fs.statSync(file);
  } catch {
    return undefined;
  }
};

/** Nothing for one file's path. A name that exists is never a pattern, whatever brackets it holds. */
export function searchFor(given: string): Search | undefined {
  const stats = statsOf(given);
  if (stats) return stats.isDirectory() ? { folder: given } : undefined;
  let folder = path.dirname(given);
  while (!statsOf(folder) && folder !== path.dirname(folder)) folder = path.dirname(folder);
  const pattern = path.relative(folder, given).split(path.sep).join('/');
  return /[*?[{]/.test(pattern) ? { folder, pattern } : undefined;
}

let collator: Intl.Collator | undefined;

/** Puts batch_2 before batch_10. */
export const inNaturalOrder = (a: string, b: string): number =>
  (collator ??= new Intl.Collator('en', { numeric: true })).compare(a, b);

export async function findMatches({ folder, pattern }: Search): Promise<string[]> {
  const { glob } = await import('tinyglobby');
  const names = await glob(pattern ?? '*', { cwd: folder, expandDirectories: false });
  return names
    .filter((name) => !NEVER_DATA.test(name) && (pattern !== undefined || DATA_FILE.test(name)))
    .sort(inNaturalOrder)
    .map((name) => path.resolve(folder, name));
}
