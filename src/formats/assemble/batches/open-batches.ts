import path from 'node:path';
import type { Dataset } from '../../dataset';
import { openInput, type OpenRequest } from '../../decode/input';
import { detectToolParts } from '../../detect/detect';
import { joinParts, nullsIn } from '../../detect/join';
import { listedTests, loadTests, type NamedParts } from '../../detect/parts';
import { AmbiguityError, CompanionNeededError, InputError } from '../../errors';
import type { FoundFile } from '../../io/find-files';
import { assemble } from '../assemble';
import { openPair, partsOf } from '../open-pair';
import { BatchFiles } from './batch-files';
import { type NullBatch, listBatches, nullPartsOf } from './batch-list';
import { JoinedBatches } from './joined-batches';
import { isOneNull } from './test-files';

/** An answer about one file's layout need not hold for a batch in another format, which is then read without it. */
async function withAnswersThatFit(
  request: OpenRequest,
  open: (request: OpenRequest) => Promise<Dataset>,
): Promise<Dataset> {
  const { layout, nullName, observedName, sheet, match, ...general } = request.options;
  try {
    return await open(request);
  } catch (error) {
    const isAnswered = (layout ?? nullName ?? observedName ?? sheet ?? match) !== undefined;
    if (!isAnswered || !(error instanceof InputError) || error instanceof AmbiguityError) throw error;
    return open({ ...request, options: general }).catch(() => Promise.reject(error));
  }
}

const withOneNull = (request: OpenRequest, file: string): OpenRequest => ({
  ...request,
  companion: { role: 'null', path: file },
});

/** Joins further batches to a dataset. They are matched with its tests as they stand in memory, so the opened file is read once. */
async function joinBatches(
  base: Dataset,
  baseName: string,
  given: BatchFiles,
  request: OpenRequest,
  listed?: readonly NullBatch[],
): Promise<Dataset> {
  const joined = new JoinedBatches(base, baseName, request.files);
  const { names, observed } = joined;
  const name = path.basename(request.path);
  const pairWith = (nulls: NamedParts, { options }: OpenRequest): Dataset => {
    const takesObserved = observed.some(Number.isNaN) && nullsIn(nulls).some(({ saved }) => saved);
    const tests = {
      ...listedTests(name, { values: observed, names }),
      aliases: base.aliases,
      hasObserved: !takesObserved,
    };
    const parts = joinParts({ file: name, format: base.info.format, tests, nulls: [] }, [nulls]);
    const isOfOneTest = !base.info.isShared && base.count > 1 && isOneNull(nulls);
    try {
      return assemble(parts, {
        ...request,
        options: isOfOneTest ? { ...options, sharedNull: undefined } : options,
        name,
        opened: 'observed',
        isFurtherNull: joined.hasAllNulls,
      });
    } catch (error) {
      if (!isOfOneTest || !(error instanceof AmbiguityError) || error.question.option !== 'sharedNull') throw error;
      throw new InputError(
        `${nulls.file} holds one null, but not which test's. Name the file, or its column, after the test.`,
      );
    }
  };
  const isToolRun = request.companion?.role !== 'observed' && base.isToolRun;
  const read = async (file: string, answered: OpenRequest): Promise<Dataset> => {
    const asAnyNull = async (): Promise<Dataset> => pairWith(await nullPartsOf(file, answered), answered);
    if (!isToolRun) return asAnyNull();
    // A tool's reader knows how its own files belong together, but refuses those of a second run.
    const input = await openInput(request.path, withOneNull(answered, file), 'observed');
    const fromTool = await detectToolParts(input).catch((error: unknown) => {
      if (!(error instanceof InputError)) throw error;
    });
    return fromTool?.includesCompanion ? assemble(fromTool, input) : asAnyNull();
  };
  for (const batch of listed ?? (await listBatches(given, request, () => Promise.resolve(names)))) {
    const dataset =
      'parts' in batch
        ? pairWith(batch.parts, request)
        : await given.attempt(batch.file, () =>
            withAnswersThatFit(request, (answered) => read(batch.file.path, answered)),
          );
    if (dataset) joined.add(dataset, batch.name);
  }
  return given.noted(joined.finish(listed === undefined));
}

async function namesInOpened(request: OpenRequest): Promise<readonly string[]> {
  const input = await openInput(request.path, { ...request, companion: undefined }, 'observed');
  const { tests, nulls } = await partsOf({ ...input, pairedWith: { hasObserved: true, isCellwise: false } });
  return (
    (tests
      ? loadTests({ ...tests, hasNames: true }).names
      : (nulls.at(0)?.matrix.rowNames ?? nulls.at(0)?.matrix.columnNames)) ?? []
  );
}

/** The opened file's tests, with a null that is spread over these files. */
export async function openBatches(found: readonly FoundFile[], request: OpenRequest): Promise<Dataset> {
  const given = new BatchFiles(found, request);
  const batches = await listBatches(given, request, () => namesInOpened(request));
  for (const [at, batch] of batches.entries()) {
    const base =
      'parts' in batch
        ? await openPair({ ...request, companion: undefined }, batch.parts)
        : await given.attempt(batch.file, () =>
            withAnswersThatFit(request, (answered) => openPair(withOneNull(answered, batch.file.path))),
          );
    if (!base) continue;
    const rest = batches.slice(at + 1);
    return rest.length > 0 ? joinBatches(base, batch.name, given, request, rest) : given.noted(base);
  }
  throw given.failure;
}

/** Gives some of a dataset's tests the further permutations in these files. */
export function addPermutations(base: Dataset, found: readonly FoundFile[], request: OpenRequest): Promise<Dataset> {
  const name = path.basename(request.path);
  if (!base.info.hasNull) throw new CompanionNeededError(`${name} has no null to add permutations to.`, 'null');
  return joinBatches(base, `the null of ${name}`, new BatchFiles(found, request), request);
}
