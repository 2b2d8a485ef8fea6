import { type StoredRefit, type StudyDocument, versionFor } from './document';

/** A change to a study file, key by key, so that it can be laid over what another window saved meanwhile. Null removes. */
export interface StudyEdit {
  readonly companion?: StudyDocument['companion'] | null;
  readonly addedNull?: string[] | null;
  readonly files?: string[] | null;
  readonly rawData?: StudyDocument['rawData'] | null;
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

const replaced = <T>(value: T | undefined, change: T | null | undefined): T | undefined =>
  change === undefined ? value : (change ?? undefined);

const restoring = <T>(value: T | undefined, change: unknown): T | null | undefined =>
  change === undefined ? undefined : (value ?? null);

export function applyEdit(document: StudyDocument, edit: StudyEdit): StudyDocument {
  const edited = {
    ...document,
    files: replaced(document.files, edit.files),
    companion: replaced(document.companion, edit.companion),
    addedNull: replaced(document.addedNull, edit.addedNull),
    rawData: replaced(document.rawData, edit.rawData),
    settings: patched(document.settings, edit.settings),
    refitAll: replaced(document.refitAll, edit.refitAll),
    refits: patched<StoredRefit>(document.refits, edit.refits),
  };
  return { ...edited, formatVersion: versionFor(edited) };
}

/** The edit that takes `edit` back and touches nothing else. */
export function inverseEdit(document: StudyDocument, edit: StudyEdit): StudyEdit {
  return {
    files: restoring(document.files, edit.files),
    companion: restoring(document.companion, edit.companion),
    addedNull: restoring(document.addedNull, edit.addedNull),
    rawData: restoring(document.rawData, edit.rawData),
    settings: former(document.settings, edit.settings),
    refitAll: restoring(document.refitAll, edit.refitAll),
    refits: former<StoredRefit>(document.refits, edit.refits),
  };
}

/** One edit that does what these do in turn. */
export const mergeEdits = (edits: readonly StudyEdit[]): StudyEdit => ({
  companion: edits.findLast(({ companion }) => companion !== undefined)?.companion,
  addedNull: edits.findLast(({ addedNull }) => addedNull !== undefined)?.addedNull,
  files: edits.findLast(({ files }) => files !== undefined)?.files,
  rawData: edits.findLast(({ rawData }) => rawData !== undefined)?.rawData,
  settings: edits.flatMap(({ settings }) => settings ?? []),
  refitAll: edits.findLast(({ refitAll }) => refitAll !== undefined)?.refitAll,
  refits: edits.flatMap(({ refits }) => refits ?? []),
});
