import type { InputTest, ReadOptions, TestProblem } from '../dataset';
import type { Input } from '../decode/input';
import { cutMatrix, type Matrix, sliceCount, sliceLength, sliceNames, type Slices } from '../decode/matrix';
import { storedSlices } from '../decode/stored-slices';
import { detailsOf, listedTests, loadTests, type NullPart, type TestDetails, type TestList } from '../detect/parts';
import type { FileSet } from '../io/file-set';
import { Spool } from '../io/spool';
import { type Match, matchTests, type NamedTests } from './match';
import { LAYOUT_NAMES } from './matrix-axis';
import type { Paired, PairedNull } from './paired';
import type { NullSource } from './paired-reader';
import { SavedTests } from './saved-tests';
import { pairSharedNull } from './shared-null';

export type PairingRequest = Pick<Input, 'name' | 'options'> & {
  /** For temporary copies. Absent where the nulls lie in memory. */
  readonly files?: FileSet;
  /** Which of the two was opened, where the tests and their null come from different files. */
  readonly opened?: 'observed' | 'null';
  /** Every test has a null already, which gives a surer scale to compare this one with than the observed values do. */
  readonly isFurtherNull?: boolean;
};

/** Copies slices so that each lies in one piece, after which any order of reading is quick. */
function unstrided(slices: Slices, count: number, name: string, files: FileSet): Slices {
  const spool = new Spool(name, files);
  const problems = new Map<number, TestProblem>();
  let width = 0;
  slices.read(0, count, (values, index, problem) => {
    if (problem) problems.set(index, problem);
    spool.write(new Uint8Array(values.buffer, values.byteOffset, values.byteLength));
    width = values.length;
  });
  const block = { source: spool.finish(), offset: 0, type: 'f8', littleEndian: true, width, count } as const;
  return {
    ...storedSlices([block], { across: false, problems }),
    warnings: slices.warnings,
    warningSpans: slices.warningSpans,
  };
}

/** Results are often sorted after the null was saved, and position then pairs the wrong ones. */
function isSorted(values: Float64Array): boolean {
  const isMonotone = (list: Float64Array): boolean =>
    list.every((value, i) => i === 0 || !(value > list[i - 1])) ||
    list.every((value, i) => i === 0 || !(value < list[i - 1]));
  return new Set(values.subarray(0, 1000)).size >= 10 && (isMonotone(values) || isMonotone(values.map(Math.abs)));
}

/** A null that has no names of its own takes those of the tests that were saved with it, or that of its array. */
function withSavedNames({ matrix, saved, name }: NullPart, tests: NamedTests): Matrix {
  if (name && matrix.columns === 1 && !matrix.columnNames && tests.names?.includes(name))
    return { ...matrix, columnNames: [name] };
  const { testsIn } = matrix;
  if (!testsIn || !saved?.hasNames || sliceNames(matrix, testsIn) || saved.count !== sliceCount(matrix, testsIn))
    return matrix;
  return { ...matrix, [testsIn === 'rows' ? 'rowNames' : 'columnNames']: loadTests(saved).names };
}

function isShared({ matrix, shared }: NullPart, count: number, options: ReadOptions): boolean {
  const isVector =
    Math.min(matrix.rows, matrix.columns) === 1 && !(matrix.testsIn && sliceCount(matrix, matrix.testsIn) > 1);
  return isVector && (count > 1 || (options.sharedNull ?? shared) !== undefined);
}

/** Finds each test's slice of one null. */
function pairNull(tests: NamedTests, part: NullPart, { options, opened }: PairingRequest): PairedNull {
  const { matrix, order, isAligned } = part;
  // A vector that bears tests' names is one test's null, or one permutation of them all.
  const isNamed = [matrix.rowNames?.[0], matrix.columnNames?.[0]].some(
    (name) => name && (part.saved || /\D/.test(name)) && tests.names?.includes(name),
  );
  const isByName = isNamed && !part.shared && !options.sharedNull;
  if (!isByName && isShared(part, tests.values.length, options)) return pairSharedNull(part, tests.values, options);
  const match: Match =
    order || isAligned
      ? { axis: matrix.testsIn ?? 'rows', by: order ? 'name' : 'position', order }
      : matchTests(tests, matrix, options);
  const unlisted =
    match.order && !part.isCellwise
      ? sliceCount(matrix, match.axis) - new Set(match.order.filter((slice) => slice >= 0)).size
      : 0;
  const isSortedApart = opened && match.by === 'position' && !options.match && isSorted(tests.values);
  const doubt = isSortedApart
    ? `${tests.file} is sorted by its statistic and matched by position. Check that the null is in the same order.`
    : match.doubt;
  const observedRemoved = part.observedInNull === 'no' || undefined;
  return {
    source: {
      file: matrix.file,
      slices: cutMatrix(matrix, match.axis),
      axis: match.axis,
      length: sliceLength(matrix, match.axis),
      order: match.order,
      observedRemoved,
    },
    match,
    layout: part.layout ?? LAYOUT_NAMES[match.axis],
    unlisted,
    notes:
      unlisted > 0 && !order
        ? [`Left out: ${unlisted} of the nulls in ${matrix.file}, which have no observed value.`]
        : [],
    warnings: doubt ? [doubt] : [],
  };
}

/** Only what concerns a test itself, since places belong to the opened file. */
const detailsWithoutSpans = (test: InputTest): TestDetails | undefined =>
  detailsOf({ ...test, span: undefined, reported: test.reported && { ...test.reported, span: undefined } });

/** The opened file is the null, so the tests take its order, names and places. */
function inNullOrder(
  list: TestList,
  matrix: Matrix,
  { source, match }: PairedNull,
): { tests: TestList; source: NullSource } {
  const { values, names, details = [] } = loadTests(list, detailsWithoutSpans);
  const { effectColumn, reportedColumn, familyWiseP, rivals } = list;
  if (!match)
    return {
      tests: {
        ...listedTests(list.file, { values, names, details }),
        effectColumn,
        reportedColumn,
        familyWiseP,
        rivals,
      },
      source,
    };
  const { axis, order } = match;
  const sliceOf = (test: number): number => (order ? order[test] : test);
  const rank = (test: number): number => (sliceOf(test) < 0 ? Number.MAX_SAFE_INTEGER : sliceOf(test));
  const sorted = [...values.keys()].sort((a, b) => rank(a) - rank(b));
  const isComplete =
    sorted.length === sliceCount(matrix, axis) && sorted.every((test, slice) => sliceOf(test) === slice);
  const spans = matrix.spans?.(axis);
  const tests = listedTests(list.file, {
    values: Float64Array.from(sorted, (test) => values[test]),
    names: names ? sorted.map((test) => names[test]) : sliceNames(matrix, axis),
    details: sorted.map((test) =>
      spans?.[sliceOf(test)] ? { ...details[test], span: spans[sliceOf(test)] } : details[test],
    ),
  });
  const reordered: TestList['rivals'] = () => {
    const found = rivals?.();
    return found && { ...found, valuesOf: (test) => found.valuesOf(sorted[test]) };
  };
  return {
    tests: { ...tests, effectColumn, reportedColumn, rivals: reordered, ...(isComplete && matrix.locator?.(axis)) },
    source: { ...source, order: isComplete ? undefined : Int32Array.from(sorted, sliceOf) },
  };
}

/** Reading a strided null out of order would cost a whole batch for each test. */
function readableInOrder(source: NullSource, count: number, { name, files }: PairingRequest): NullSource {
  const order = source.order?.filter((slice) => slice >= 0);
  const isScattered = source.slices?.strided && order?.some((slice, at) => slice < order[at - 1]);
  return source.slices && isScattered && files
    ? { ...source, slices: unstrided(source.slices, count, name, files) }
    : source;
}

/** Makes a null that covers a stretch of the list one for the whole list. */
function widened(source: NullSource, { tests, from }: NonNullable<NullPart['covers']>, count: number): NullSource {
  const order = new Int32Array(count).fill(-1);
  order.set(source.order ?? [...Array(tests.count).keys()], from);
  return { ...source, order };
}

function describeOrigin({ layout, match, source }: PairedNull, tests: TestList, { opened }: PairingRequest): string {
  const matching = match ? `, matched by ${match.by}` : '';
  if (opened === 'null') return `${layout}, observed values from ${tests.file}${matching}`;
  if (!opened) return layout;
  return match ? `null from ${source.file} (${layout})${matching}` : `${layout}, null from ${source.file}`;
}

const namedTests = (list: TestList): NamedTests => ({ ...loadTests(list), file: list.file, aliases: list.aliases });

/** The one place where observed values meet their nulls, within one file or across several. */
export function pairTests(list: TestList, given: readonly NullPart[], request: PairingRequest): Paired {
  const [
    {
      withTests,
      matrix: { file, columns: length },
      layout = LAYOUT_NAMES.rows,
      observedInNull,
    },
  ] = given;
  if (withTests) {
    const source: NullSource = { file, length, axis: 'rows', observedRemoved: observedInNull === 'no' || undefined };
    return { tests: { ...list, records: withTests }, sources: [source], layout, notes: [], warnings: [] };
  }
  const saved = new SavedTests(list, namedTests(list), request.options);
  const parts = given.map((part) => ({ ...part, matrix: withSavedNames(part, saved.tests) }));
  let tests = list;
  const all = parts.map((part) => {
    // What a shared null holds is checked against the observed values, which its own file may have to supply.
    if (!list.hasObserved && isShared(part, list.count, request.options) && (part.shared || part.saved?.count !== 1))
      saved.take(part);
    const paired = pairNull(part.covers ? namedTests(part.covers.tests) : saved.tests, part, request);
    let { source } = paired;
    if (paired.match) saved.take(part, paired.match);
    if (request.opened === 'null') ({ tests, source } = inNullOrder(list, part.matrix, paired));
    if (paired.match) source = readableInOrder(source, sliceCount(part.matrix, paired.match.axis), request);
    return { ...paired, source: part.covers ? widened(source, part.covers, list.count) : source };
  });
  const [first] = all;
  const names =
    !list.hasNames && first.match && !first.match.order ? sliceNames(parts[0].matrix, first.match.axis) : undefined;
  return {
    tests,
    sources: all.map(({ source }) => source),
    supplied: request.opened === 'null' ? undefined : { ...saved.supplied, names },
    layout: all.length > 1 && !request.opened ? `${all.length} nulls` : describeOrigin(first, list, request),
    presumed: first.presumed,
    unlisted: all.reduce((total, { unlisted = 0 }) => total + unlisted, 0),
    notes: [...new Set([...all.flatMap(({ notes }) => notes), ...saved.notes])],
    warnings: [...all.flatMap(({ warnings }) => warnings), ...saved.warnings],
  };
}
