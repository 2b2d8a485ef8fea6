import { Readable, type Transform } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import zlib from 'node:zlib';
import { InputError } from '../errors';
import { cutShort, damaged } from './binary-cursor';
import { type ByteSource, readBytes, startsWith } from './byte-source';
import type { FileSet } from './file-set';
import { Spool } from './spool';
import { describeSystemError, errorCode } from './system-error';

const CHUNK_BYTES = 2 ** 18;
const MOST_IDLE_PULLS = 8;
/** How xz-decompress reports XZ_BUF_ERROR. */
const XZ_INPUT_ENDED = 'error code 8';

export type Compression = 'gzip' | 'zlib' | 'deflate' | 'xz' | 'bzip2';
type Write = (bytes: Uint8Array) => void;

export function* chunksOf(source: ByteSource): Generator<Uint8Array, void> {
  for (let position = 0; position < source.size; position += CHUNK_BYTES)
    yield readBytes(source, position, CHUNK_BYTES);
}

/** A part of a source, as a source of its own. */
export const sliceOf = (source: ByteSource, start: number, size: number): ByteSource => ({
  name: source.name,
  size,
  read: (position, target) => source.read(start + position, target.subarray(0, Math.max(0, size - position))),
});

const withZlib =
  (create: (options: zlib.ZlibOptions) => Transform) =>
  (source: ByteSource, write: Write): Promise<void> =>
    pipeline(
      Readable.from(chunksOf(source)),
      create({ chunkSize: CHUNK_BYTES }),
      async (chunks: AsyncIterable<Uint8Array>) => {
        for await (const chunk of chunks) write(chunk);
      },
    );

async function expandXz(source: ByteSource, write: Write): Promise<void> {
  const { XzReadableStream } = await import('xz-decompress');
  const chunks = chunksOf(source);
  let idlePulls = 0;
  const input = new ReadableStream<Uint8Array>(
    {
      pull(controller) {
        // The decoder drains itself on empty input, and never tires of it in a cut file.
        const { done, value } = chunks.next();
        if (done && ++idlePulls > MOST_IDLE_PULLS) throw cutShort(source.name);
        controller.enqueue(value ?? new Uint8Array(0));
      },
    },
    { highWaterMark: 0 },
  );
  for await (const chunk of new XzReadableStream(input)) {
    if (chunk.length > 0) idlePulls = 0;
    write(chunk);
  }
}

/** seek-bzip calls `new Buffer`, and Node's warning about that would reach the user's terminal. */
function withoutDeprecations(action: () => void): void {
  if (Reflect.get(process, 'noDeprecation')) return action();
  Reflect.set(process, 'noDeprecation', true);
  try {
    action();
  } finally {
    Reflect.set(process, 'noDeprecation', false);
  }
}

async function expandBzip2(source: ByteSource, write: Write): Promise<void> {
  const { default: bzip } = await import('seek-bzip');
  const output = new Uint8Array(CHUNK_BYTES);
  let input: Uint8Array = output;
  let [taken, written] = [0, 0];
  const readByte = (): number => {
    if (taken >= source.size) throw cutShort(source.name);
    if (taken % CHUNK_BYTES === 0) input = readBytes(source, taken, CHUNK_BYTES);
    return input[taken++ % CHUNK_BYTES];
  };
  const read = (target: Uint8Array, offset: number, length: number): number => {
    for (let index = 0; index < length; index++) target[offset + index] = readByte();
    return length;
  };
  const writeByte = (byte: number): void => {
    output[written++] = byte;
    if (written < CHUNK_BYTES) return;
    write(output);
    written = 0;
  };
  withoutDeprecations(() => bzip.decode({ readByte, read, eof: () => taken >= source.size }, { writeByte }, true));
  write(output.subarray(0, written));
}

const EXPANDERS: Readonly<Record<Compression, (source: ByteSource, write: Write) => Promise<void>>> = {
  gzip: withZlib(zlib.createGunzip),
  zlib: withZlib(zlib.createInflate),
  deflate: withZlib(zlib.createInflateRaw),
  xz: expandXz,
  bzip2: expandBzip2,
};

/** Streams the expanded bytes to `write`, which must copy what it keeps. */
export async function expand(source: ByteSource, compression: Compression, write: Write): Promise<void> {
  // A pipeline that is stopped midway may reject with its own AbortError instead.
  let refusal: InputError | undefined;
  const writeOrRefuse: Write = (bytes) => {
    try {
      write(bytes);
    } catch (error) {
      if (error instanceof InputError) refusal = error;
      throw error;
    }
  };
  try {
    await EXPANDERS[compression](source, writeOrRefuse);
  } catch (error) {
    if (refusal) throw refusal;
    if (error instanceof InputError) throw error;
    if (errorCode(error) === 'Z_BUF_ERROR' || describeSystemError(error).endsWith(XZ_INPUT_ENDED))
      throw cutShort(source.name);
    throw damaged(source.name, `its ${compression} data cannot be expanded (${describeSystemError(error)})`);
  }
}

function compressionOf(head: Uint8Array): Compression | undefined {
  if (startsWith(head, '\x1f\x8b')) return 'gzip';
  if (startsWith(head, '\xfd7zXZ\0')) return 'xz';
  return startsWith(head, 'BZh') && startsWith(head.subarray(4), '1AY&SY') ? 'bzip2' : undefined;
}

/** The contents of a gzip, xz or bzip2 file, and any other file as it is. `watch` sees each chunk, and may refuse the file. */
export async function expandIfCompressed(source: ByteSource, files: FileSet, watch?: Write): Promise<ByteSource> {
  const compression = compressionOf(readBytes(source, 0, 10));
  if (!compression) return source;
  const spool = new Spool(source.name, files);
  await expand(source, compression, (bytes) => {
    watch?.(bytes);
    spool.write(bytes);
  });
  return spool.finish();
}
