import path from 'node:path';
import type { Companion, RawDataPaths } from '../../formats/dataset';
import { InputError } from '../../formats/errors';
import { settingsWhere } from '../settings/layers';
import type { SettingsLayer } from '../settings/options';
import { parseLayer } from '../settings/parse-layer';
import type { StudyDocument } from './document';
import { studyFilePath } from './path';
import { fromStoredPath } from './stored-paths';

export interface SavedRefit {
  readonly settings: SettingsLayer;
  readonly data?: string;
}

/** A study file's contents, checked. */
export interface StudyChoices {
  readonly companion?: Companion;
  readonly added: readonly string[];
  readonly rawData?: RawDataPaths;
  /** The ids of tests that are computed from the raw data, whatever the method. */
  readonly computedTests: ReadonlySet<string>;
  readonly settings: SettingsLayer;
  /** For every test that has no re-fit of its own. */
  readonly refitAll?: SavedRefit;
  readonly refits: ReadonlyMap<string, SavedRefit>;
  /** Settings that were passed over, in sentences for the user. */
  readonly warnings: readonly string[];
}

export const companionFrom = (role: Companion['role'], [first, ...more]: readonly string[]): Companion | undefined =>
  first === undefined ? undefined : { role, path: first, ...(more.length > 0 && { more }) };

function companionOf({ companion }: StudyDocument, studyFile: string): Companion | undefined {
  const [nulls, observed] = [companion?.null, companion?.observed].map((given) =>
    [given ?? []]
      .flat()
      .filter(Boolean)
      .map((stored) => fromStoredPath(studyFile, stored)),
  );
  if (nulls.length > 0 && observed.length > 0)
    throw new InputError(`${path.basename(studyFile)}: companion must name either "null" or "observed", not both.`);
  return companionFrom('null', nulls) ?? companionFrom('observed', observed);
}

export function readChoices(document: StudyDocument, resultFile: string): StudyChoices {
  const name = path.basename(studyFilePath(resultFile));
  const passedOver = new Set<string>();
  const layerAt = (place: string, raw: object, testsOnly: boolean): SettingsLayer => {
    const { layer, unknown } = parseLayer(raw, (key) => `${name}: ${place}.${key}`, testsOnly);
    for (const key of unknown)
      passedOver.add(`${name}: "${key}" is not a setting${testsOnly ? ' of a re-fit' : ''} and has no effect.`);
    return layer;
  };
  return {
    companion: companionOf(document, studyFilePath(resultFile)),
    added: (document.addedNull ?? []).map((stored) => fromStoredPath(studyFilePath(resultFile), stored)),
    rawData: document.rawData && {
      data: fromStoredPath(studyFilePath(resultFile), document.rawData.data),
      labels: fromStoredPath(studyFilePath(resultFile), document.rawData.labels),
    },
    computedTests: new Set(document.rawData?.tests),
    settings: layerAt('settings', document.settings ?? {}, false),
    refitAll: document.refitAll && {
      settings: layerAt('refitAll.settings', document.refitAll.settings, true),
      data: document.refitAll.data,
    },
    refits: new Map(
      Object.entries(document.refits ?? {}).map(([id, { settings, data }]) => [
        id,
        { settings: layerAt(`refits.${id}.settings`, settings, true), data },
      ]),
    ),
    warnings: [...passedOver],
  };
}

/** An answer holds for the files that it was given for. With another companion it goes, and is asked again if it still matters. */
export function withoutAnswersOfPair(settings: SettingsLayer, ...companions: (Companion | undefined)[]): SettingsLayer {
  const outdated = ['pair', ...companions.flatMap((companion) => companion?.role ?? [])];
  return settingsWhere(settings, ({ answersFor = '' }) => !outdated.includes(answersFor));
}
