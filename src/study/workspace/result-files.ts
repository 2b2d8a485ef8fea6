import fs from 'node:fs/promises';
import path from 'node:path';
import { looksLikeResults } from '../../formats/detect/recognize';
import { DATA_FILE } from '../../formats/io/patterns';
import { isStudyFile, studyFilePath } from '../study-file/path';
import { exists } from '../disk';

const HEAD_LENGTH = 16_384;
const WIDE_LINES = 4;
/** How far into a file its first lines are looked for. */
export const PEEK_LENGTH = 2 ** 20;

/** The start of a text; where lines are very long, the start of each of the first few. */
export function headOf(textUpTo: (length: number) => string): string {
  const head = textUpTo(HEAD_LENGTH);
  if (head.length < HEAD_LENGTH / 2 || head.split('\n', WIDE_LINES).length === WIDE_LINES) return head;
  return textUpTo(PEEK_LENGTH)
    .split('\n', WIDE_LINES)
    .map((line, at) => line.slice(0, at === 0 ? HEAD_LENGTH : HEAD_LENGTH / 4))
    .join('\n');
}

/** For the lists to pick from. Formats of raw data alone are never taken for results, or for a folder's batches. */
export const isWorthListing = (name: string): boolean =>
  DATA_FILE.test(name) || /\.(gct|cls|dist|phy|phylip|shared)$/i.test(name);

export const hasStudyFile = (file: string): Promise<boolean> => exists(studyFilePath(file));

/** The cheap test that a text must pass before any reader is loaded for it. */
export async function deservesAnalysis(file: string, head: string): Promise<boolean> {
  return !isStudyFile(file) && (looksLikeResults(path.basename(file), head) || hasStudyFile(file));
}

/** A file's size and how it begins; `head` is absent for a binary file. Undefined if it cannot be read. */
export async function peek(file: string): Promise<{ size: number; head?: string } | undefined> {
  try {
    const stats = await fs.stat(file);
    if (!stats.isFile()) return undefined;
    const handle = await fs.open(file);
    const { buffer, bytesRead } = await handle
      .read({ buffer: Buffer.alloc(Math.min(stats.size, PEEK_LENGTH)), position: 0 })
      .finally(() => handle.close());
    const encoding =
      buffer[0] === 0xff && buffer[1] === 0xfe
        ? 'utf-16le'
        : buffer[0] === 0xfe && buffer[1] === 0xff
          ? 'utf-16be'
          : 'utf-8';
    const head = headOf((length) => new TextDecoder(encoding).decode(buffer.subarray(0, Math.min(length, bytesRead))));
    return { size: stats.size, head: head.includes('\0') ? undefined : head };
  } catch {
    return undefined;
  }
}

export { isWithin } from '../../formats/io/find-files';
export { DATA_FILE, inNaturalOrder } from '../../formats/io/patterns';
