import { isUtf8 } from 'node:buffer';

/** Windows-1252 from 0x80 to 0x9F, where it departs from Latin-1. Some Node releases decode the one as the other. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ';

/** UTF-8 where the bytes are valid as such, else Windows-1252. */
export function decodeRange(bytes: Buffer, start: number, end: number): string {
  const text = bytes.toString('utf8', start, end);
  if (!text.includes('\uFFFD') || isUtf8(bytes.subarray(start, end))) return text;
  return bytes.toString('latin1', start, end).replace(/[\x80-\x9F]/g, (character) => WINDOWS_1252[character.charCodeAt(0) - 0x80]);
}

export const decodeText = (bytes: Uint8Array): string =>
  decodeRange(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), 0, bytes.length);
