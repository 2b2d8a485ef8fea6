import { isAscii, isUtf8 } from 'node:buffer';

/** Windows-1252 from 0x80 to 0x9F, where it departs from Latin-1. Some Node releases decode the one as the other. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ';

const SEQUENCE_OR_BYTE = /[\xC2-\xDF][\x80-\xBF]|[\xE0-\xEF][\x80-\xBF]{2}|[\xF0-\xF4][\x80-\xBF]{3}|[\x80-\x9F]/g;

/** UTF-8 where the bytes are valid as such, else Windows-1252. */
function decodeRange(bytes: Buffer, start: number, end: number): string {
  const text = bytes.toString('utf8', start, end);
  if (!text.includes('\uFFFD') || isUtf8(bytes.subarray(start, end))) return text;
  return bytes
    .toString('latin1', start, end)
    .replace(SEQUENCE_OR_BYTE, (found) =>
      found.length > 1 ? Buffer.from(found, 'latin1').toString() : WINDOWS_1252[found.charCodeAt(0) - 0x80],
    );
}

/** Composes accents, which macOS stores apart, and drops invisible padding, so that equal names compare equal. */
export const cleanText = (text: string): string =>
  (/[^ -~]/.test(text) ? text.normalize().replace(/[\0\u200B\uFEFF]/g, '') : text).trim();

export const decodeCell = (bytes: Buffer, start: number, end: number): string =>
  cleanText(decodeRange(bytes, start, end));

export const decodeText = (bytes: Uint8Array): string =>
  decodeRange(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), 0, bytes.length);

/** Bytes that Western text in Windows-1252 hardly has: long runs of high ones, unassigned ones, or a symbol inside a word. */
const UNLIKE_WINDOWS_1252 =
  /[\x80-\xFF]{3}|[\x81\x8D\x8F\x90\x9D\xFF]|[a-z][\x80-\x8F\x98\x9B\x9F\xA1-\xAC\xB3\xB9-\xBF][a-z]/i;

/** Looks for text that neither UTF-8 nor Windows-1252 reads well: another code page, or a stray byte in UTF-8. */
export class EncodingCheck {
  private hasUtf8 = false;
  private firstOther: number | undefined;
  private garbled: number | undefined;

  see(bytes: Buffer, line: number): void {
    if (this.garbled !== undefined || isAscii(bytes)) return;
    if (isUtf8(bytes)) this.hasUtf8 = true;
    else if (UNLIKE_WINDOWS_1252.test(bytes.toString('latin1'))) this.garbled = line;
    else this.firstOther ??= line;
  }

  warnings(file: string): string[] {
    const line = this.garbled ?? (this.hasUtf8 ? this.firstOther : undefined);
    if (line === undefined) return [];
    return [
      `${file}, line ${line + 1}: the text is not valid UTF-8, so names may be garbled. To mend them, save the file as UTF-8.`,
    ];
  }
}

export const fromCodePoints = (codes: Iterable<number>): string =>
  Array.from(codes, (code) =>
    Number.isInteger(code) && code >= 0 && code <= 0x10ffff ? String.fromCodePoint(code) : '\ufffd',
  ).join('');
