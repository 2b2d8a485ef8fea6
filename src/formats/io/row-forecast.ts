// Indexing a text takes seconds and a gigabyte to reach the limit of rows, and expanding it first can take minutes. These refuse sooner.
import { assertWithin, LIMITS } from '../limits';
import { type ByteSource, readBytes } from './byte-source';

const PROBES = 64;
const PROBE_BYTES = 2 ** 14;
/** For rows between the probes that are longer than any within them. */
const MARGIN = 1.25;
const [LINE_FEED, HASH] = [10, 35];

const isDigit = (byte: number): boolean => byte >= 48 && byte <= 57;

/** Whole lines that hold a digit and are no comments. It may miss rows, but counts no empty one. */
function countRows(chunk: Uint8Array): number {
  const bytes = Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length);
  let count = 0;
  for (let start = bytes.indexOf(LINE_FEED) + 1, end; (end = bytes.indexOf(LINE_FEED, start)) >= 0; start = end + 1) {
    let at = end - 1;
    while (at >= start && !isDigit(bytes[at])) at--;
    if (at >= start && bytes[start] !== HASH) count++;
  }
  return count;
}

/** Refuses a table that would have too many rows even if all of it were as sparse in them as the sparsest of many samples. */
export function assertFewEnoughRows(source: ByteSource): void {
  if (source.size < 2 * LIMITS.textRows) return;
  const stride = Math.floor((source.size - PROBE_BYTES) / (PROBES - 1));
  let fewest = Infinity;
  for (let probe = 0; probe < PROBES; probe++)
    fewest = Math.min(fewest, countRows(readBytes(source, probe * stride, PROBE_BYTES)));
  assertWithin(source.name, (fewest * source.size) / PROBE_BYTES / MARGIN, LIMITS.textRows, 'rows');
}

/** Counts the rows of a text as it is expanded, if its first chunk shows it to be a table. */
export function rowWatcher(fileName: string, isTable: (head: Uint8Array) => boolean): (chunk: Uint8Array) => void {
  let isWatched: boolean | undefined;
  let count = 0;
  return (chunk) => {
    if ((isWatched ??= isTable(chunk))) assertWithin(fileName, (count += countRows(chunk)), LIMITS.textRows, 'rows');
  };
}
