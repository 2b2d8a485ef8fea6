import fs from 'node:fs/promises';
import { MISSING, stampOf } from '../../formats/io/file-stamp';

/** A null of one file per permutation has thousands, and grows at its end. */
const CHECKED_AT_EACH_END = 25;

/** Whether `suspect` or any other file differs from how an analysis found it. Never blocks, since a network drive can be slow. */
export async function anyChanged(stamps: ReadonlyMap<string, string>, suspect?: string): Promise<boolean> {
  const checked = [...stamps].filter(
    ([file, stamp], at) =>
      file === suspect || stamp === MISSING || at < CHECKED_AT_EACH_END || at >= stamps.size - CHECKED_AT_EACH_END,
  );
  const changes = await Promise.all(
    checked.map(async ([file, stamp]) => (await fs.stat(file).then(stampOf, () => MISSING)) !== stamp),
  );
  return changes.includes(true);
}

export { anyArrived } from '../../formats/io/expected';
