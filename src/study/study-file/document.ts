import fs from 'node:fs';
import path from 'node:path';
import { type ParseError, printParseErrorCode, parse as scanJson } from 'jsonc-parser';
import * as v from 'valibot';
import { InputError } from '../../formats/errors';
import { describeSystemError, errorCode } from '../../formats/io/system-error';
import { mapPaths } from './stored-paths';

export const FORMAT_VERSIONS = [1, 2] as const;
const MOST_BYTES = 64 * 2 ** 20;

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
// Not v.record, which drops keys such as "constructor" that are fine names for a test.
const anyObject = v.custom<Record<string, unknown>>(isObject, 'must be an object');
const fileName = v.optional(v.string('must be a file name'));

const fileNames = v.array(v.string('must be a file name'), 'must be a list of file names');
const refitSchema = v.looseObject(
  { settings: anyObject, data: v.optional(v.string('must be text')) },
  'must be an object with "settings"',
);
const documentSchema = v.looseObject(
  {
    formatVersion: v.picklist(FORMAT_VERSIONS, 'must be 1 or 2; a later one needs a newer PermLens'),
    companion: v.optional(
      v.looseObject(
        {
          null: v.optional(v.union([v.string(), fileNames], 'must be a file name, or a list of them')),
          observed: fileName,
        },
        'must be an object',
      ),
    ),
    addedNull: v.optional(fileNames),
    files: v.optional(fileNames),
    rawData: v.optional(
      v.looseObject(
        {
          data: v.string('must be a file name'),
          labels: v.string('must be a file name'),
          tests: v.optional(v.array(v.string('must be a test’s name'), 'must be a list of tests')),
        },
        'must be an object with "data" and "labels"',
      ),
    ),
    settings: v.optional(anyObject),
    refitAll: v.optional(refitSchema),
    refits: v.optional(anyObject),
  },
  'must be an object with "formatVersion": 1',
);

/** `data` is the fingerprint of the test's data when it was re-fitted. */
export type StoredRefit = v.InferOutput<typeof refitSchema>;
/** A study file as it stands on disk, keys of later versions included. */
export type StudyDocument = v.InferOutput<typeof documentSchema> & { refits?: Record<string, StoredRefit> };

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

function assertShape(schema: v.GenericSchema, value: unknown, name: string, prefix: string = ''): void {
  const [issue] = v.safeParse(schema, value).issues ?? [];
  if (!issue) return;
  const missingKey = issue.received === 'undefined';
  const keys = (issue.path ?? []).slice(0, missingKey ? -1 : undefined).map(({ key }) => String(key));
  throw new InputError(`${name}: ${[prefix, ...keys].filter(Boolean).join('.') || 'the file'} ${issue.message}.`);
}

function assertDocument(value: unknown, name: string): asserts value is StudyDocument {
  assertShape(documentSchema, value, name);
  const refits = isObject(value) && isObject(value.refits) ? value.refits : {};
  for (const [id, refit] of Object.entries(refits)) assertShape(refitSchema, refit, name, `refits.${id}`);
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

/** Format 2 only where it is needed: an earlier PermLens then refuses the file instead of giving other p-values. */
export const versionFor = ({ companion, addedNull, rawData }: StudyDocument): StudyDocument['formatVersion'] =>
  Array.isArray(companion?.null) || addedNull || rawData?.tests ? 2 : 1;
