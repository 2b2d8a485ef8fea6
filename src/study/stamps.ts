import fs from 'node:fs/promises';
import { MISSING, stampOf } from '../formats/file-stamp';

/** A null of one file a permutation has thousands; the worker checks them all whenever it reads. */
const MOST_CHECKED = 50;

/** Whether any file differs from how an analysis found it. Never blocks, since a network drive can be slow. */
export async function anyChanged(stamps: ReadonlyMap<string, string>): Promise<boolean> {
  const files = [...stamps];
  const checked = files.length > MOST_CHECKED ? [...files.slice(0, MOST_CHECKED), files[files.length - 1]] : files;
  const changes = await Promise.all(checked.map(async ([file, stamp]) => (await fs.stat(file).then(stampOf, () => MISSING)) !== stamp));
  return changes.includes(true);
}
