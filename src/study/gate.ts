import fs from 'node:fs/promises';
import path from 'node:path';
import { looksLikeResults } from '../formats/recognize';
import { isStudyFile, studyFilePath } from './study-file/path';

export const HEAD_LENGTH = 16_384;

export const hasStudyFile = (file: string): Promise<boolean> => fs.access(studyFilePath(file)).then(() => true, () => false);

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
    const { buffer, bytesRead } = await handle.read(Buffer.alloc(HEAD_LENGTH), 0, HEAD_LENGTH, 0).finally(() => handle.close());
    const encoding = buffer[0] === 0xff && buffer[1] === 0xfe ? 'utf-16le' : buffer[0] === 0xfe && buffer[1] === 0xff ? 'utf-16be' : 'utf-8';
    const head = new TextDecoder(encoding).decode(buffer.subarray(0, bytesRead));
    return { size: stats.size, head: head.includes('\0') ? undefined : head };
  } catch {
    return undefined;
  }
}
