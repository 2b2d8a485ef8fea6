import path from 'node:path';
import { analyzeTest } from '../../engine/analyze-test';
import { type Companion, pathsOf } from '../../formats/dataset';
import { InputError } from '../../formats/errors';
import type { Results } from '../results/results';
import { findOption, type OptionKey, type SettingsLayer, type SettingsPatch } from '../settings/options';
import { parseLayer, patchLayer } from '../settings/parse-layer';
import { namesakes, refitKey } from '../source/refits';
import { currentDocument, Setup, type StudyRequest } from '../source/setup';
import { readChoices, withoutAnswersOfPair } from '../study-file/choices';
import type { StoredRefit, StudyDocument } from '../study-file/document';
import { applyEdit, inverseEdit, ownValue, type StudyEdit } from '../study-file/edit';
import { type Move, pathsAfterLocating } from '../study-file/moves';
import { isFamilyFile } from '../study-file/path';
import { toStoredPath } from '../study-file/stored-paths';
import { type RawDataChange, rawDataEdit } from './raw-data-edit';

/** Null resets. */
type Patch = SettingsPatch | null;

/** Something that the user wants changed. `version` is that of the summary that the indices came with. */
export type Change =
  | { readonly kind: 'settings'; readonly patch: SettingsPatch }
  | { readonly kind: 'companion'; readonly companion: Companion | undefined }
  /** No paths take all added permutations away. */
  | { readonly kind: 'add-null'; readonly paths: readonly string[] }
  | ({ readonly kind: 'locate' } & Move)
  | RawDataChange
  | { readonly kind: 'refit'; readonly indices: readonly number[]; readonly patch: Patch; readonly version?: string }
  | { readonly kind: 'refit-all'; readonly patch: Patch }
  | { readonly kind: 'forget'; readonly key: string };

/** The keys that differ, with null for those that went. */
function difference(before: SettingsLayer, after: SettingsLayer): [string, unknown][] {
  const keys = Object.keys({ ...before, ...after }) as OptionKey[];
  return keys.filter((key) => before[key] !== after[key]).map((key) => [key, after[key] ?? null]);
}

/** Keeps whatever a later version wrote into the entry. */
function storedRefit(earlier: StoredRefit | undefined, settings: SettingsLayer): StoredRefit {
  const { unknown } = parseLayer(earlier?.settings ?? {}, (key) => key, true);
  return {
    ...earlier,
    settings: { ...Object.fromEntries(unknown.map((key) => [key, earlier?.settings[key]])), ...settings },
  };
}

function assertUsable(results: Results, index: number, patch: SettingsPatch): void {
  const test = results.load(index, patch);
  const { status } = analyzeTest(test.observed, test.permuted, test.settings, test.context);
  if (status === 'bad_threshold')
    throw new InputError(
      'Not re-fitted: the threshold must lie below the observed value, with at least 10 permuted values above it.',
    );
}

/** Each test's key: the one that its entry has, or else one that no other entry has. */
function keysOf(results: Results, indices: readonly number[]): [number, string][] {
  const { ids } = results.tests;
  const byId = namesakes(ids, new Set(indices.map((index) => ids[index])));
  const taken = new Set(results.refitKeys.values());
  return indices.map((index) => {
    let key = results.refitKeys.get(index);
    for (let occurrence = (byId.get(ids[index])?.indexOf(index) ?? 0) + 1; key === undefined; occurrence++) {
      if (!taken.has(refitKey(ids[index], occurrence))) key = refitKey(ids[index], occurrence);
    }
    taken.add(key);
    return [index, key];
  });
}

function refitEdit(results: Results, document: StudyDocument, indices: number[], patch: Patch): StudyEdit {
  const refits = keysOf(results, indices).map(([index, key]): [string, StoredRefit | null] => {
    const settings = patch ? results.patchedRefit(index, patch) : {};
    // An empty entry exempts a test from the re-fit of all tests.
    if (Object.keys(settings).length === 0 && !document.refitAll) return [key, null];
    return [key, { ...storedRefit(ownValue(document.refits, key), settings), data: results.fingerprint(index) }];
  });
  return { refits };
}

function storedRefitAll(results: Results, document: StudyDocument, patch: SettingsPatch): StoredRefit {
  const settings = patchLayer(results.stages.setup.choices.refitAll?.settings ?? {}, patch, true);
  return { ...storedRefit(document.refitAll, settings), data: results.fingerprintOfAll() };
}

/** A selection of every test is stored as one entry, so that the study file stays small. */
function selectionEdit(
  results: Results,
  document: StudyDocument,
  selected: readonly number[],
  patch: Patch,
): StudyEdit {
  const indices = [...new Set(selected)].filter((index) => results.has(index));
  if (patch && indices.length === 1) assertUsable(results, indices[0], patch);
  if (indices.length < Math.max(2, results.dataset.count)) return refitEdit(results, document, indices, patch);
  const refitAll = patch && storedRefitAll(results, document, patch);
  return {
    refitAll,
    ...refitEdit(results, { ...document, refitAll: refitAll ?? undefined }, [...results.refitKeys.keys()], patch),
  };
}

const removing = (keys: Iterable<string>): StudyEdit['refits'] => [...keys].map((key) => [key, null]);

/** Added permutations belong to the null that they were added to, and go with it. */
function companionEdit(companion: Companion | undefined, request: StudyRequest, document: StudyDocument): StudyEdit {
  const saved = readChoices(document, request.path);
  if (companion && JSON.stringify(saved.companion) === JSON.stringify(companion)) return {};
  const settings = difference(saved.settings, withoutAnswersOfPair(saved.settings, saved.companion, companion));
  const stored = pathsOf(companion).map((file) => toStoredPath(request.path, file));
  const files = companion && {
    ...document.companion,
    null: undefined,
    observed: undefined,
    [companion.role]: stored.length > 1 ? stored : stored[0],
  };
  return { companion: files ?? null, addedNull: null, settings };
}

function editFor(change: Change, request: StudyRequest, document: StudyDocument, results?: Results): StudyEdit {
  if (change.kind === 'settings') {
    const family = results?.study.family?.path;
    if (family && Object.entries(change.patch).some(([key, value]) => value !== null && findOption(key)?.isFamilyWide))
      throw new InputError(`This setting concerns the whole family. Change it for ${path.basename(family)}.`);
    const { settings } = readChoices(document, request.path);
    return { settings: difference(settings, patchLayer(settings, change.patch, false)) };
  }
  if (change.kind === 'locate') return pathsAfterLocating(document, request.path, change) ?? {};
  if (isFamilyFile(request.path))
    throw new InputError(
      'A family has no nulls, raw data or re-fits of its own. Open the result file that the test is in.',
    );
  if (change.kind === 'companion') return companionEdit(change.companion, request, document);
  if (change.kind === 'compute' || change.kind === 'detach-raw-data')
    return rawDataEdit(change, request.path, document);
  if (change.kind === 'add-null') {
    const stored = change.paths.map((file) => toStoredPath(request.path, file));
    return { addedNull: stored.length > 0 ? [...new Set([...(document.addedNull ?? []), ...stored])] : null };
  }
  if (change.kind === 'forget') return { refits: removing([change.key]) };
  if (change.kind === 'refit-all' && !change.patch)
    return { refitAll: null, refits: removing(Object.keys(document.refits ?? {})) };
  if (!results?.stages.refits) throw new InputError('The file is still being analysed. Try again when it is done.');
  if (change.patch && !results.dataset.info.hasNull)
    throw new InputError('There is nothing to re-fit: the file holds no permuted statistics.');
  if (change.kind === 'refit-all') {
    // An empty patch only confirms the re-fit for new data.
    const replaced = Object.keys(change.patch ?? {}).length > 0 ? results.refitKeys.values() : [];
    return { refitAll: storedRefitAll(results, document, change.patch ?? {}), refits: removing(replaced) };
  }
  if (change.version !== undefined && change.version !== results.study.version) {
    throw new InputError('The file has changed since these tests were chosen, so nothing was re-fitted. Try again.');
  }
  return selectionEdit(results, document, change.indices, change.patch);
}

/** Turns a change into an edit of the study file and its undo, or refuses it with the reason. */
export function planChange(
  change: Change,
  request: StudyRequest,
  results?: Results,
): { edit: StudyEdit; undo: StudyEdit } {
  const document = currentDocument(request);
  const edit = editFor(change, request, document, results);
  // Throws for an impossible pairing.
  new Setup(request, applyEdit(document, edit));
  return { edit, undo: inverseEdit(document, edit) };
}
