import * as v from 'valibot';
import { InputError } from '../../formats/errors';

export const FORMAT_VERSIONS = [1, 2] as const;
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

function assertShape(schema: v.GenericSchema, value: unknown, name: string, prefix: string = ''): void {
  const [issue] = v.safeParse(schema, value).issues ?? [];
  if (!issue) return;
  const missingKey = issue.received === 'undefined';
  const keys = (issue.path ?? []).slice(0, missingKey ? -1 : undefined).map(({ key }) => String(key));
  throw new InputError(`${name}: ${[prefix, ...keys].filter(Boolean).join('.') || 'the file'} ${issue.message}.`);
}

export function assertDocument(value: unknown, name: string): asserts value is StudyDocument {
  assertShape(documentSchema, value, name);
  const refits = isObject(value) && isObject(value.refits) ? value.refits : {};
  for (const [id, refit] of Object.entries(refits)) assertShape(refitSchema, refit, name, `refits.${id}`);
}

/** Format 2 only where it is needed: an earlier PermLens then refuses the file instead of giving other p-values. */
export const versionFor = ({ companion, addedNull, rawData }: StudyDocument): StudyDocument['formatVersion'] =>
  Array.isArray(companion?.null) || addedNull || rawData?.tests ? 2 : 1;
