import { assertWithin, LIMITS } from '../limits';

/** The limits that only containers of arrays need. */
export const OBJECT_LIMITS = {
  workbookBytes: 400_000_000,
  sheetCells: 50_000_000,
  /** Values that are held in memory, unlike the numbers of an array, which stay on disk. */
  heldValues: 20_000_000,
  dimension: 100_000_000,
  textBytes: 16_000_000,
  members: 100_000,
  /** R stores a formula or a function as a tree, one level an operator. */
  nestingInR: 1000,
} as const;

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
    assertWithin(this.fileName, this.held, OBJECT_LIMITS.heldValues, 'values outside numeric arrays');
  }

  nested<T>(read: () => T): T {
    assertWithin(this.fileName, ++this.depth, this.mostDepth, 'levels of nesting');
    const result = read();
    this.depth--;
    return result;
  }
}
