import { isUtf8 } from 'node:buffer';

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
export function decodeCell(bytes: Buffer, start: number, end: number): string {
  const text = decodeRange(bytes, start, end);
  return (/[^ -~]/.test(text) ? text.normalize().replace(/[\0\u200B\uFEFF]/g, '') : text).trim();
}

export const decodeText = (bytes: Uint8Array): string =>
  decodeRange(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), 0, bytes.length);
