import type { Recipe, TestProblem } from '../../dataset';
import { batchSizeFor, concatenate, type Slices } from '../../decode/matrix';
import { NO_VALUES } from '../../decode/row-plan';
import { memorySource, readBytes } from '../../io/byte-source';
import type { FileSet } from '../../io/file-set';
import { Spool } from '../../io/spool';

const BYTES = Float64Array.BYTES_PER_ELEMENT;
const VALUES_READ_AT_ONCE = 2 ** 20;

/** One batch. Each test has a start and a length in it, listed at `table` unless all follow one rule. */
type SpooledBatch =
  { readonly table: number } | { readonly start: number; readonly step: number; readonly length: number };

export interface SpoolRecipe extends Recipe {
  readonly kind: 'spool';
  /** The temporary file, or its contents where they are few. */
  readonly stored: string | Uint8Array;
  readonly batches: readonly SpooledBatch[];
  readonly problems: ReadonlyMap<number, TestProblem>;
  readonly batchSize: number;
}

/** Keeps the permutations of many files in one, so that neither memory nor open files grow with their number. */
export class NullSpool {
  readonly problems = new Map<number, TestProblem>();
  private readonly spool: Spool;
  private readonly batches: SpooledBatch[] = [];
  /** A start and a length for each test, in the batch that is being written. */
  private readonly places: Float64Array;

  constructor(
    name: string,
    count: number,
    private readonly files: FileSet,
  ) {
    this.spool = new Spool(name, files, Infinity);
    this.places = new Float64Array(2 * count);
  }

  /** Tests come in order. Returns where the values lie, for `point`. */
  write(index: number, values: Float64Array): number {
    const start = this.append(values);
    this.point(index, start, values.length);
    return start;
  }

  point(index: number, start: number, length: number): void {
    this.places[2 * index] = start;
    this.places[2 * index + 1] = length;
  }

  endBatch(): void {
    const { places } = this;
    const [start, length, second = start] = places;
    const step = second - start;
    const isRegular = places.every((value, at) => value === (at % 2 ? length : start + (step * at) / 2));
    this.batches.push(isRegular ? { start, step, length } : { table: this.append(places) });
    places.fill(0);
  }

  /** Each slice is a test's values from all batches. `length` is about how many a test has. */
  finish(length: number): Slices {
    const source = this.spool.finish();
    const stored = source.path ?? readBytes(source, 0, source.size);
    const { batches, problems } = this;
    return spooledSlices({ kind: 'spool', stored, batches, problems, batchSize: batchSizeFor(length) }, this.files);
  }

  private append(values: Float64Array): number {
    const start = this.spool.size / BYTES;
    this.spool.write(new Uint8Array(values.buffer, values.byteOffset, values.byteLength));
    return start;
  }
}

export function spooledSlices(recipe: SpoolRecipe, files: FileSet): Slices {
  const { stored, batches, problems, batchSize } = recipe;
  const source = typeof stored === 'string' ? files.open(stored) : memorySource('', stored);
  const valuesAt = (start: number, count: number): Float64Array =>
    new Float64Array(readBytes(source, start * BYTES, count * BYTES).buffer);
  const placesIn = (batch: SpooledBatch, from: number, to: number): Float64Array =>
    'table' in batch
      ? valuesAt(batch.table + 2 * from, 2 * (to - from))
      : new Float64Array(2 * (to - from)).map((_, at) =>
          at % 2 ? batch.length : batch.start + batch.step * (from + at / 2),
        );
  /** Neighbouring tests lie side by side in a batch, and are read together. */
  const piecesIn = (places: Float64Array): Float64Array[] => {
    let [first, end] = [Infinity, 0];
    for (let at = 0; at < places.length; at += 2)
      if (places[at + 1] > 0) [first, end] = [Math.min(first, places[at]), Math.max(end, places[at] + places[at + 1])];
    const values = end > 0 ? valuesAt(first, end - first) : NO_VALUES;
    return Array.from({ length: places.length / 2 }, (_, test) =>
      values.subarray(places[2 * test] - first, places[2 * test] - first + places[2 * test + 1]),
    );
  };
  return {
    batchSize,
    recipe,
    read(from, to, visit) {
      const places = batches.map((batch) => placesIn(batch, from, to));
      for (let start = 0, end = 0; start < to - from; start = end) {
        for (let total = 0; end < to - from && total < VALUES_READ_AT_ONCE; end++)
          for (const batch of places) total += batch[2 * end + 1];
        const pieces = places.map((batch) => piecesIn(batch.subarray(2 * start, 2 * end)));
        for (let test = start; test < end; test++)
          visit(concatenate(pieces.map((batch) => batch[test - start])), from + test, problems.get(from + test));
      }
    },
  };
}
