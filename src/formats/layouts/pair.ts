import { Spool } from '../binary/spool';
import { storedLanes } from '../binary/stored-lanes';
import type { Dataset, TestProblem } from '../dataset';
import { AmbiguityError, UnrecognizedError } from '../errors';
import { previewOf } from './ask';
import { assemble, cutMatrix, laneCount, laneLength, LAYOUT_NAMES, type Parts } from './assemble';
import type { Halves, Lanes, Matrix, Observed, TestDetails } from './halves';
import { needsNull, readLoneMatrix } from './lone-matrix';
import { type Match, matchHalves } from './match';
import { findInside, type Inside, type Sample, TAKEN_OUT } from './observed-inside';
import { pairedReader, type Pairing } from './paired-reader';
import type { Input } from './reader';
import { readSharedNull } from './shared-null';

const SAMPLED_TESTS = 12;
const SAMPLED_VALUES = 1_000_000;

type Request = Pick<Input, 'name' | 'options' | 'files' | 'companion'>;
type Arranged = Pick<Parts, 'count' | 'pairing' | 'own'>;

/** Copies lanes so that each lies in one piece, after which any order of reading is quick. */
function unstrided(lanes: Lanes, count: number, { name, files }: Request): Lanes {
  const spool = new Spool(name, files);
  const problems = new Map<number, TestProblem>();
  let width = 0;
  lanes.read(0, count, (values, index, problem) => {
    if (problem) problems.set(index, problem);
    spool.write(new Uint8Array(values.buffer, values.byteOffset, values.byteLength));
    width = values.length;
  });
  const block = { source: spool.finish(), offset: 0, type: 'f8', littleEndian: true, width, count } as const;
  return {
    ...storedLanes([block], { across: false, problems }),
    warnings: lanes.warnings,
    warningSpans: lanes.warningSpans,
  };
}

/** What a companion says about its tests, without what only the opened file can supply. */
function asCompanion({ file, values, names, details, records, effectColumn }: Observed): Observed {
  const strip = ({ sampleSize, alternative, effect, problem }: TestDetails = {}): TestDetails | undefined =>
    (sampleSize ?? alternative ?? effect ?? problem) === undefined
      ? undefined
      : { sampleSize, alternative, effect, problem };
  const kept = details?.map(strip) ?? [];
  records?.read(0, values.length, (test) => kept.push(strip(test)));
  return { file, values, names, details: kept, effectColumn };
}

/** The opened file is the null, so the tests take its order, names and places. */
function inNullOrder(observed: Observed, matrix: Matrix, { axis, order }: Match): Arranged {
  const { values, names, details, effectColumn } = asCompanion(observed);
  const laneOf = (test: number): number => (order ? order[test] : test);
  const rank = (test: number): number => (laneOf(test) < 0 ? Number.MAX_SAFE_INTEGER : laneOf(test));
  const tests = [...values.keys()].sort((a, b) => rank(a) - rank(b));
  const isComplete = tests.length === laneCount(matrix, axis) && tests.every((test, lane) => laneOf(test) === lane);
  const [spans, laneNames] = [matrix.spans?.(axis), axis === 'rows' ? matrix.rowNames : matrix.columnNames];
  const pairing: Pairing = {
    values: Float64Array.from(tests, (test) => values[test]),
    names: names ? tests.map((test) => names[test]) : laneNames,
    details: details && tests.map((test) => details[test]),
    spans: spans && tests.map((test) => spans[laneOf(test)]),
    order: isComplete ? undefined : Int32Array.from(tests, laneOf),
    nullFile: matrix.file,
  };
  return { count: tests.length, pairing, own: { effectColumn, ...(isComplete && matrix.locator?.(axis)) } };
}

function inObservedOrder(observed: Observed, matrix: Matrix, { axis, order }: Match): Arranged {
  const { values, details } = observed;
  const names = observed.names ?? (order ? undefined : axis === 'rows' ? matrix.rowNames : matrix.columnNames);
  return { count: values.length, pairing: { values, names, details, order, nullFile: matrix.file }, own: observed };
}

function locateObserved(
  halves: Halves,
  matrix: Matrix,
  { count, pairing }: Arranged,
  lanes: Lanes,
  length: number,
  request: Request,
): Inside | undefined {
  const answer = request.options.observedInNull;
  if (answer !== 'no' && halves.observedInNull && halves.observedInNull !== 'no') return halves.observedInNull;
  const samples: Sample[] = [];
  const most = Math.min(count, SAMPLED_TESTS, Math.ceil(SAMPLED_VALUES / length));
  pairedReader(pairing, lanes).read(0, most, ({ observed, permuted }) =>
    samples.push({ observed, lane: permuted.slice() }),
  );
  const inside = findInside(samples, answer ?? (halves.observedInNull === 'no' ? 'no' : undefined));
  if (inside !== 'doubtful') return inside;
  throw new AmbiguityError(matrix.file, {
    option: 'observedInNull',
    prompt: 'Each null holds its observed value once. Was the unpermuted data saved with the permutations?',
    choices: [
      { value: 'yes', label: 'Yes, take it out' },
      { value: 'no', label: 'No, these are all random permutations' },
    ],
    preview: previewOf(matrix),
  });
}

/** Results are often sorted after the null was saved, and position then pairs the wrong ones. */
function isSorted(values: Float64Array): boolean {
  const isMonotone = (list: Float64Array): boolean =>
    list.every((value, i) => i === 0 || !(value > list[i - 1])) ||
    list.every((value, i) => i === 0 || !(value < list[i - 1]));
  return new Set(values.subarray(0, 1000)).size >= 10 && (isMonotone(values) || isMonotone(values.map(Math.abs)));
}

function pairBoth(halves: Halves, observed: Observed, matrix: Matrix, request: Request): Dataset {
  const { companion, options } = request;
  const isNullOpened = companion?.role === 'observed';
  const origin = companion
    ? `, ${isNullOpened ? `observed values from ${observed.file}` : `null from ${matrix.file}`}`
    : '';
  const isVector =
    Math.min(matrix.rows, matrix.columns) === 1 && !(matrix.testsIn && laneCount(matrix, matrix.testsIn) > 1);
  if (isVector && (observed.values.length > 1 || (options.sharedNull ?? halves.sharedNull))) {
    return readSharedNull(halves, isNullOpened ? asCompanion(observed) : observed, matrix, options, origin);
  }
  const match = matchHalves(observed, matrix, options);
  const arranged = (isNullOpened ? inNullOrder : inObservedOrder)(observed, matrix, match);
  const { axis, by } = match;
  const order = arranged.pairing.order?.filter((lane) => lane >= 0);
  let lanes = cutMatrix(matrix, axis);
  if (lanes.strided && order?.some((lane, i) => lane < order[i - 1]))
    lanes = unstrided(lanes, laneCount(matrix, axis), request);
  const inside = locateObserved(halves, matrix, arranged, lanes, laneLength(matrix, axis), request);
  const unused = order ? laneCount(matrix, axis) - new Set(order).size : 0;
  const isDoubtful = companion && by === 'position' && !options.match && isSorted(observed.values);
  const leftOut = `Left out: ${unused} of the nulls in ${matrix.file}, which have no observed value.`;
  const doubt = `${observed.file} is sorted by its statistic and matched by position. Check that the null is in the same order.`;
  return assemble(halves, {
    ...arranged,
    pairing: { ...arranged.pairing, inside, observedRemoved: halves.observedInNull === 'no' || undefined },
    lanes,
    layout:
      companion && !isNullOpened
        ? `null from ${matrix.file} (${halves.layout ?? LAYOUT_NAMES[axis]}), matched by ${by}`
        : `${halves.layout ?? LAYOUT_NAMES[axis]}${origin}${companion ? `, matched by ${by}` : ''}`,
    notes: [...(inside ? [TAKEN_OUT] : []), ...(unused > 0 ? [leftOut] : [])],
    warnings: isDoubtful ? [doubt] : [],
  });
}

/** Gives each observed value its null, within one file or across two. */
export function pairHalves(halves: Halves, request: Request): Dataset {
  const { observed, nulls } = halves;
  if (observed?.values.length === 0 || nulls?.rows === 0 || nulls?.columns === 0) {
    throw new UnrecognizedError(`${request.name} holds no tests.`);
  }
  if (!nulls) throw needsNull(request.name);
  return observed ? pairBoth(halves, observed, nulls, request) : readLoneMatrix(halves, nulls, request.options);
}
