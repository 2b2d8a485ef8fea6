import type { Span } from '../../dataset';
import { IncompleteError, InputError } from '../../errors';
import { decodeText, EncodingCheck } from '../../io/encoding';
import type { TextSource } from '../../io/text-source';
import { assertWithin, LIMITS } from '../../limits';
import { scanNumbers, type ScanState } from '../text/scan-numbers';

export const END = -1;
const WINDOW_BYTES = 2 ** 18;
/** No number or keyword is longer, so one that starts in the window is whole in it. */
const LONGEST_WORD = 512;
const [TAB, LINE_FEED, RETURN, SPACE, QUOTE, SLASH, BACKSLASH, COMMA, POINT, HASH, BACKTICK] =
  Buffer.from('\t\n\r "/\\,.#`');
const IN_WORD = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number(byte > SPACE && !',:[]{}"'.includes(String.fromCharCode(byte))),
);

/** A place to which a scanner can return. */
export interface Mark {
  readonly position: number;
  readonly line: number;
  readonly column: number;
}

/** Cuts JSON into tokens through a small window, and knows the line and the UTF-16 column of each. */
export class Scanner {
  readonly encoding = new EncodingCheck();
  private bytes: Buffer;
  private at = 0;
  private end = 0;
  /** Where the window starts in the source. */
  private base: number;
  private line = 0;
  /** Where column 0 would be if every character of this line so far took one byte. */
  private lineOrigin: number;
  private run?: ScanState;

  constructor(readonly text: TextSource) {
    this.bytes = Buffer.alloc(Math.min(WINDOW_BYTES, text.source.size + 1));
    this.base = this.lineOrigin = text.start;
  }

  get column(): number {
    return this.base + this.at - this.lineOrigin;
  }

  mark(): Mark {
    return { position: this.base + this.at, line: this.line, column: this.column };
  }

  seek({ position, line, column }: Mark): void {
    if (position < this.base || position > this.base + this.end) [this.base, this.end] = [position, 0];
    this.at = position - this.base;
    this.line = line;
    this.lineOrigin = position - column;
  }

  /** From a column of the current line up to here. */
  spanFrom(start: number): Span | undefined {
    return this.text.hasSpans ? { line: this.line, start, end: this.column } : undefined;
  }

  /** The first byte of the next token, or END. Line comments and Markdown's fences count as space. */
  peek(): number {
    for (; ; this.at++) {
      if (this.end - this.at < LONGEST_WORD) this.refill();
      if (this.at >= this.end) return END;
      const byte = this.bytes[this.at];
      if (byte === HASH || byte === BACKTICK || (byte === SLASH && this.bytes[this.at + 1] === SLASH))
        this.skipComment();
      else if (byte > SPACE) return byte;
      else if (byte === LINE_FEED || (byte === RETURN && this.bytes[this.at + 1] !== LINE_FEED)) this.startLine();
      else if (byte !== SPACE && byte !== TAB && byte !== RETURN) return byte;
    }
  }

  /** Passes over the next token if it is this one. */
  accept(byte: number): boolean {
    if (this.peek() !== byte) return false;
    this.at++;
    return true;
  }

  /** After `peek`: reads the plain numbers that each have a comma after them, with those commas, and returns how many. */
  numbersBeforeCommas(target: Float64Array): number {
    const { bytes, at } = this;
    if (bytes[at] === QUOTE) return 0;
    if (!this.run) {
      // Ending at a comma keeps a number that the window cuts in two out of the run.
      const end = bytes.lastIndexOf(COMMA, Math.max(0, this.end - 4));
      this.run = {
        view: new DataView(bytes.buffer, bytes.byteOffset),
        position: at,
        end,
        separator: COMMA,
        decimalMark: POINT,
      };
    }
    this.run.position = at;
    const count = scanNumbers(this.run, target, 0, target.length);
    this.at = this.run.position;
    return count;
  }

  /** After `peek`: a token without quotes, such as a number, `null` or Python's `NaN`. */
  word(): string {
    let end = this.at;
    while (end < this.end && IN_WORD[this.bytes[end]]) end++;
    if (end === this.at || end - this.at >= LONGEST_WORD) throw this.unexpected('a value');
    return this.decodeTo(end);
  }

  /** After `peek` has found a quote. */
  string(): string {
    let length = 1;
    let escaped = false;
    for (; ; length++) {
      if (this.at + length >= this.end) this.widen(length);
      const byte = this.bytes[this.at + length];
      if (byte === QUOTE) break;
      if (byte === LINE_FEED || byte === RETURN) throw this.failure('a text in quotes is not closed on its line');
      if (byte === BACKSLASH) [escaped, length] = [true, length + 1];
    }
    const quoted = this.decodeTo(this.at + length + 1);
    return escaped ? unescape(quoted) : quoted.slice(1, -1);
  }

  unexpected(expected: string): InputError {
    const byte = this.peek();
    return byte === END
      ? this.cutShort()
      : this.failure(`expected ${expected}, but found ${JSON.stringify(String.fromCharCode(byte))}`);
  }

  private failure(cause: string): InputError {
    return new InputError(
      `${this.text.source.name}, line ${this.line + 1}, column ${this.column + 1}: this is not valid JSON: ${cause}.`,
      { span: this.spanFrom(this.column) },
    );
  }

  private cutShort(): IncompleteError {
    return new IncompleteError(
      `${this.text.source.name} ends in the middle of its JSON: it is cut short, or still being written.`,
    );
  }

  private decodeTo(end: number): string {
    const bytes = this.bytes.subarray(this.at, end);
    const decoded = decodeText(bytes);
    this.encoding.see(bytes, this.line);
    this.lineOrigin += end - this.at - decoded.length;
    this.at = end;
    return decoded;
  }

  private startLine(): void {
    this.line++;
    this.lineOrigin = this.base + this.at + 1;
  }

  /** Stops on the comment's last byte. */
  private skipComment(): void {
    for (; ; this.at++) {
      if (this.end - this.at < 2) this.refill();
      if (this.end - this.at < 2 || this.bytes[this.at + 1] === LINE_FEED || this.bytes[this.at + 1] === RETURN) return;
    }
  }

  /** Makes the byte `length` places ahead available, for a text that runs past the window. */
  private widen(length: number): void {
    assertWithin(this.text.source.name, length, LIMITS.textBytes, 'bytes in one text');
    if (this.base + this.at + length >= this.text.source.size) throw this.cutShort();
    if (2 * length > this.bytes.length) this.bytes = Buffer.alloc(4 * length);
    this.refill();
  }

  private refill(): void {
    if (this.base + this.end >= this.text.source.size) return;
    this.base += this.at;
    this.at = 0;
    this.end = this.text.source.read(this.base, this.bytes);
    this.run = undefined;
  }
}

/** A backslash that JSON does not know, as in a Windows path typed by hand, stays as it is. */
const unescape = (quoted: string): string =>
  quoted.slice(1, -1).replace(/\\(?:u[\da-fA-F]{4}|["\\/bfnrt])/g, (sequence) => String(JSON.parse(`"${sequence}"`)));
