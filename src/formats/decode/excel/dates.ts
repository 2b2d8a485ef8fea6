// Excel stores a date as a number of days, and only its format tells. A gene name that it turned into one must not pass for a statistic.
import { attributeIn, unescapeXml, type XmlVisitor } from './xml';

const DAY_MS = 86_400_000;
/** The built-in formats of dates and times, the East Asian and Thai ones included. */
const BUILT_IN = [
  [14, 22],
  [27, 36],
  [45, 47],
  [50, 58],
  [71, 81],
];
/** Quoted and escaped text, padding, colours and conditions. */
const LITERALS = /"[^"]*"|[\\_*].|\[[^\]]*\]/g;

function isDateFormat(code: string): boolean {
  const bare = code.replace(LITERALS, '').replace(/s\.0+/gi, 's');
  return /[dmyhs]/i.test(bare) && !/[0#?]|general|standard/i.test(bare);
}

/** Reads styles.xml. */
export class DateStyles implements XmlVisitor {
  /** By the index that cells give. */
  readonly isDate: boolean[] = [];
  private readonly custom = new Map<number, boolean>();
  private section = '';

  open(name: string, attributes: string): void {
    if (['numFmts', 'cellStyleXfs', 'cellXfs', 'dxfs'].includes(name)) this.section = name;
    const id = Number(attributeIn(attributes, 'numFmtId'));
    if (name === 'numFmt' && this.section === 'numFmts')
      this.custom.set(id, isDateFormat(unescapeXml(attributeIn(attributes, 'formatCode') ?? '')));
    if (name === 'xf' && this.section === 'cellXfs')
      this.isDate.push(this.custom.get(id) ?? BUILT_IN.some(([first, last]) => id >= first && id <= last));
  }
}

/** Empty for an impossible date. */
export const dateText = (date: Date): string => date.toJSON()?.replace('T00:00:00.000Z', '') ?? '';

export const dateOfSerial = (days: number, from1904: boolean): Date =>
  new Date((from1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30)) + Math.round(days * DAY_MS));
