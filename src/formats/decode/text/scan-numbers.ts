import { SPACE } from './bytes';
import compiled from './scanner.json';

/** A place in a line of cells. The byte at `end` is no part of a number, and three more can be read after it. */
export interface ScanState {
  readonly view: DataView;
  /** The start of the next cell, or `end + 1` after the last. */
  position: number;
  readonly end: number;
  readonly separator: number;
  readonly decimalMark: number;
}

/** What assembly/scanner.ts exports. */
interface Scanner extends Record<'TEXT' | 'TEXT_BYTES' | 'NUMBERS' | 'STOP', { readonly value: number }> {
  readonly memory: { readonly buffer: ArrayBuffer };
  readonly countSeparators: (separator: number) => number;
  readonly scan: (length: number, lineEnd: number, separator: number, decimalMark: number, most: number) => number;
}

// TypeScript declares this only together with the DOM.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: Scanner };
};

/** Room for a number with all its digits. A longer cell is left to the caller. */
const BYTES_PER_CELL = 32;
/** Up to this many bytes, a loop copies faster than a new view and `set`. */
const SHORT_COPY = 64;
/** The first round copies one cell's room and each later one this many times more, so that a run that soon stops costs little. */
const GROWTH = 12;

const { memory, scan, countSeparators, TEXT, TEXT_BYTES, NUMBERS, STOP } = new WebAssembly.Instance(
  new WebAssembly.Module(Buffer.from(compiled.base64, 'base64')),
).exports;
const MOST_BYTES = TEXT_BYTES.value;
const text = new Uint8Array(memory.buffer, TEXT.value, MOST_BYTES + 1);
const textView = new DataView(memory.buffer, TEXT.value);
const numbers = new Float64Array(memory.buffer, NUMBERS.value, MOST_BYTES / 2);
const stop = new Int32Array(memory.buffer, STOP.value, 1);

/** Passes long stretches up to the first with a quote. Gives the separators in them, and the next byte. */
export function skipStretches({ view, position, end, separator }: ScanState): [count: number, at: number] {
  let [count, at] = [0, position];
  for (; at + MOST_BYTES <= end; at += MOST_BYTES) {
    text.set(new Uint8Array(view.buffer, view.byteOffset + at, MOST_BYTES));
    const found = countSeparators(separator);
    if (found < 0) break;
    count += found;
  }
  return [count, at];
}

function isCut(cell: number, length: number, separator: number): boolean {
  let at = cell;
  while (text[at] === SPACE) at++;
  while (at < length && text[at] !== separator && text[at] >= SPACE) at++;
  return at >= length;
}

/**
 * Reads plainly written numbers into `target[from…to)`, correctly rounded, and returns the index at which it stopped:
 * `to`, the end of the line, or a cell that needs `parseNumber`.
 */
export function scanNumbers(state: ScanState, target: Float64Array, from: number, to: number): number {
  const { view, end, separator, decimalMark } = state;
  let index = from;
  for (let room = BYTES_PER_CELL; index < to && state.position < end; room = Math.min(MOST_BYTES, GROWTH * room)) {
    const { position } = state;
    const length = Math.min(end - position, room, BYTES_PER_CELL * (to - index));
    if (length > SHORT_COPY) text.set(new Uint8Array(view.buffer, view.byteOffset + position, length));
    else for (let at = 0; at < length; at += 4) textView.setInt32(at, view.getInt32(position + at, true), true);
    // A cell that this cuts in two ends neither at a separator nor at the line's end, so it waits for the next round.
    text[length] = 0;
    const count = scan(length, end - position, separator, decimalMark, to - index);
    if (8 * count > SHORT_COPY) target.set(numbers.subarray(0, count), index);
    else for (let at = 0; at < count; at++) target[index + at] = numbers[at];
    state.position += stop[0];
    index += count;
    // Only a cell that reaches the cut can do better in another round.
    if (count === 0 || !isCut(stop[0], length, separator)) break;
  }
  return index;
}
