import { IncompleteError } from '../errors';
import { type ByteSource, readBytes } from './byte-source';
import { decodeText } from './encoding';
import type { FileSet } from './file-set';
import { Spool } from './spool';

const HEAD_BYTES = 2 ** 16;
const CHUNK_BYTES = 2 ** 20;

export interface TextSource {
  /** UTF-8 or Windows-1252: UTF-16 has been transcoded. */
  readonly source: ByteSource;
  /** The bytes that a byte-order mark takes up. */
  readonly start: number;
  readonly head: string;
  /** Whether an editor shows this very text, as it does not for a compressed file. */
  readonly hasSpans: boolean;
}

function utf16Order(head: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (head[0] === 0xff && head[1] === 0xfe) return 'utf-16le';
  if (head[0] === 0xfe && head[1] === 0xff) return 'utf-16be';
  const pairs = Math.min(head.length >> 1, 256);
  let little = 0;
  let big = 0;
  for (let i = 0; i < 2 * pairs; i += 2) {
    if (head[i] !== 0 && head[i + 1] === 0) little++;
    if (head[i] === 0 && head[i + 1] !== 0) big++;
  }
  if (little > 0.7 * pairs) return 'utf-16le';
  return big > 0.7 * pairs ? 'utf-16be' : undefined;
}

function transcode(source: ByteSource, encoding: string, files: FileSet): ByteSource {
  if (source.size % 2 === 1)
    throw new IncompleteError(`${source.name} ends in the middle of a UTF-16 character, so it is cut short.`);
  const decoder = new TextDecoder(encoding);
  const spool = new Spool(source.name, files);
  for (let position = 0; position < source.size; position += CHUNK_BYTES) {
    const stream = position + CHUNK_BYTES < source.size;
    spool.write(Buffer.from(decoder.decode(readBytes(source, position, CHUNK_BYTES), { stream })));
  }
  return spool.finish();
}

/** A few zero bytes may be the padding of a name. */
export const isBinary = (bytes: Uint8Array): boolean =>
  bytes.filter((byte) => byte < 8).length > Math.max(2, bytes.length / 100);

/** Nothing for binary content. */
export function openText(original: ByteSource, files: FileSet, hasSpans: boolean): TextSource | undefined {
  const encoding = utf16Order(readBytes(original, 0, 512));
  const source = encoding ? transcode(original, encoding, files) : original;
  const head = readBytes(source, 0, HEAD_BYTES);
  if (isBinary(head.subarray(0, 4096))) return undefined;
  const start = head[0] === 0xef && head[1] === 0xbb && head[2] === 0xbf ? 3 : 0;
  let end = head.length;
  // A character cut in two would make the whole head look like Windows-1252.
  if (end < source.size) while (end > HEAD_BYTES - 64 && head[end - 1] >= 0x80) end--;
  return { source, start, head: decodeText(head.subarray(start, end)), hasSpans };
}
