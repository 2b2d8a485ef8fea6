import type { Dataset, DatasetInfo, TestReader } from '../dataset';
import { batchSizeFor } from '../decode/matrix';
import { detailsOf, listedRecords, loadTests, type Parts, type TestList } from '../detect/parts';
import { InputError, UnrecognizedError } from '../errors';
import { doubtsAboutSweep, findRounding, locateObserved, sampleNull } from './evidence';
import { needsNull, pairLoneMatrix } from './lone-matrix';
import { TAKEN_OUT } from './observed-inside';
import { type PairingRequest, pairTests } from './pair';
import type { Paired } from './paired';
import { type NullSource, pairedReader } from './paired-reader';
import { checkObservedScale } from './scale/observed-scale';

const TESTS_PER_BATCH_WITHOUT_NULL = 5000;
/** Tests in memory can go to other threads, which then share the reading of the null. More than these are read again on demand. */
const MOST_SHARED_TESTS = 200_000;

const NULL_METHODS = {
  maxima: "All tests were compared with one null, made of each permutation's most extreme statistic.",
  pooled: 'All tests were compared with one pooled null, and B counts its values.',
} as const;

function toDataset(
  tests: TestList,
  reader: TestReader,
  batchSize: number,
  info: Omit<DatasetInfo, 'ownColumns'>,
): Dataset {
  const { count, ownColumns = [], effectColumn, reportedColumn, testAtLine, testAt } = tests;
  return {
    info: { ...info, ownColumns, effectColumn, reportedColumn },
    count,
    batchSize,
    testAtLine,
    testAt,
    aliases: tests.aliases,
    recipe: reader.recipe,
    read: (from, to, visit) => reader.read(from, to, visit),
    ownCells: tests.ownCells ?? ((from, to) => Array.from({ length: to - from }, () => [])),
    familyWiseP: info.familyWise && info.hasNull ? tests.familyWiseP?.() : undefined,
  };
}

function shareable(tests: TestList, sources: readonly NullSource[]): TestReader {
  const isWorthIt =
    !tests.records.recipe && tests.count <= MOST_SHARED_TESTS && sources.every(({ slices }) => slices?.recipe);
  return isWorthIt ? listedRecords(loadTests({ ...tests, hasNames: true }, detailsOf)) : tests.records;
}

function withNulls(
  { format, nulls, info = {} }: Parts,
  paired: Paired,
  { options, isFurtherNull }: PairingRequest,
): Dataset {
  const { tests, supplied } = paired;
  const samples = paired.sources.map((source) => sampleNull(paired, source));
  const sources = paired.sources.map((source, at) =>
    source.shared || source.inside ? source : { ...source, inside: locateObserved(nulls[at], samples[at], options) },
  );
  const [{ shared, slices }] = sources;
  if (sources.some((source) => (source.shared === 'maxima') !== (shared === 'maxima'))) {
    throw new InputError(
      `${tests.file}: a null of maxima cannot be read together with other nulls. Set the name of the one to use.`,
    );
  }
  const familyWise = shared === 'maxima';
  const length = sources.reduce((total, source) => total + source.length, 0);
  const hasTakenOut = sources.some(({ inside, suppliesObserved }) => inside && !suppliesObserved);
  const reader = pairedReader(shareable(tests, sources), sources, supplied);
  return toDataset(tests, reader, slices && sources.length === 1 ? slices.batchSize : batchSizeFor(length), {
    ...info,
    format,
    layout: paired.layout,
    hasNull: true,
    familyWise,
    isShared: shared !== undefined,
    unlistedTests: paired.unlisted,
    implied: familyWise ? { ...info.implied, adjust: 'none' } : info.implied,
    presumed: info.presumed ?? paired.presumed,
    nullMethod: shared ? NULL_METHODS[shared] : info.nullMethod,
    rounding: info.rounding ?? findRounding(paired, samples[0]),
    notes: [...(info.notes ?? []), ...(hasTakenOut ? [TAKEN_OUT] : []), ...paired.notes],
    warnings: [
      ...new Set([
        ...(info.warnings ?? []),
        ...sources.flatMap((source, at) => [
          ...(source.slices?.warnings ?? []),
          ...doubtsAboutSweep(nulls[at], source, samples[at]),
        ]),
        ...paired.warnings,
      ]),
    ],
    scaleWarnings: isFurtherNull ? [] : checkObservedScale(paired, reader, options),
    warningSpans: slices?.warningSpans,
  });
}

/** Turns what was found in the files into tests that can be read. Nothing else builds a `Dataset`. */
export function assemble(parts: Parts, request: PairingRequest): Dataset {
  const { format, tests, nulls, info } = parts;
  if (tests?.count === 0 || nulls.some(({ matrix }) => matrix.rows === 0 || matrix.columns === 0))
    throw new UnrecognizedError(`${request.name} holds no tests.`);
  if (nulls.length > 0)
    return withNulls(
      parts,
      tests ? pairTests(tests, nulls, request) : pairLoneMatrix(nulls[0], request.options),
      request,
    );
  if (!tests?.alone) throw needsNull(request.name);
  const notes = [...tests.alone.notes, ...(info?.notes ?? [])];
  return toDataset(tests, tests.records, TESTS_PER_BATCH_WITHOUT_NULL, {
    ...tests.alone,
    format,
    hasNull: false,
    notes,
    warnings: info?.warnings,
  });
}
