import type { ReaderRecipe, TestProblem } from '../../dataset';
import { batchSizeFor, type Slices } from '../../decode/matrix';
import { NO_VALUES } from '../../decode/row-plan';
import { memorySource, readBytes } from '../../io/byte-source';
import type { FileSet } from '../../io/file-set';
import { Spool } from '../../io/spool';
import { reusedFloats } from './reused-floats';

const BYTES = Float64Array.BYTES_PER_ELEMENT;
const VALUES_READ_AT_ONCE = 2 ** 18;

/** Where each test's values lie in one batch: listed in the spool at `table`, or `length` values every `step` from `start`. */
type SpooledBatch =
  { readonly table: number } | { readonly start: number; readonly step: number; readonly length: number };

export interface SpoolRecipe extends ReaderRecipe {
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
  const [roomForPlaces, roomForRun, roomForTests] = [reusedFloats(), reusedFloats(), reusedFloats()];
  const fill = (target: Float64Array, start: number): Float64Array => {
    source.read(start * BYTES, new Uint8Array(target.buffer, target.byteOffset, target.byteLength));
    return target;
  };
  const placesOf = (from: number, count: number): Float64Array[] => {
    const room = roomForPlaces(2 * count * batches.length);
    return batches.map((batch, at) => {
      const places = room.subarray(2 * count * at, 2 * count * (at + 1));
      if ('table' in batch) return fill(places, batch.table + 2 * from);
      for (let test = 0; test < count; test++)
        [places[2 * test], places[2 * test + 1]] = [batch.start + batch.step * (from + test), batch.length];
      return places;
    });
  };
  /**
   * Copies one batch's values for a run of tests, with a single read. `places` has each test's start and length in the spool.
   * `ends` says where in `target` each test's values go, and is moved past them.
   */
  const gather = (places: Float64Array, target: Float64Array, ends: number[]): void => {
    let [first, end] = [Infinity, 0];
    for (let at = 0; at < places.length; at += 2)
      if (places[at + 1] > 0) [first, end] = [Math.min(first, places[at]), Math.max(end, places[at] + places[at + 1])];
    const run = end > 0 ? fill(roomForRun(end - first), first) : NO_VALUES;
    for (let test = 0; test < ends.length; test++) {
      const start = places[2 * test] - first;
      for (let at = 0; at < places[2 * test + 1]; at++) target[ends[test]++] = run[start + at];
    }
  };
  return {
    batchSize,
    recipe,
    read(from, to, visit) {
      const places = placesOf(from, to - from);
      for (let first = 0, next = 0; first < to - from; first = next) {
        const starts: number[] = [];
        let total = 0;
        for (; next < to - from && total < VALUES_READ_AT_ONCE; next++) {
          starts.push(total);
          for (const batch of places) total += batch[2 * next + 1];
        }
        const [values, ends] = [roomForTests(total), [...starts]];
        for (const batch of places) gather(batch.subarray(2 * first, 2 * next), values, ends);
        starts.forEach((start, at) =>
          visit(values.subarray(start, ends[at]), from + first + at, problems.get(from + first + at)),
        );
      }
    },
  };
}
