import type { StoredRefit, StudyDocument } from './document';

/** A change to a study file, key by key, so that it can be laid over what another window saved meanwhile. Null removes. */
export interface StudyEdit {
  readonly companion?: StudyDocument['companion'] | null;
  readonly settings?: readonly (readonly [key: string, value: unknown])[];
  readonly refitAll?: StoredRefit | null;
  readonly refits?: readonly (readonly [id: string, refit: StoredRefit | null])[];
}

type Entries<T> = readonly (readonly [string, T | null])[];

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
  return {
    ...document,
    companion: edit.companion === undefined ? document.companion : (edit.companion ?? undefined),
    settings: patched(document.settings, edit.settings),
    refitAll: edit.refitAll === undefined ? document.refitAll : (edit.refitAll ?? undefined),
    refits: patched<StoredRefit>(document.refits, edit.refits),
  };
}

/** The edit that takes `edit` back and touches nothing else. */
export function inverseEdit(document: StudyDocument, edit: StudyEdit): StudyEdit {
  return {
    companion: edit.companion === undefined ? undefined : (document.companion ?? null),
    settings: former(document.settings, edit.settings),
    refitAll: edit.refitAll === undefined ? undefined : (document.refitAll ?? null),
    refits: former<StoredRefit>(document.refits, edit.refits),
  };
}

/** One edit that does what these do in turn. */
export const mergeEdits = (edits: readonly StudyEdit[]): StudyEdit => ({
  companion: edits.findLast(({ companion }) => companion !== undefined)?.companion,
  settings: edits.flatMap(({ settings }) => settings ?? []),
  refitAll: edits.findLast(({ refitAll }) => refitAll !== undefined)?.refitAll,
  refits: edits.flatMap(({ refits }) => refits ?? []),
});
