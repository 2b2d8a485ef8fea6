import type { Budget } from '../../limits';
import { unescapeXml, type XmlVisitor } from './xml';

/** How Excel writes a character that XML cannot hold. */
const ESCAPE = /_x([\da-fA-F]{4})_/g;

/** A workbook's texts. As a visitor it reads sharedStrings.xml, and the texts that stand in a sheet itself. */
export class Texts implements XmlVisitor {
  readonly all: string[] = [];
  private runs = '';
  private isPhonetic = false;

  constructor(private readonly budget: Budget) {}

  open(name: string): void {
    if (name === 'rPh') this.isPhonetic = true;
  }

  close(name: string, text: string): void {
    if (name === 'rPh') this.isPhonetic = false;
    else if (name === 't' && !this.isPhonetic) this.runs += text;
    else if (name === 'si') this.add(this.takeRuns());
  }

  /** The pieces of formatted text since the last call, joined. */
  takeRuns(): string {
    const { runs } = this;
    this.runs = '';
    return runs;
  }

  /** Returns its index. */
  add(escaped: string): number {
    this.budget.hold(1);
    const text = unescapeXml(escaped).replace(ESCAPE, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
    // A copy, since a slice would keep its whole chunk of XML alive.
    return this.all.push(Buffer.from(text.trim()).toString()) - 1;
  }
}
