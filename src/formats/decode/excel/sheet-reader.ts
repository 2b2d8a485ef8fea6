import { damaged } from '../../io/binary-cursor';
import { assertWithin, LIMITS } from '../../limits';
import { dateOfSerial, dateText } from './dates';
import { SheetCells } from './sheet-cells';
import type { Texts } from './texts';
import { attributeIn, type XmlVisitor } from './xml';

const [A, Z] = Buffer.from('AZ');
const [MOST_COLUMNS, MOST_ROWS] = [2 ** 14, 2 ** 20];
/** `<c><v>0</v></c>` */
const SHORTEST_CELL_BYTES = 15;

/** What the sheets of one workbook share. */
export interface Book {
  readonly fileName: string;
  readonly texts: Texts;
  readonly sharedCount: number;
  readonly isDateStyle: readonly boolean[];
  readonly from1904: boolean;
}

/** Reads one sheet's XML into its cells. */
export class SheetReader implements XmlVisitor {
  readonly cells: SheetCells;
  private line = -1;
  private column = -1;
  private attributes = '';
  private value = '';

  /** `earlierCells` are those that the sheets before it hold. */
  constructor(
    private readonly book: Book,
    private readonly xmlBytes: number,
    private readonly earlierCells: number,
  ) {
    this.cells = new SheetCells(book.texts.all);
  }

  open(name: string, attributes: string): void {
    if (name === 'c') {
      this.attributes = attributes;
      this.value = '';
      const address = attributeIn(attributes, 'r');
      if (address === undefined) this.column++;
      else this.moveTo(address);
    } else if (name === 'row') {
      this.line = Number(attributeIn(attributes, 'r') ?? this.line + 2) - 1;
      this.column = -1;
    } else if (name === 'dimension') this.checkDeclared(attributeIn(attributes, 'ref')?.split(':')[1]);
    else this.book.texts.open(name);
  }

  close(name: string, text: string): void {
    if (name === 'v') this.value = text;
    else if (name === 'c') this.endCell();
    else this.book.texts.close(name, text);
  }

  /** The declared range takes in cells that are only formatted, so it counts only in a sheet that is large enough to fill it. */
  private checkDeclared(last: string | undefined): void {
    if (last === undefined || this.xmlBytes < SHORTEST_CELL_BYTES * LIMITS.sheetCells) return;
    this.moveTo(last);
    this.assertArea(this.column + 1);
    [this.line, this.column] = [-1, -1];
  }

  private moveTo(address: string): void {
    let [at, column] = [0, 0];
    for (let code; (code = address.charCodeAt(at)) >= A && code <= Z; at++) column = 26 * column + code - A + 1;
    this.column = column - 1;
    this.line = Number(address.slice(at)) - 1;
  }

  private endCell(): void {
    const { book, attributes, value } = this;
    const type = attributeIn(attributes, 't') ?? 'n';
    if (type === 'inlineStr') return this.setText(book.texts.takeRuns() || value);
    // An error, such as #DIV/0!, is a missing value.
    if (type === 'e' || value.trim() === '') return;
    if (type === 'str') return this.setText(value);
    if (type === 'd') return this.setText(dateText(new Date(value)));
    const number = Number(value);
    if (type === 'b') return this.setText(number === 1 || value === 'true' ? 'TRUE' : 'FALSE');
    if (type === 's') return this.setShared(number);
    if (type !== 'n' || Number.isNaN(number)) return this.setText(value);
    if (book.isDateStyle[Number(attributeIn(attributes, 's') ?? 0)])
      return this.setText(dateText(dateOfSerial(number, book.from1904)));
    this.set(number, false);
  }

  private setShared(index: number): void {
    const { texts, sharedCount, fileName } = this.book;
    if (!(index < sharedCount) || texts.all[index] === undefined)
      throw damaged(fileName, `a cell in row ${this.line + 1} refers to a text that the workbook does not hold`);
    if (texts.all[index] !== '') this.set(index, true);
  }

  private setText(text: string): void {
    const index = this.book.texts.add(text);
    if (this.book.texts.all[index] !== '') this.set(index, true);
  }

  private set(value: number, isText: boolean): void {
    const { line, column, cells, book } = this;
    if (!(Number.isInteger(line) && line >= 0 && line < MOST_ROWS && column >= 0 && column < MOST_COLUMNS))
      throw damaged(book.fileName, 'a cell has an impossible address');
    if (line < cells.lines[cells.lines.length - 1]) throw damaged(book.fileName, `row ${line + 1} is out of order`);
    this.assertArea(Math.max(cells.width, column + 1));
    cells.set(line, column, value, isText);
  }

  private assertArea(width: number): void {
    const area = (this.line + 1) * width;
    assertWithin(this.book.fileName, this.earlierCells + area, LIMITS.sheetCells, 'cells in one workbook');
  }
}
