import { InputError } from '../formats/errors';
import { requestFor } from '../study/source/named-request';
import { isJobCount, JOB_COUNTS, singleRunOptions } from '../study/run/jobs';
import { StudyAnalyzer } from '../study/family/study-analyzer';
import { assertObject, checkedSettings } from './options';
import { toResult, withAdvice } from './result';
import type { FileOptions, Result } from './types';

function checkedPath(given: unknown, name: string): string {
  if (typeof given === 'string' && given !== '') return given;
  throw new InputError(`${name} must be a path, as a string.`);
}

function checkedPaths(given: unknown, name: string): string[] {
  const paths = [given].flat().map((each) => checkedPath(each, name));
  if (paths.length === 0) throw new InputError(`${name} is an empty list.`);
  return paths;
}

const ifGiven = <T>(check: (given: unknown, name: string) => T, given: unknown, name: string): T | undefined =>
  given === undefined || given === null ? undefined : check(given, name);

/**
 * Does what `permlens analyze` does: reads a result file in any supported format, and honours the study file beside it.
 * It runs only in Node, and writes nothing but temporary files.
 *
 * @param file A result file or a family file. Several files, or a pattern, are adjusted as one family.
 * @param options The command line's flags, in camel case.
 * @returns What `permlens analyze --format json` writes.
 * @throws Rejects with an `Error` that names the file, the place and the cause, if the data or an option cannot be used.
 * @example
 * const { tests } = await analyzeFile('results.csv', { null: 'permutations.npy', bounds: true });
 */
export function analyzeFile(file: string | readonly string[], options: FileOptions = {}): Promise<Result> {
  return withAdvice(async () => {
    assertObject(options, 'The options must be an object.');
    const { null: nulls, observed, addNull, data, labels, jobs, ...settings } = options;
    if (nulls && observed) throw new InputError('Give either null or observed: the file itself is the other part.');
    if (jobs !== undefined && !isJobCount(jobs)) throw new InputError(`jobs must be ${JOB_COUNTS}.`);
    const named = {
      null: ifGiven(checkedPaths, nulls, 'The option null'),
      observed: ifGiven(checkedPaths, observed, 'The option observed'),
      addNull: ifGiven(checkedPaths, addNull, 'The option addNull'),
      data: ifGiven(checkedPath, data, 'The option data'),
      labels: ifGiven(checkedPath, labels, 'The option labels'),
    };
    const request = await requestFor(checkedPaths(file, 'The file'), named, checkedSettings(settings));
    const analyzer = new StudyAnalyzer(singleRunOptions(jobs));
    try {
      return toResult(await analyzer.analyze({ ...request, skipsFarBounds: true }));
    } finally {
      analyzer.dispose();
    }
  });
}
