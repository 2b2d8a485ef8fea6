import { InputError } from './errors';
import { heapTooSmallFor } from './heap';

/** Far above what people bring, and low enough to refuse a damaged or hostile file before it exhausts the machine. */
export const LIMITS = {
  fileBytes: 2 ** 37,
  expandedBytes: 2 ** 35,
  lineBytes: 2 ** 28,
  textRows: 30_000_000,
  tests: 20_000_000,
  permutations: 20_000_000,
  nesting: 100,
  /** R stores a formula or a function as a tree, one level an operator. */
  nestingInR: 1000,
  sheetCells: 50_000_000,
  /** Values that are held in memory, unlike the numbers of an array, which stay on disk. */
  heldValues: 20_000_000,
  dimension: 100_000_000,
  textBytes: 16_000_000,
  members: 100_000,
} as const;

const WIDE_LAYOUT = 'the wide layout, with one row per test (id, observed, perm_1, perm_2, …).';
const HELD_VALUES = 'names and other values outside numeric arrays';

/** What to do about the limits that an honest study can reach. */
const ADVICE: Readonly<Record<string, string>> = {
  rows: `If each row holds one permuted value, save the study in ${WIDE_LAYOUT}`,
  columns: 'Save the null as a NumPy, R or MATLAB array.',
  'cells in one workbook': 'Save the sheet as CSV.',
  [HELD_VALUES]: `Save the study as CSV in ${WIDE_LAYOUT}`,
};

/** About what the heap holds for each, as measured. */
const HEAP_BYTES = { value: 48, test: 64, column: 100 };
/** Many values need room for arrays that double, and for the later stages. A few must not be blamed for a heap that is half full. */
const HEAP_SHARE = { many: 0.5, few: 0.75 };
const MANY = 100_000;
/** Less than this is not worth a look at the heap. */
const TRIFLE_BYTES = 2 ** 12;

const LARGER_HEAP = 'For a larger heap, see docs/limits.md.';

const pastLimit = (fileName: string, limit: string, what: string, more?: string): InputError =>
  new InputError([`${fileName} is past the limit of ${limit}.`, ADVICE[what], more].filter(Boolean).join(' '));

/** `what` is a plural noun, such as `tests` or `bytes in one line`. */
export function assertWithin(fileName: string, count: number, limit: number, what: string): void {
  if (!(count <= limit)) throw pastLimit(fileName, `${limit.toLocaleString('en-US')} ${what}`, what);
}

/** Refuses before `bytes` more would exhaust the heap. */
export function assertRoom(
  fileName: string,
  bytes: number,
  what: string = HELD_VALUES,
  share: number = HEAP_SHARE.many,
): void {
  const heap = heapTooSmallFor(bytes, share);
  if (heap === undefined) return;
  throw pastLimit(fileName, `${what} that fit in Node’s heap of ${Math.round(heap / 2 ** 20)} MB`, what, LARGER_HEAP);
}

/** `names` are a sample of the tests' names, if those are not yet in memory. */
export function assertTestCount(fileName: string, count: number, names: () => readonly string[] = () => []): void {
  assertWithin(fileName, count, LIMITS.tests, 'tests');
  if (count <= MANY) return;
  const sample = names();
  assertRoom(fileName, count * (HEAP_BYTES.test + sample.join('').length / (sample.length || 1)), 'tests');
}

/** Before a row or a column is loaded into a plain array. */
export function assertLoadable(fileName: string, count: number, bytesEach: number): void {
  if (count > MANY) assertRoom(fileName, count * bytesEach);
}

/** Before the names of a header are read. */
export function assertColumnCount(fileName: string, count: number): void {
  if (count > MANY) assertRoom(fileName, count * HEAP_BYTES.column, 'columns');
}

/** Counts what one decoder builds, so that a small file cannot exhaust the memory or the stack. */
export class Budget {
  private held = 0;
  private uncheckedBytes = 0;
  private depth = 0;

  constructor(
    private readonly fileName: string,
    private readonly mostDepth: number = LIMITS.nesting,
  ) {}

  /** Call it before the values are built. */
  hold(count: number, bytesEach: number = HEAP_BYTES.value): void {
    this.held += count;
    assertWithin(this.fileName, this.held, LIMITS.heldValues, HELD_VALUES);
    if ((this.uncheckedBytes += count * bytesEach) < TRIFLE_BYTES) return;
    this.uncheckedBytes = 0;
    assertRoom(this.fileName, count * bytesEach, HELD_VALUES, this.held > MANY ? HEAP_SHARE.many : HEAP_SHARE.few);
  }

  nested<T>(read: () => T): T {
    assertWithin(this.fileName, ++this.depth, this.mostDepth, 'levels of nesting');
    const result = read();
    this.depth--;
    return result;
  }
}
