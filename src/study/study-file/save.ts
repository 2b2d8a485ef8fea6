import fs from 'node:fs';
import path from 'node:path';
import { InputError } from '../../formats/errors';
import { retryWhileBusy } from '../../formats/io/busy-file';
import { describeSystemError } from '../../formats/io/system-error';
import { applyEdit, type StudyEdit } from './edit';
import { studyFilePath } from './path';
import { readDocument } from './read';

// A killed window leaves its lock behind. That counts as stale after 5 seconds, and the retries go on for longer.
const LOCKING = { realpath: false, stale: 5000, retries: { retries: 60, minTimeout: 20, maxTimeout: 150 } };

/** Lays edits over the study file as it is now, under a lock, so that two windows lose nothing of each other's. */
export async function saveEdits(resultFile: string, edits: readonly StudyEdit[]): Promise<void> {
  const file = studyFilePath(resultFile);
  // Loading these patches `fs` and the signals, which the command line should not pay for.
  const [{ lock }, { default: writeFileAtomic }] = await Promise.all([
    import('proper-lockfile'),
    import('write-file-atomic'),
  ]);
  try {
    // Fails at once in a read-only folder, where the lock would retry in vain.
    fs.accessSync(path.dirname(file), fs.constants.W_OK);
    const unlock = await lock(file, LOCKING);
    try {
      const document = edits.reduce(applyEdit, readDocument(file));
      retryWhileBusy(() => writeFileAtomic.sync(file, `${JSON.stringify(document, null, 2)}\n`));
    } finally {
      await unlock();
    }
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(`Cannot save ${file}: ${describeSystemError(error)}.`);
  }
}
