import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';

/** Writes at the reader's pace. A reader that stops early, as `head` does, is no error. */
export async function writeToStdout(chunks: Iterable<string>): Promise<void> {
  try {
    await pipeline(Readable.from(chunks), process.stdout, { end: false });
  } catch (error) {
    if (!(error instanceof Error && 'code' in error && error.code === 'EPIPE')) throw error;
  }
}
