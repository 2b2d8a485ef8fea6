import { replaceInSteps } from '../formats/io/replace-file';
import { describeSystemError, errorCode } from '../formats/io/system-error';
import { checkExportPath } from '../present/export/write-export';
import { inputFailure } from '../study/failure';
import type { StudyFacts } from '../study/results/types';
import { takeGuardedSteps } from './signals';

/** Writes all of the text or, after an error or a signal, leaves the folder as it was. */
export async function writeToFile(study: StudyFacts, out: string, chunks: Iterable<string>): Promise<void> {
  checkExportPath(study, out);
  const steps = replaceInSteps(out, chunks);
  try {
    if (!steps.next().done) await takeGuardedSteps(steps);
  } catch (error) {
    throw errorCode(error) === undefined ? error : inputFailure(`Cannot write ${out}: ${describeSystemError(error)}.`);
  }
}
