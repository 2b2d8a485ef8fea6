import path from 'node:path';
import { analyzeTest } from '../engine/analyze-test';
import type { OpenRequest } from '../formats/dataset';
import { InputError } from '../formats/errors';
import { STATUS_REASONS } from './describe';
import { forEachKey } from './refits';
import type { Results } from './results';
import { parseLayer, patchLayer } from './settings/parse-layer';
import { currentDocument, Setup, type StudyRequest } from './setup';
import { readChoices } from './study-file/choices';
import type { StoredRefit, StudyDocument } from './study-file/document';
import { applyEdit, inverseEdit, ownValue, type StudyEdit } from './study-file/edit';
import type { OptionKey, SettingsLayer, SettingsPatch } from './types';

/** Something that the user wants changed. A null patch resets. */
export type Change =
  | { readonly kind: 'settings'; readonly patch: SettingsPatch }
  | { readonly kind: 'companion'; readonly companion: OpenRequest['companion'] }
  | { readonly kind: 'refit'; readonly indices: readonly number[]; readonly patch: SettingsPatch | null }
  | { readonly kind: 'refit-all'; readonly patch: SettingsPatch | null }
  | { readonly kind: 'forget'; readonly key: string };

/** The keys that differ, with null for those that went. */
function difference(before: SettingsLayer, after: SettingsLayer): [string, unknown][] {
  const keys = Object.keys({ ...before, ...after }) as OptionKey[];
  return keys.filter((key) => before[key] !== after[key]).map((key) => [key, after[key] ?? null]);
}

/** Keeps whatever a later version wrote into the entry. */
function storedRefit(earlier: StoredRefit | undefined, settings: SettingsLayer): StoredRefit {
  const { unknown } = parseLayer(earlier?.settings ?? {}, (key) => key, true);
  return { ...earlier, settings: { ...Object.fromEntries(unknown.map((key) => [key, earlier?.settings[key]])), ...settings } };
}

function assertUsable(results: Results, index: number, patch: SettingsPatch): void {
  const test = results.load(index, patch);
  const { status } = analyzeTest(test.observed, test.permuted, test.settings, test.context);
  if (status === 'bad_threshold') throw new InputError(`Not re-fitted: ${STATUS_REASONS[status]}.`);
}

function refitEdit(results: Results, document: StudyDocument, indices: readonly number[], patch: SettingsPatch | null): StudyEdit {
  const { ids } = results.source.tests;
  const wanted = new Set(indices.filter((index) => results.has(index)));
  if (patch && wanted.size === 1) assertUsable(results, [...wanted][0], patch);
  const refits: [string, StoredRefit | null][] = [];
  forEachKey(ids, new Set([...wanted].map((index) => ids[index])), (key, index) => {
    if (!wanted.has(index)) return;
    const settings = patch ? results.patchedRefit(index, patch) : {};
    // An empty entry exempts a test from the re-fit of all tests.
    const needed = Object.keys(settings).length > 0 || document.refitAll !== undefined;
    refits.push([key, needed ? { ...storedRefit(ownValue(document.refits, key), settings), data: results.fingerprint(index) } : null]);
  });
  return { refits };
}

function refitAllEdit(results: Results, document: StudyDocument, patch: SettingsPatch): StudyEdit {
  const gone = new Set(results.fileFindings().map(({ test }) => test));
  const replaced = Object.keys(document.refits ?? {}).filter((key) => !gone.has(key));
  return {
    refitAll: storedRefit(document.refitAll, patchLayer(results.setup.choices.refitAll ?? {}, patch, true)),
    refits: replaced.map((key) => [key, null]),
  };
}

const resetAllEdit = (document: StudyDocument): StudyEdit => ({ refitAll: null, refits: Object.keys(document.refits ?? {}).map((key) => [key, null]) });

function editFor(change: Change, request: StudyRequest, document: StudyDocument, results: Results | undefined): StudyEdit {
  if (change.kind === 'settings') {
    const { settings } = readChoices(document, request.path);
    return { settings: difference(settings, patchLayer(settings, change.patch, false)) };
  }
  if (change.kind === 'companion') {
    if (!change.companion) return { companion: null };
    const relative = path.relative(path.dirname(request.path), change.companion.path).split(path.sep).join('/');
    return { companion: { ...document.companion, null: undefined, observed: undefined, [change.companion.role]: relative } };
  }
  if (change.kind === 'forget') return { refits: [[change.key, null]] };
  if (change.kind === 'refit-all' && !change.patch) return resetAllEdit(document);
  if (!results || results.summary.phase === 'fitting') throw new InputError('The file is still being analysed. Try again when it is done.');
  if (change.patch && !results.dataset.info.hasNull) throw new InputError('There is nothing to re-fit: the file holds no permuted statistics.');
  const indices = change.kind === 'refit' ? change.indices : undefined;
  const everyTest = !indices || (indices.length > 1 && new Set(indices).size === results.dataset.count);
  if (!everyTest) return refitEdit(results, document, indices, change.patch);
  return change.patch ? refitAllEdit(results, document, change.patch) : resetAllEdit(document);
}

/** Turns a change into an edit of the study file and its undo, or refuses it with the reason. */
export function planChange(change: Change, request: StudyRequest, results: Results | undefined): { edit: StudyEdit; undo: StudyEdit } {
  const document = currentDocument(request);
  const edit = editFor(change, request, document, results);
  // Throws for an impossible pairing.
  new Setup(request, applyEdit(document, edit));
  return { edit, undo: inverseEdit(document, edit) };
}
