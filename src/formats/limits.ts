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
} as const;

/** `what` is a plural noun, such as `tests` or `bytes in one line`. */
export function assertWithin(fileName: string, count: number, limit: number, what: string): void {
  if (!(count <= limit))
    throw new InputError(`${fileName} is past the limit of ${limit.toLocaleString('en-US')} ${what}.`);
}
