import { InputError } from './errors';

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
  workbookBytes: 400_000_000,
  sheetCells: 50_000_000,
  /** Values that are held in memory, unlike the numbers of an array, which stay on disk. */
  heldValues: 20_000_000,
  dimension: 100_000_000,
  textBytes: 16_000_000,
  members: 100_000,
} as const;

/** `what` is a plural noun, such as `tests` or `bytes in one line`. */
export function assertWithin(fileName: string, count: number, limit: number, what: string): void {
  if (!(count <= limit))
    throw new InputError(`${fileName} is past the limit of ${limit.toLocaleString('en-US')} ${what}.`);
}

/** Counts what one decoder builds, so that a small file cannot exhaust the memory or the stack. */
export class Budget {
  private held = 0;
  private depth = 0;

  constructor(
    private readonly fileName: string,
    private readonly mostDepth: number = LIMITS.nesting,
  ) {}

  hold(count: number): void {
    this.held += count;
    assertWithin(this.fileName, this.held, LIMITS.heldValues, 'values outside numeric arrays');
  }

  nested<T>(read: () => T): T {
    assertWithin(this.fileName, ++this.depth, this.mostDepth, 'levels of nesting');
    const result = read();
    this.depth--;
    return result;
  }
}
