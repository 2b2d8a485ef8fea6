import type { ReaderRecipe, TestProblem } from '../dataset';
import type { FileSet } from '../io/file-set';
import { batchSizeFor, denseSlices, type Slices, type SliceVisitor } from './matrix';
import { bytesPerNumber, type NumberRun, readRun } from './stored-numbers';

/** `count` lines of `width` numbers each, one after another. A plain matrix is one block, and a data frame one a column. */
export interface StoredBlock extends NumberRun {
  readonly width: number;
  readonly count: number;
}

export interface Slicing {
  /** Whether each slice takes one number from every line, instead of being a line. */
  readonly across: boolean;
  readonly problems: ReadonlyMap<number, TestProblem>;
}

export interface StoredRecipe extends ReaderRecipe, Slicing {
  readonly kind: 'stored';
  readonly name: string;
  readonly blocks: readonly (Omit<StoredBlock, 'source'> & { readonly path: string })[];
}

const CHUNK_VALUES = 2 ** 17;
const MOST_GATHERED_VALUES = 6_000_000;
/** Enough for each read to be worth its system call. Not a power of two, at which a strided copy thrashes the cache. */
const SLICES_PER_GATHER = 500;
/** A gap up to this size costs less to read than to skip. */
const CHEAP_GAP_BYTES = 4096;

/** Visits the block's lines `from` ≤ line < `to`, which are read a chunk at a time. */
function forEachLine(
  block: StoredBlock,
  from: number,
  to: number,
  visit: (values: Float64Array, line: number) => void,
): void {
  const { width } = block;
  const linesPerChunk = Math.max(1, Math.min(to - from, Math.floor(CHUNK_VALUES / width)));
  const chunk = new Float64Array(linesPerChunk * width);
  for (let start = from; start < to; start += linesPerChunk) {
    const count = Math.min(linesPerChunk, to - start);
    readRun(block, start * width, chunk.subarray(0, count * width));
    for (let line = 0; line < count; line++) visit(chunk.subarray(line * width, (line + 1) * width), start + line);
  }
}

function readAlong(blocks: readonly StoredBlock[], from: number, to: number, visit: SliceVisitor): void {
  let first = 0;
  for (const block of blocks) {
    if (first >= to) return;
    const start = first;
    first += block.count;
    if (first <= from) continue;
    forEachLine(block, Math.max(0, from - start), Math.min(block.count, to - start), (values, line) =>
      visit(values, start + line),
    );
  }
}

/** Copies the numbers `from` ≤ index < `from + step` of every line into `target`, line by line. */
function gather(blocks: readonly StoredBlock[], from: number, step: number, target: Float64Array): void {
  let filled = 0;
  const next = (): Float64Array => target.subarray(filled, (filled += step));
  for (const block of blocks) {
    if (block.count > 1 && (block.width - step) * bytesPerNumber(block.type) <= CHEAP_GAP_BYTES) {
      forEachLine(block, 0, block.count, (values) => {
        for (let index = 0; index < step; index++) target[filled++] = values[from + index];
      });
    } else {
      for (let line = 0; line < block.count; line++) readRun(block, line * block.width + from, next());
    }
  }
}

function slicesAcross(blocks: readonly StoredBlock[]): Slices {
  const length = blocks.reduce((total, block) => total + block.count, 0);
  const batchSize = Math.max(
    batchSizeFor(length),
    Math.min(SLICES_PER_GATHER, Math.floor(MOST_GATHERED_VALUES / Math.max(1, length))),
  );
  // Kept between batches, since the collector frees large buffers late. A weak reference lets it go when reading stops.
  let spare: WeakRef<Float64Array> | undefined;
  const read = (from: number, to: number, visit: SliceVisitor): void => {
    const size = length * Math.max(0, Math.min(batchSize, to - from));
    const kept = spare?.deref();
    const values = kept && kept.length >= size ? kept : new Float64Array(size);
    spare = undefined;
    for (let start = from; start < to; start += batchSize) {
      const step = Math.min(batchSize, to - start);
      gather(blocks, start, step, values);
      denseSlices({ kind: 'dense', values, length, step }).read(0, step, (slice, index) => visit(slice, start + index));
    }
    spare = new WeakRef(values);
  };
  return { batchSize, strided: true, read };
}

function slicesAlong(blocks: readonly StoredBlock[]): Slices {
  const widest = blocks.reduce((most, block) => Math.max(most, block.width), 0);
  return { batchSize: batchSizeFor(widest), read: (from, to, visit) => readAlong(blocks, from, to, visit) };
}

function recipeFor(blocks: readonly StoredBlock[], cut: Slicing): StoredRecipe | undefined {
  const located = blocks.flatMap(({ source: { path }, ...block }) => (path === undefined ? [] : [{ ...block, path }]));
  if (located.length === 0 || located.length < blocks.length) return undefined;
  return { kind: 'stored', name: blocks[0].source.name, blocks: located, across: cut.across, problems: cut.problems };
}

/** Slices that are read from the source each time, so that memory does not grow with the matrix. */
export function storedSlices(blocks: readonly StoredBlock[], cut: Slicing): Slices {
  const slices = cut.across ? slicesAcross(blocks) : slicesAlong(blocks);
  return {
    ...slices,
    recipe: recipeFor(blocks, cut),
    read: (from, to, visit) => slices.read(from, to, (values, index) => visit(values, index, cut.problems.get(index))),
  };
}

export function reopenStored(recipe: StoredRecipe, files: FileSet): Slices {
  const paths = new Set(recipe.blocks.map((block) => block.path));
  const sources = Object.fromEntries([...paths].map((path) => [path, files.open(path, recipe.name)]));
  return storedSlices(
    recipe.blocks.map(({ path, ...block }) => ({ ...block, source: sources[path] })),
    recipe,
  );
}

/** Makes one block of those that follow each other in the file, which are then read in one go. */
export function joinAdjacent(lines: readonly StoredBlock[]): StoredBlock[] {
  const blocks: StoredBlock[] = [];
  for (const block of lines) {
    const last = blocks.at(-1);
    const follows =
      last?.source === block.source &&
      last.type === block.type &&
      last.width === block.width &&
      block.offset === last.offset + last.count * last.width * bytesPerNumber(last.type);
    if (follows) blocks[blocks.length - 1] = { ...last, count: last.count + 1 };
    else blocks.push(block);
  }
  return blocks;
}
