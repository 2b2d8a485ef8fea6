import { StringDecoder } from 'node:string_decoder';
import { assertWithin, LIMITS } from '../../limits';

const [SLASH, COLON, SPACE, BANG] = Buffer.from('/: !');
const ENTITIES: Readonly<Record<string, string>> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };
/** A whole tag, whose quoted values may hold a `>`. */
const TAG = /<[^"'>]*(?:(?:"[^"]*"|'[^']*')[^"'>]*)*>/y;

/** Names come without their namespace's prefix. */
export interface XmlVisitor {
  open(name: string, attributes: string): void;
  /** `text` is what stands directly before the closing tag, still escaped. */
  close?(name: string, text: string): void;
}

export const unescapeXml = (text: string): string =>
  text.replace(/&(?:#(\d{1,7}|x[\da-f]{1,6})|(\w+));/gi, (whole, code?: string, name?: string) =>
    code ? String.fromCodePoint(Math.min(Number(`0${code}`), 0x10ffff)) : (ENTITIES[name ?? ''] ?? whole),
  );

/** The value of the attribute with this name, under any prefix. */
export function attributeIn(attributes: string, name: string): string | undefined {
  for (let at = 0; at < attributes.length;) {
    const equals = attributes.indexOf('=', at);
    if (equals < 0) break;
    let [nameEnd, quote] = [equals, equals + 1];
    while (attributes.charCodeAt(nameEnd - 1) <= SPACE) nameEnd--;
    while (attributes.charCodeAt(quote) <= SPACE) quote++;
    const end = attributes.indexOf(attributes[quote], quote + 1);
    if (end < 0) break;
    const before = attributes.charCodeAt(nameEnd - name.length - 1);
    if ((before <= SPACE || before === COLON) && attributes.startsWith(name, nameEnd - name.length))
      return attributes.slice(quote + 1, end);
    at = end + 1;
  }
  return undefined;
}

/** Reads XML a chunk at a time, and keeps none of it. It checks no grammar, and expands no entity that a file defines. */
export class XmlStream {
  private readonly decoder = new StringDecoder('utf8');
  private rest = '';
  private text = '';
  private depth = 0;

  constructor(
    private readonly fileName: string,
    private readonly visitor: XmlVisitor,
  ) {}

  /** Whether every element that was opened has been closed. */
  get isWhole(): boolean {
    return this.depth === 0;
  }

  write(bytes: Uint8Array): void {
    const xml = this.rest + this.decoder.write(bytes);
    let at = 0;
    for (let start; (start = xml.indexOf('<', at)) >= 0;) {
      if (start > at) this.text += xml.slice(at, start);
      at = start;
      const end = xml.charCodeAt(start + 1) === BANG ? this.passSection(xml, start) : this.passTag(xml, start);
      if (end < 0) break;
      at = end;
    }
    this.rest = xml.slice(at);
    assertWithin(this.fileName, this.text.length + this.rest.length, LIMITS.textBytes, 'bytes in one text');
  }

  /** A comment, a CDATA section or a declaration. Returns its end, or -1 if that is still to come. */
  private passSection(xml: string, start: number): number {
    const isData = xml.startsWith('<![', start);
    const closer = isData ? ']]>' : xml.startsWith('<!-', start) ? '-->' : '>';
    const end = xml.indexOf(closer, start);
    if (end < 0) return -1;
    if (isData) this.text += xml.slice(start + '<![CDATA['.length, end).replaceAll('&', '&amp;');
    return end + closer.length;
  }

  private passTag(xml: string, start: number): number {
    const isClosing = xml.charCodeAt(start + 1) === SLASH;
    let from = start + (isClosing ? 2 : 1);
    let to = from;
    for (let code; (code = xml.charCodeAt(to)) > SPACE && code !== SLASH && xml[to] !== '>'; to++)
      if (code === COLON) from = to + 1;
    let end = to + 1;
    if (xml[to] !== '>') {
      TAG.lastIndex = start;
      if (!TAG.test(xml)) return -1;
      end = TAG.lastIndex;
    }
    const { text, visitor } = this;
    this.text = '';
    if (xml[start + 1] === '?') return end;
    const name = xml.slice(from, to);
    if (!isClosing) {
      this.depth++;
      visitor.open(name, xml.slice(to, end - 1));
    }
    if (isClosing || xml.charCodeAt(end - 2) === SLASH) {
      this.depth--;
      visitor.close?.(name, isClosing ? text : '');
    }
    return end;
  }
}
