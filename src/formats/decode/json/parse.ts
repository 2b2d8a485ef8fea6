import type { FileSet } from '../../io/file-set';
import type { TextSource } from '../../io/text-source';
import { Budget } from '../../limits';
import { parseNumber } from '../numbers';
import { NumberWriter } from '../stored-numbers';
import { EntryCollector } from '../tree/records';
import {
  addPlace,
  type Cell,
  type Cells,
  type Entry,
  type NumberArray,
  type Places,
  type Tree,
  type Value,
  type WordFault,
} from '../tree/value';
import { numberIn } from '../tree/vector';
import { ArrayBuilder } from './array-builder';
import { END, type Mark, Scanner } from './scanner';

const [OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT, COMMA, COLON, QUOTE] = Buffer.from('[]{},:"');
/** An array with this many more words than numbers is one of words. */
const MOST_EXCESS_WORDS = 16;

const opensContainer = (byte: number): boolean => byte === OPEN_ARRAY || byte === OPEN_OBJECT;

/** Moves to the next element, or past the closing bracket. A comma before the bracket is forgiven. */
function hasNext(scanner: Scanner, close: number, isFirst: boolean): boolean {
  if (!isFirst && !scanner.accept(COMMA) && scanner.peek() !== close)
    throw scanner.unexpected(`"," or "${String.fromCharCode(close)}"`);
  return !scanner.accept(close);
}

function readCell(scanner: Scanner): Cell {
  if (scanner.peek() === QUOTE) return scanner.string();
  const word = scanner.word();
  const number = parseNumber(word);
  if (number === undefined) return word;
  return Number.isNaN(number) ? null : number;
}

/** The array of scalars after its opening bracket, or nothing if it holds a container. */
function readCells(scanner: Scanner, budget?: Budget): Cells | undefined {
  const cells: Cell[] = [];
  const places: number[] = [];
  while (hasNext(scanner, CLOSE_ARRAY, cells.length === 0)) {
    if (opensContainer(scanner.peek())) return undefined;
    const start = scanner.column;
    budget?.hold(1);
    cells.push(readCell(scanner));
    addPlace(places, scanner.spanFrom(start));
  }
  return { kind: 'cells', cells, places };
}

/** Scans an array again for its places, which would take three times the room of its numbers to keep. */
class Origin {
  constructor(
    private readonly scanner: Scanner,
    private readonly start: Mark,
  ) {}

  locate(): Places {
    this.scanner.seek(this.start);
    return readCells(this.scanner)?.places ?? [];
  }
}

class Parser {
  private readonly budget: Budget;
  private readonly batch = new Float64Array(4096);

  constructor(
    private readonly scanner: Scanner,
    private readonly writer: NumberWriter,
  ) {
    this.budget = new Budget(scanner.text.source.name);
  }

  /** One value, or a series of them as in JSON Lines, which is read as an array. */
  document(): { root: Value; format: string } {
    const first = this.element();
    if (this.scanner.peek() === END) return { root: first.value, format: 'JSON' };
    const builder = new ArrayBuilder(this.budget);
    builder.add(first);
    while (this.scanner.peek() !== END) {
      if (this.scanner.accept(COMMA)) continue;
      if (!opensContainer(this.scanner.peek())) throw this.scanner.unexpected('"{", "[" or the end of the file');
      builder.add(this.element());
    }
    return { root: builder.finish(), format: 'JSON Lines' };
  }

  /** A value, with the span of its first token. */
  private element(): Entry {
    const { scanner, budget } = this;
    const byte = scanner.peek();
    const start = scanner.column;
    budget.hold(1);
    if (opensContainer(byte)) {
      scanner.accept(byte);
      return {
        name: '',
        span: scanner.spanFrom(start),
        value: budget.nested(() => (byte === OPEN_ARRAY ? this.array() : this.object())),
      };
    }
    const cells = [readCell(scanner)];
    const places: number[] = [];
    addPlace(places, scanner.spanFrom(start));
    return { name: '', value: { kind: 'cells', cells, places } };
  }

  private object(): Value {
    const { scanner } = this;
    const collector = new EntryCollector(this.budget);
    for (let isFirst = true; hasNext(scanner, CLOSE_OBJECT, isFirst); isFirst = false) {
      if (scanner.peek() !== QUOTE) throw scanner.unexpected('a key in double quotes');
      const start = scanner.column;
      const name = scanner.string();
      const span = scanner.spanFrom(start);
      if (!scanner.accept(COLON)) throw scanner.unexpected('":"');
      collector.add({ name, span, value: this.element().value });
    }
    return collector.finish();
  }

  /** Tries the cheapest reading first. Only scalars are ever scanned again, so the time stays linear. */
  private array(): Value {
    const { scanner } = this;
    const start = scanner.mark();
    const numbers = this.numbers(start);
    if (numbers) return numbers;
    scanner.seek(start);
    const cells = readCells(scanner, this.budget);
    if (cells) return cells;
    scanner.seek(start);
    const builder = new ArrayBuilder(this.budget);
    for (let isFirst = true; hasNext(scanner, CLOSE_ARRAY, isFirst); isFirst = false) builder.add(this.element());
    return builder.finish();
  }

  /** An array of several numbers, but for the odd word. */
  private numbers(start: Mark): NumberArray | undefined {
    const { scanner, writer } = this;
    const first = writer.count;
    const faults: WordFault[] = [];
    let excessWords = 0;
    while (hasNext(scanner, CLOSE_ARRAY, writer.count === first)) {
      excessWords -= this.copyPlainNumbers();
      if (scanner.accept(CLOSE_ARRAY)) break;
      if (opensContainer(scanner.peek()) || excessWords > MOST_EXCESS_WORDS) return undefined;
      const column = scanner.column;
      const cell = readCell(scanner);
      const number = numberIn(cell);
      if (number === undefined)
        faults.push({ index: writer.count - first, text: String(cell), span: scanner.spanFrom(column) });
      // Digits in quotes may be names, such as "007", and must then keep their spelling.
      if (number === undefined || (typeof cell === 'string' && Number.isFinite(number))) excessWords++;
      else if (typeof cell === 'number') excessWords--;
      // jsonlite writes each scalar as [x]. It stays out of the spool, so that the arrays around it lie there in one piece.
      if (writer.count === first && scanner.peek() === CLOSE_ARRAY) return undefined;
      writer.add(number ?? NaN);
    }
    if (writer.count - first < 2 || excessWords > 0) return undefined;
    this.budget.hold(faults.length);
    const origin = new Origin(scanner, start);
    return {
      kind: 'numbers',
      shape: [writer.count - first],
      run: writer.runFrom(first),
      faults: faults.length ? faults : undefined,
      origin,
    };
  }

  private copyPlainNumbers(): number {
    const { scanner, writer, batch } = this;
    const first = writer.count;
    for (let count = 1; count > 0 && scanner.peek() !== END;) {
      count = scanner.numbersBeforeCommas(batch);
      for (let index = 0; index < count; index++) writer.add(batch[index]);
    }
    return writer.count - first;
  }
}

/** Reads JSON of any size: the numbers of its arrays go to a spool, and only the rest is held in memory. */
export function parseJson(text: TextSource, files: FileSet): Tree {
  const writer = new NumberWriter(text.source.name, files);
  const scanner = new Scanner(text);
  const document = new Parser(scanner, writer).document();
  writer.finish();
  return { ...document, isText: true, warnings: scanner.encoding.warnings(text.source.name) };
}
