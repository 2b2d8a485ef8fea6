import type { Span } from '../dataset';
import { IncompleteError } from '../errors';
import { type ByteSource, readBytes } from '../io/byte-source';
import { decodeText } from '../io/encoding';
import type { TextSource } from '../io/text-source';
import { assertWithin, LIMITS } from '../limits';

const MOST_ELEMENT_BYTES = 1 << 26;
/** A comment, or a tag whose attribute values may contain `>`. */
const MARKUP = /<!--[^]*?-->|<(?!!--)(?:[^"'<>]+(?=["'>])|"[^"<]*"|'[^'<]*')*>/y;
const LINE_BREAK = /\r\n?|\n/g;

/** Where a gene set's element lies in the file, and where an editor shows its start. */
export interface ElementPlace {
  readonly position: number;
  readonly length: number;
  readonly line: number;
  readonly character: number;
}

/** The line and character that an editor shows after `text`, when it starts at the given ones. */
export function advancePosition(
  start: { line: number; character: number },
  text: string,
): { line: number; character: number } {
  let [line, lineStart] = [start.line, -start.character];
  for (const match of text.matchAll(LINE_BREAK)) [line, lineStart] = [line + 1, match.index + match[0].length];
  return { line, character: text.length - lineStart };
}

/** The tag or comment at `position`, with the text before it. One character stands for each byte. */
function nextMarkup(source: ByteSource, position: number): { before: number; markup: string } | undefined {
  for (let length = 1 << 12; ; length *= 4) {
    const bytes = readBytes(source, position, length);
    const text = Buffer.from(bytes.buffer).toString('latin1');
    MARKUP.lastIndex = text.indexOf('<');
    const before = MARKUP.lastIndex;
    const markup = before < 0 ? undefined : MARKUP.exec(text)?.[0];
    if (markup !== undefined) return { before, markup };
    if (bytes.length < length) return undefined;
    assertWithin(source.name, length, MOST_ELEMENT_BYTES, 'bytes in one element');
  }
}

/** Finds the `DTG` elements of a results.edb, holding one at a time. */
export function indexEdb({ source, start }: TextSource): ElementPlace[] {
  const places: ElementPlace[] = [];
  let cursor = { line: 0, character: 0 };
  for (let position = start; ;) {
    const found = nextMarkup(source, position);
    if (!found)
      throw new IncompleteError(
        `${source.name} is cut or damaged after line ${cursor.line + 1}: the closing </EDB> was not reached.`,
      );
    const { before, markup } = found;
    if (/^<\/EDB\s*>/.test(markup)) return places;
    cursor = advancePosition(cursor, decodeText(readBytes(source, position, before)));
    if (/^<DTG\s/.test(markup)) places.push({ position: position + before, length: markup.length, ...cursor });
    assertWithin(source.name, places.length, LIMITS.tests, 'tests');
    cursor = advancePosition(cursor, decodeText(Buffer.from(markup, 'latin1')));
    position += before + markup.length;
  }
}

const ATTRIBUTE = /\s([\w:.-]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g;
const ENTITIES: ReadonlyMap<string, string> = new Map([
  ['amp', '&'],
  ['lt', '<'],
  ['gt', '>'],
  ['quot', '"'],
  ['apos', "'"],
]);

export interface EdbElement {
  /** An attribute's value, or '' where it is absent. */
  text(attribute: string): string;
  span(attribute: string): Span | undefined;
}

function decodeEntity(entity: string, name: string): string {
  const code = name.startsWith('#') ? Number(`0${name.slice(1)}`) : NaN;
  return ENTITIES.get(name) ?? (code <= 0x10ffff ? String.fromCodePoint(code) : entity);
}

export function readEdbElement({ source, hasSpans }: TextSource, place: ElementPlace): EdbElement {
  const markup = decodeText(readBytes(source, place.position, place.length));
  const attributes = new Map<string, { value: string; offset: number }>();
  for (const match of markup.matchAll(ATTRIBUTE)) {
    const value = match[2] ?? match[3];
    attributes.set(match[1], { value, offset: match.index + match[0].length - value.length - 1 });
  }
  return {
    text: (attribute) => attributes.get(attribute)?.value.replace(/&(#?\w{1,8});/g, decodeEntity) ?? '',
    span(attribute) {
      const found = attributes.get(attribute);
      if (!found || !hasSpans) return undefined;
      const { line, character } = advancePosition(place, markup.slice(0, found.offset));
      return { line, start: character, end: character + found.value.length };
    },
  };
}
