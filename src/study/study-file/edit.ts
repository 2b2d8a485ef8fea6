import { type StoredRefit, type StudyDocument, versionFor } from './document';

/** The keys of a study file that an edit replaces whole. */
const WHOLE_KEYS = ['files', 'companion', 'addedNull', 'rawData', 'refitAll'] as const;
type WholeKey = (typeof WHOLE_KEYS)[number];
type Entries<T> = readonly (readonly [key: string, value: T | null])[];

/** A change to a study file, key by key, so that it can be laid over what another window saved meanwhile. Null removes. */
export type StudyEdit = { readonly [Key in WholeKey]?: StudyDocument[Key] | null } & {
  readonly settings?: Entries<unknown>;
  readonly refits?: Entries<StoredRefit>;
};

const forWholeKeys = <Whole>(valueOf: (key: WholeKey) => unknown): Whole =>
  Object.fromEntries(WHOLE_KEYS.map((key) => [key, valueOf(key)])) as Whole;

function patched<T>(
  object: Record<string, T> | undefined,
  changes: Entries<T> | undefined,
): Record<string, T> | undefined {
  if (!changes) return object;
  const entries = new Map(Object.entries(object ?? {}));
  for (const [key, value] of changes) {
    if (value === null) entries.delete(key);
    else entries.set(key, value);
  }
  return entries.size ? Object.fromEntries(entries) : undefined;
}

export const ownValue = <T>(object: Record<string, T> | undefined, key: string): T | undefined =>
  object && Object.hasOwn(object, key) ? object[key] : undefined;

const former = <T>(object: Record<string, T> | undefined, changes: Entries<T> | undefined): Entries<T> | undefined =>
  changes?.map(([key]) => [key, ownValue(object, key) ?? null]);

export function applyEdit(document: StudyDocument, edit: StudyEdit): StudyDocument {
  const edited = {
    ...document,
    ...forWholeKeys<Pick<StudyDocument, WholeKey>>((key) =>
      edit[key] === undefined ? document[key] : (edit[key] ?? undefined),
    ),
    settings: patched(document.settings, edit.settings),
    refits: patched<StoredRefit>(document.refits, edit.refits),
  };
  return { ...edited, formatVersion: versionFor(edited) };
}

/** The edit that takes `edit` back and touches nothing else. */
export const inverseEdit = (document: StudyDocument, edit: StudyEdit): StudyEdit => ({
  ...forWholeKeys<StudyEdit>((key) => (edit[key] === undefined ? undefined : (document[key] ?? null))),
  settings: former(document.settings, edit.settings),
  refits: former<StoredRefit>(document.refits, edit.refits),
});

/** One edit that does what these do in turn. */
export const mergeEdits = (edits: readonly StudyEdit[]): StudyEdit => ({
  ...forWholeKeys<StudyEdit>((key) => edits.findLast((edit) => edit[key] !== undefined)?.[key]),
  settings: edits.flatMap(({ settings }) => settings ?? []),
  refits: edits.flatMap(({ refits }) => refits ?? []),
});
