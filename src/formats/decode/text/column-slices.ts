import type { ReaderRecipe, TestProblem } from '../../dataset';
import { IncompleteError, InputError } from '../../errors';
import { cellProblem, CUT_SHORT, notANumber, wrongCount } from '../cell-problems';
import { batchSizeFor, denseSlices, type Slices, type SliceVisitor } from '../matrix';
import { ByteWindow } from './byte-window';
import { Cursor } from './cursor';
import { filterIndex } from './line-index';
import {
  describeRows,
  forEachTextRow,
  isUnterminated,
  READ_AHEAD,
  type RowSource,
  type RowSourceRecipe,
  TextRow,
} from './row';

const MOST_BOOKMARKS = 8_000_000;
const MOST_BATCH_VALUES = 1_200_000;
/** Enough for each read to be worth its system call. */
const COLUMNS_PER_READ = 100;
/** Skipping less than this between two reads costs more than reading it. */
const CHEAP_GAP_BYTES = 8192;
const MOST_WARNINGS = 5;

/** The slices are the columns `first` ≤ column < `first + count`. */
export interface ColumnPlan {
  readonly first: number;
  readonly count: number;
  readonly width: number;
  readonly header?: readonly string[];
}

/** Where every `stride`-th slice starts in each row, so that a batch of columns reads only its own bytes. */
interface Bookmarks {
  readonly stride: number;
  /** Those of one slice lie together. */
  readonly offsets: Uint32Array;
}

export interface ColumnsRecipe extends ReaderRecipe {
  readonly kind: 'columns';
  readonly rows: RowSourceRecipe;
  readonly plan: ColumnPlan;
  readonly bookmarks: Bookmarks;
}

const batchSizeOf = (length: number): number =>
  Math.max(batchSizeFor(length), Math.min(COLUMNS_PER_READ, Math.floor(MOST_BATCH_VALUES / length)));

/** Fills `values` row by row with the slices `from` ≤ slice < `to`. */
function readBatch(
  rows: RowSource,
  plan: ColumnPlan,
  bookmarks: Bookmarks,
  from: number,
  to: number,
  values: Float64Array,
): Map<number, TestProblem> {
  const { starts, lengths, lines } = rows.index;
  const { stride, offsets } = bookmarks;
  const [before, after, length, step] = [Math.floor(from / stride), Math.ceil(to / stride), starts.length, to - from];
  const cursor = new Cursor(new ByteWindow(rows.source), rows.dialect);
  const problems = new Map<number, TestProblem>();
  const located = new TextRow(rows);
  let [row, locatedRow] = [0, -1];
  const onWord = (index: number): void => {
    const slice = from + index - row * step;
    if (problems.has(slice)) return;
    if (locatedRow !== row) located.moveTo((locatedRow = row));
    const column = plan.first + slice;
    const place = {
      file: rows.source.name,
      line: lines[row],
      column,
      name: plan.header?.[column],
      span: located.span(column),
    };
    problems.set(slice, cellProblem(place, notANumber(cursor.text())));
  };
  for (; row < length; row++) {
    const start = offsets[before * length + row];
    const size = (after * stride < plan.count ? offsets[after * length + row] : lengths[row]) - start;
    cursor.open(starts[row] + start, size, lengths[row] - size < CHEAP_GAP_BYTES ? READ_AHEAD : 0);
    cursor.skip(from - before * stride);
    if (cursor.numbers(values, row * step, (row + 1) * step, onWord) < (row + 1) * step) {
      throw new IncompleteError(`${rows.source.name} changed while it was being read.`);
    }
  }
  return problems;
}

export function bookmarkedSlices(rows: RowSource, plan: ColumnPlan, bookmarks: Bookmarks): Slices {
  const length = rows.index.starts.length;
  const batchSize = batchSizeOf(length);
  const described = describeRows(rows);
  const recipe: ColumnsRecipe | undefined = described && { kind: 'columns', rows: described, plan, bookmarks };
  // Kept between batches, since the collector frees large buffers late.
  let spare: Float64Array | undefined;
  const read = (from: number, to: number, visit: SliceVisitor): void => {
    const size = length * Math.max(0, Math.min(batchSize, to - from));
    const values = spare && spare.length >= size ? spare : new Float64Array(size);
    spare = undefined;
    for (let start = from; start < to; start += batchSize) {
      const step = Math.min(batchSize, to - start);
      const problems = readBatch(rows, plan, bookmarks, start, start + step, values);
      denseSlices({ kind: 'dense', values, length, step }).read(0, step, (slice, index) =>
        visit(slice, start + index, problems.get(start + index)),
      );
    }
    spare = values;
  };
  return { batchSize, strided: true, recipe, read };
}

/** Returns the problem of each ragged row. */
function setBookmarks(rows: RowSource, plan: ColumnPlan, { stride, offsets }: Bookmarks): Map<number, TestProblem> {
  const length = rows.index.starts.length;
  const ragged = new Map<number, TestProblem>();
  forEachTextRow(rows, 0, length, (cells, row) => {
    const { cursor, start, line } = cells;
    let count = cursor.skip(plan.first);
    for (let slice = 0; slice < plan.count; slice += stride) {
      offsets[(slice / stride) * length + row] = cursor.position - start;
      count += cursor.skip(Math.min(stride, plan.count - slice));
    }
    count += cursor.skip(plan.width - count) + cursor.skipFilled();
    if (count === plan.width) return;
    const column = Math.min(count, plan.width);
    const place = {
      file: rows.source.name,
      line,
      column,
      name: plan.header?.[column],
      span: cells.spanOf(start, cursor.end),
    };
    if (count < plan.width && isUnterminated(rows, row))
      throw new IncompleteError(cellProblem(place, CUT_SHORT).message, place);
    ragged.set(row, cellProblem(place, wrongCount(count, plan.width)));
  });
  return ragged;
}

/**
 * A ragged row does not tell whose cell is missing, so it is left out for all tests.
 * `endsMatter` refuses that for the first and last row, which may hold the observed values.
 */
export function columnSlices(rows: RowSource, plan: ColumnPlan, endsMatter: boolean): Slices {
  const length = rows.index.starts.length;
  const batchSize = batchSizeOf(length);
  const stride = batchSize * Math.max(1, Math.ceil((plan.count * length) / MOST_BOOKMARKS / batchSize));
  const stripes = Math.ceil(plan.count / stride);
  const offsets = new Uint32Array(new SharedArrayBuffer(Uint32Array.BYTES_PER_ELEMENT * stripes * length));
  const ragged = setBookmarks(rows, plan, { stride, offsets });
  if (ragged.size === 0) return bookmarkedSlices(rows, plan, { stride, offsets });

  const problems = [...ragged.values()];
  const fatal =
    ragged.size > length / 2 ? problems[0] : endsMatter ? (ragged.get(0) ?? ragged.get(length - 1)) : undefined;
  if (fatal !== undefined) throw new InputError(fatal.message, fatal);
  for (let at = 0, kept = 0; at < offsets.length; at++) if (!ragged.has(at % length)) offsets[kept++] = offsets[at];
  const listed = problems.slice(0, MOST_WARNINGS);
  const warnings = listed.map(({ message }) => `${message} This permutation is left out for every test.`);
  const warningSpans = new Map(listed.flatMap(({ span }, i) => (span ? [[warnings[i], span] as const] : [])));
  if (ragged.size > MOST_WARNINGS) warnings.push(`${ragged.size - MOST_WARNINGS} more ragged rows are left out.`);
  const whole = { ...rows, index: filterIndex(rows.index, (row) => !ragged.has(row)) };
  return { ...bookmarkedSlices(whole, plan, { stride, offsets }), warnings, warningSpans };
}
