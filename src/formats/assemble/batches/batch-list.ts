import path from 'node:path';
import { openInput, type OpenRequest } from '../../decode/input';
import type { NamedParts } from '../../detect/parts';
import { AmbiguityError, InputError } from '../../errors';
import { FileSet } from '../../io/file-set';
import type { FoundFile } from '../../io/find-files';
import { partsOf } from '../open-pair';
import type { BatchFiles } from './batch-files';
import { isOneNull, TestFiles, testsOfFiles } from './test-files';

/** One file with many tests' permutations, or many files with one test's each. */
export type NullBatch = { readonly name: string } & ({ readonly file: FoundFile } | { readonly parts: NamedParts });

export const nullPartsOf = async (file: string, request: OpenRequest): Promise<NamedParts> =>
  partsOf(await openInput(file, request, 'null'));

async function holdOneNullEach({ found }: BatchFiles, request: OpenRequest): Promise<boolean> {
  // Apart from the analysis's own files, which may yet leave this one out.
  const files = new FileSet();
  try {
    for (const file of found) {
      try {
        return isOneNull(await nullPartsOf(file.path, { ...request, files }));
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    }
    return false;
  } finally {
    files.dispose();
  }
}

/** Batches are numbered too, so numbers alone do not show that a file belongs to a test. */
function confirmNumbers({ found }: BatchFiles, { path: opened, options }: OpenRequest): boolean {
  if (options.match) return options.match === 'name';
  throw new AmbiguityError(path.basename(opened), {
    option: 'match',
    prompt: 'The files of the null are numbered like the tests. What does each hold?',
    choices: [
      { value: 'name', label: 'The null of the test with its number' },
      { value: 'position', label: 'A batch of one null that all tests share' },
    ],
    preview: found
      .slice(0, 5)
      .map((file) => path.basename(file.path))
      .join('\n'),
  });
}

async function batchesOfTestFiles(
  given: BatchFiles,
  tests: readonly string[],
  request: OpenRequest,
): Promise<NullBatch[]> {
  const rounds: { readonly file: FoundFile; readonly test: string }[][] = [];
  const seen = new Map<string, number>();
  given.found.forEach((file, at) => {
    // A test's second file goes into a second batch.
    const round = seen.get(tests[at]) ?? 0;
    seen.set(tests[at], round + 1);
    (rounds[round] ??= []).push({ file, test: tests[at] });
  });
  const batches: NullBatch[] = [];
  for (const round of rounds) {
    const { path: first } = round[0].file;
    const name = round.length > 1 ? `${given.nameOf(first)} and the files like it` : given.nameOf(first);
    const collected = new TestFiles(name, round.length, request.files);
    for (const { file, test } of round)
      await given.attempt(file, async () => collected.add(test, await nullPartsOf(file.path, request)));
    const parts = collected.finish();
    if (parts) batches.push({ name, parts });
  }
  return batches;
}

/** Sorts the files of a null into batches. `testNames` is called only where the files may be single tests'. */
export async function listBatches(
  given: BatchFiles,
  request: OpenRequest,
  testNames: () => Promise<readonly string[]>,
): Promise<NullBatch[]> {
  const mayBeTests = !request.options.sharedNull && (await holdOneNullEach(given, request));
  const names = mayBeTests ? await testNames() : [];
  const tests =
    names.length > 1
      ? testsOfFiles(
          given.found.map((file) => file.path),
          names,
        )
      : undefined;
  return tests && (tests.some((test) => /\D/.test(test)) || confirmNumbers(given, request))
    ? batchesOfTestFiles(given, tests, request)
    : given.found.map((file) => ({ name: given.nameOf(file.path), file }));
}
