import { readBytes } from '../byte-source';
import type { Span } from '../dataset';
import { decodeText, type TextSource } from '../text/text-source';
import { advance, type ElementPlace } from './edb-index';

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

export function readElement({ source, hasSpans }: TextSource, place: ElementPlace): EdbElement {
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
      const { line, character } = advance(place, markup.slice(0, found.offset));
      return { line, start: character, end: character + found.value.length };
    },
  };
}
