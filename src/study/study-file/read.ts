import fs from 'node:fs';
import path from 'node:path';
import { type ParseError, printParseErrorCode, parse as scanJson } from 'jsonc-parser';
import { InputError } from '../../formats/errors';
import { describeSystemError, errorCode } from '../../formats/io/system-error';
import { assertDocument, type StudyDocument } from './document';
import { mapPaths } from './stored-paths';

const MOST_BYTES = 64 * 2 ** 20;

function decode(bytes: Uint8Array): string {
  const encoding =
    bytes[0] === 0xff || bytes[1] === 0 ? 'utf-16le' : bytes[0] === 0xfe || bytes[0] === 0 ? 'utf-16be' : 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder('windows-1252').decode(bytes);
  }
}

function parseJson(text: string, name: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    const errors: ParseError[] = [];
    scanJson(text.slice(0, 2 ** 22), errors, { disallowComments: true });
    const before = text.slice(0, errors[0]?.offset ?? 0).split('\n');
    const cause = errors.length
      ? printParseErrorCode(errors[0].error)
          .replace(/\B[A-Z]/g, ' $&')
          .toLowerCase()
      : 'unreadable';
    const place = `line ${before.length}, column ${before[before.length - 1].length + 1}`;
    throw new InputError(
      `${name}, ${place}: not valid JSON (${cause}). Mend or delete it; PermLens will not overwrite it.`,
    );
  }
}

function readIfPresent(file: string): Uint8Array | undefined {
  try {
    const stats = fs.statSync(file);
    if (!stats.isFile() || stats.size > MOST_BYTES)
      throw new Error('a study file must be an ordinary file of at most 64 MB');
    return fs.readFileSync(file);
  } catch (error) {
    if (['ENOENT', 'ENOTDIR', 'ENAMETOOLONG'].includes(errorCode(error) ?? '')) return undefined;
    throw new InputError(`Cannot read ${file}: ${describeSystemError(error)}.`);
  }
}

/** A study file may have been written by hand on Windows. Before a bracket, a backslash is a pattern's escape and stays. */
function withSlashes(stored: string, studyFile: string): string {
  if (path.sep === '\\' || !stored.includes('\\')) return stored;
  const isPartOfName = fs.existsSync(path.resolve(path.dirname(studyFile), stored));
  return isPartOfName ? stored : stored.replace(/\\(?![[\]{}()])/g, '/');
}

/** An absent study file reads as one with no choices. */
export function readDocument(file: string): StudyDocument {
  const bytes = readIfPresent(file);
  if (!bytes) return { formatVersion: 1 };
  const value = parseJson(decode(bytes), path.basename(file));
  assertDocument(value, path.basename(file));
  return { ...value, ...mapPaths(value, (stored) => withSlashes(stored, file)) } as StudyDocument;
}
