import { decodeCell } from '../../io/encoding';
import { type NumberStyle, parseNumber } from '../numbers';
import type { ByteWindow } from './byte-window';
import { closingQuote, COMMA, QUOTE, SPACE, TAB } from './bytes';
import { scanNumbers, type ScanState, skipStretches } from './scan-numbers';

const POINT = 46;
const NO_BYTE = -1;
const EACH_BYTE = 0x01010101;
const QUOTES = QUOTE * EACH_BYTE;

/** 1 in each byte that is zero in `word`, and 0 in the others. */
const zeroBytes = (word: number): number => (~(((word & 0x7f7f7f7f) + 0x7f7f7f7f) | word) >>> 7) & EACH_BYTE;

export interface Dialect extends NumberStyle {
  /** A byte. A space stands for any run of spaces and tabs, and a line feed for a file with one column. */
  readonly separator: number;
}

/** Walks over the cells of a line. */
export class Cursor implements ScanState {
  bytes: Buffer;
  view: DataView;
  position = 1;
  end = 0;
  readonly separator: number;
  readonly decimalMark: number;
  /** The cell that `next` last passed: without padding, with its quotes. */
  cellStart = 0;
  cellEnd = 0;
  private readonly single = new Float64Array(1);

  constructor(
    private readonly window: ByteWindow,
    private readonly dialect: Dialect,
  ) {
    this.bytes = window.bytes;
    this.view = window.view;
    this.separator = dialect.separator;
    // Between commas, only a quoted cell can hold a decimal comma, and `parseNumber` reads those.
    this.decimalMark = dialect.decimal === 'point' ? POINT : dialect.separator === COMMA ? NO_BYTE : COMMA;
  }

  get done(): boolean {
    return this.position > this.end;
  }

  /** Whether the line's last cell surely holds something. */
  get endsFilled(): boolean {
    const last = this.bytes[this.end - 1];
    return last > SPACE && last !== this.separator;
  }

  /** Moves to `length` bytes of the source, which must start at a cell. */
  open(position: number, length: number, readAhead: number): void {
    this.position = this.window.load(position, length + 1, readAhead);
    this.bytes = this.window.bytes;
    this.view = this.window.view;
    this.end = this.position + length;
    if (this.separator === SPACE) while (this.end > this.position && this.isBlank(this.bytes[this.end - 1])) this.end--;
  }

  next(): boolean {
    const { bytes, end, separator } = this;
    let at = this.position;
    if (at > end) return false;
    while (at < end && this.isBlank(bytes[at])) at++;
    this.cellStart = at;
    if (bytes[at] === QUOTE) at = Math.max(at, closingQuote(bytes, at, end));
    if (separator === SPACE) while (at < end && bytes[at] !== SPACE && bytes[at] !== TAB) at++;
    else while (at < end && bytes[at] !== separator) at++;
    this.position = at + 1;
    while (at > this.cellStart && this.isBlank(bytes[at - 1])) at--;
    this.cellEnd = at;
    return true;
  }

  /** Returns how many cells there were to skip. */
  skip(most: number): number {
    let count = most === Infinity && this.separator !== SPACE ? this.skipLongStart() : 0;
    for (; count < most; count++) {
      if (this.separator !== SPACE) count += this.skipUnquoted(most - count - 1);
      if (!this.next()) break;
    }
    return count;
  }

  /** Skips the rest of the line, and returns how many cells that was up to the last one that is not empty. */
  skipFilled(): number {
    let filled = 0;
    for (let count = 1; this.next(); count++) if (this.text() !== '') filled = count;
    return filled;
  }

  /** Where the line's last cell starts, judged by separators alone. */
  lastCellStart(lineStart: number): number {
    return Math.max(lineStart, this.bytes.lastIndexOf(this.separator, Math.max(0, this.end - 2)) + 1);
  }

  text(start: number = this.cellStart, end: number = this.cellEnd): string {
    const { bytes } = this;
    if (end - start < 2 || bytes[start] !== QUOTE || bytes[end - 1] !== QUOTE) return decodeCell(bytes, start, end);
    const text = decodeCell(bytes, start + 1, end - 1);
    return text.includes('"') ? text.replace(/["\\]"/g, '"') : text;
  }

  /** NaN for a missing value, and nothing for a word. */
  number(start: number = this.cellStart, end: number = this.cellEnd): number | undefined {
    if (start === end || (end - start === 2 && this.bytes[start] === 78 && this.bytes[start + 1] === 65)) return NaN;
    const { position } = this;
    this.position = start;
    const scanned = scanNumbers(this, this.single, 0, 1) === 1 && this.position > end;
    this.position = position;
    return scanned ? this.single[0] : parseNumber(this.text(start, end), this.dialect);
  }

  /** Fills `target[from…to)` and returns the index reached, short of `to` only if the line ends. A word is stored as NaN. */
  numbers(target: Float64Array, from: number, to: number, onWord: (index: number) => void): number {
    for (let index = from; ; index++) {
      index = scanNumbers(this, target, index, to);
      if (index === to || !this.next()) return index;
      const value = this.number();
      if (value === undefined) onWord(index);
      target[index] = value ?? NaN;
    }
  }

  private skipLongStart(): number {
    const [count, at] = skipStretches(this);
    if (count > 0) this.position = this.bytes.lastIndexOf(this.separator, at - 1) + 1;
    return count;
  }

  /** Counts separators four bytes at a time, up to the first quote. */
  private skipUnquoted(most: number): number {
    const { view, end, separator, position } = this;
    const separators = Math.imul(separator, EACH_BYTE);
    let count = 0;
    let at = position;
    for (; at + 4 <= end && count + 4 <= most; at += 4) {
      const word = view.getInt32(at, true);
      if (zeroBytes(word ^ QUOTES) !== 0) break;
      count += Math.imul(zeroBytes(word ^ separators), EACH_BYTE) >>> 24;
    }
    while (at > position && this.bytes[at - 1] !== separator) at--;
    this.position = at;
    return count;
  }

  private isBlank(byte: number): boolean {
    return byte === SPACE || (byte === TAB && this.separator !== TAB);
  }
}
