import { basename } from 'node:path';
import { InputError } from '../../formats/errors';
import { assertReplaceable, replaceFile } from '../../formats/io/replace-file';
import { isSameFile, realPathOf } from '../../formats/io/same-file';
import { describeSystemError, errorCode } from '../../formats/io/system-error';
import type { Analysis, StudyFacts } from '../../study/results/types';
import { keepsChoices, studyFilePath } from '../../study/study-file/path';
import { exportText } from './export-text';
import type { ExportFormat, ExportOptions } from './formats';

type Inputs = Pick<StudyFacts, 'path' | 'dependencies'>;

/** Every failure that the user can mend is an `InputError`. */
function writing(outPath: string, work: () => void): void {
  try {
    work();
  } catch (error) {
    if (errorCode(error) === undefined) throw error;
    throw new InputError(`Cannot write ${outPath}: ${describeSystemError(error)}.`, { cause: error });
  }
}

/** Throws unless an export may and can go to this path. */
export function checkExportPath({ path, dependencies }: Inputs, outPath: string): void {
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
  writing(outPath, () => assertReplaceable(outPath));
}

export function writeOutput(inputs: Inputs, outPath: string, chunks: Iterable<string>): void {
  checkExportPath(inputs, outPath);
  writing(outPath, () => replaceFile(outPath, chunks));
}

export const writeExport = (analysis: Analysis, format: ExportFormat, outPath: string, options: ExportOptions): void =>
  writeOutput(analysis.study, outPath, exportText(analysis, format, options));
