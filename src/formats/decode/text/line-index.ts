import { isUtf8 } from 'node:buffer';
import { EncodingCheck } from '../../io/encoding';
import type { TextSource } from '../../io/text-source';
import { assertWithin, LIMITS } from '../../limits';
import { ByteWindow } from './byte-window';
import { BACKSLASH, closingQuote, HASH, isBoundary, LINE_FEED, QUOTE, RETURN } from './bytes';

const CHUNK_BYTES = 2 ** 19;
/** How far a inQuotes cell may run past the end of its first line. */
const QUOTE_REACH = 2 ** 16;
const END_OF_FILE_MARK = 26;
const MOST_TITLES = 20;
/** A code fence, or a rule below a header. */
const DECORATION = /^(?:```\w*\s*|[-=+|:\s]+)$/;
/** Names such as `#12`, and a spreadsheet's errors, start no comment. */
const HASH_CELL = /^#(?:\d|N\/A|NV\b|NAME\?|NUM!|REF!|VALUE!|DIV\/0!)/;

/** Where each row lies. Threads share the memory. */
export interface LineIndex {
  readonly starts: Float64Array;
  readonly lengths: Uint32Array;
  readonly lines: Uint32Array;
}

export interface IndexedText {
  /** Without comments and empty rows. */
  readonly rows: LineIndex;
  /** The last comment above each of the first rows, without its `#`: NumPy and PLINK 2 put their headers there. */
  readonly comments: readonly (LineIndex | undefined)[];
  readonly warnings: readonly string[];
}

export const sliceIndex = ({ starts, lengths, lines }: LineIndex, from: number, to?: number): LineIndex => ({
  starts: starts.subarray(from, to),
  lengths: lengths.subarray(from, to),
  lines: lines.subarray(from, to),
});

function allocate(capacity: number, old?: LineIndex): LineIndex {
  const memory = new SharedArrayBuffer(16 * capacity);
  const index = {
    starts: new Float64Array(memory, 0, capacity),
    lengths: new Uint32Array(memory, 8 * capacity, capacity),
    lines: new Uint32Array(memory, 12 * capacity, capacity),
  };
  if (old) for (const key of ['starts', 'lengths', 'lines'] as const) index[key].set(old[key]);
  return index;
}

/** Room that is never written costs no memory, but each outgrown copy does until it is collected. */
const roomFor = (count: number, shareRead: number): number =>
  Math.min(LIMITS.textRows, Math.ceil(2 * Math.min(count / shareRead, 1000 * count)));

export function filterIndex(index: LineIndex, keep: (row: number) => boolean): LineIndex {
  const kept = allocate(index.starts.length);
  let count = 0;
  for (let row = 0; row < index.starts.length; row++) {
    if (!keep(row)) continue;
    kept.starts[count] = index.starts[row];
    kept.lengths[count] = index.lengths[row];
    kept.lines[count++] = index.lines[row];
  }
  return sliceIndex(kept, 0, count);
}

function isEmptyRow(bytes: Buffer, start: number, end: number): boolean {
  let at = start;
  while (at < end && (isBoundary(bytes[at]) || bytes[at] === QUOTE || bytes[at] === END_OF_FILE_MARK)) at++;
  if (at === end) return true;
  const isSign = (byte: number): boolean => byte === 45 || byte === 61 || byte === 96;
  return isSign(bytes[at + 1]) && isSign(bytes[at + 2]) && DECORATION.test(bytes.toString('latin1', start, end));
}

/** Finds a byte's next place with memchr, and searches again only once it has been passed. */
class Finder {
  private found = -1;

  constructor(
    private readonly bytes: Buffer,
    private readonly byte: number,
  ) {}

  next(from: number): number {
    if (this.found < from) {
      const at = this.bytes.indexOf(this.byte, from);
      this.found = at < 0 ? this.bytes.length : at;
    }
    return this.found;
  }
}

/** The line ends of one chunk. */
class Chunk {
  /** Line breaks inside the quotes of the row that `rowEnd` last measured. */
  innerBreaks = 0;
  private readonly feeds: Finder;
  private readonly returns: Finder;
  private readonly quotes: Finder;

  constructor(private readonly bytes: Buffer) {
    this.feeds = new Finder(bytes, LINE_FEED);
    this.returns = new Finder(bytes, RETURN);
    this.quotes = new Finder(bytes, QUOTE);
  }

  lineEnd(from: number): number {
    return Math.min(this.feeds.next(from), this.returns.next(from));
  }

  nextLine(end: number): number {
    return end + (this.bytes[end] === RETURN && this.bytes[end + 1] === LINE_FEED ? 2 : 1);
  }

  rowEnd(start: number): number {
    const { bytes } = this;
    let end = this.lineEnd(start);
    this.innerBreaks = 0;
    if (this.quotes.next(start) >= end || !this.mayEndInQuotes(start, end)) return end;
    for (let at = this.quotes.next(start); at < end; at = this.quotes.next(at + 1)) {
      if (at > start && !isBoundary(bytes[at - 1])) continue;
      at = Math.max(at, closingQuote(bytes, at, Math.min(bytes.length, end + QUOTE_REACH)));
      for (; end < at; this.innerBreaks++) end = this.lineEnd(this.nextLine(end));
    }
    return end;
  }

  /** Spares a walk over every cell of a file in which all are inQuotes. */
  private mayEndInQuotes(start: number, end: number): boolean {
    const last = this.bytes.lastIndexOf(QUOTE, end - 1);
    const before = this.bytes[last - 1];
    return last === start || isBoundary(before) || before === QUOTE || before === BACKSLASH;
  }
}

export function indexLines({ source, start }: TextSource): IndexedText {
  const window = new ByteWindow(source);
  let rows = allocate(1024);
  const comments: LineIndex[] = [];
  const encoding = new EncodingCheck();
  let count = 0;
  let line = 0;
  for (let position = start, size = CHUNK_BYTES; position < source.size;) {
    const offset = window.load(position, size);
    const bytes = window.bytes.subarray(offset, window.end - window.start);
    const safeEnd = window.end === source.size ? bytes.length : bytes.length - QUOTE_REACH;
    const chunk = new Chunk(bytes);
    const isSuspect = !isUtf8(bytes);
    let at = 0;
    while (at < bytes.length) {
      const isComment = bytes[at] === HASH && !HASH_CELL.test(bytes.toString('latin1', at, at + 8));
      const end = isComment ? chunk.lineEnd(at) : chunk.rowEnd(at);
      if (end > safeEnd) break;
      if (isComment) {
        if (count < MOST_TITLES && !isEmptyRow(bytes, at + 1, end)) {
          comments[count] = {
            starts: Float64Array.of(position + at + 1),
            lengths: Uint32Array.of(end - at - 1),
            lines: Uint32Array.of(line),
          };
        }
      } else if (!isEmptyRow(bytes, at, end)) {
        assertWithin(source.name, count + 1, LIMITS.textRows, 'rows');
        if (count === rows.starts.length) rows = allocate(roomFor(count, (position + at) / source.size), rows);
        if (isSuspect) encoding.see(bytes.subarray(at, end), line);
        rows.starts[count] = position + at;
        rows.lengths[count] = end - at;
        rows.lines[count++] = line;
      }
      line += isComment ? 1 : 1 + chunk.innerBreaks;
      at = chunk.nextLine(end);
    }
    position += at;
    if (at < size / 2 && position < source.size) {
      if (at === 0) assertWithin(source.name, size + 1, LIMITS.lineBytes, 'bytes in one line');
      size = Math.min(2 * size, LIMITS.lineBytes);
    }
  }
  return { rows: sliceIndex(rows, 0, count), comments, warnings: encoding.warnings(source.name) };
}
