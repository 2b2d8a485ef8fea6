import { isUtf8 } from 'node:buffer';

/** Text whose encoding the file does not state: UTF-8 where that fits, else the Western code page. */
export const decodeText = (bytes: Buffer): string => bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1');

export const fromCodePoints = (codes: Iterable<number>): string =>
  Array.from(codes, (code) =>
    Number.isInteger(code) && code >= 0 && code <= 0x10ffff ? String.fromCodePoint(code) : '\ufffd',
  ).join('');
