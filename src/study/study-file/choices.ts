import path from 'node:path';
import type { OpenRequest } from '../../formats/decode/input';
import { InputError } from '../../formats/errors';
import { parseLayer } from '../settings/parse-layer';
import type { SettingsLayer } from '../types';
import type { StudyDocument } from './document';
import { studyFilePath } from './path';

export interface SavedRefit {
  readonly settings: SettingsLayer;
  readonly data?: string;
}

/** A study file's contents, checked. */
export interface StudyChoices {
  readonly companion?: OpenRequest['companion'];
  readonly settings: SettingsLayer;
  /** For every test that has no re-fit of its own. */
  readonly refitAll?: SavedRefit;
  readonly refits: ReadonlyMap<string, SavedRefit>;
  /** Settings that were passed over, in sentences for the user. */
  readonly warnings: readonly string[];
}

function companionOf(document: StudyDocument, resultFile: string, name: string): OpenRequest['companion'] {
  const { null: nullFile, observed } = document.companion ?? {};
  if (nullFile && observed) throw new InputError(`${name}: companion must name either "null" or "observed", not both.`);
  const given = nullFile || observed;
  if (!given) return undefined;
  // Windows would contact the named server merely to look for the file.
  if (/^[\\/]{2}/.test(given))
    throw new InputError(`${name}: the companion ${given} is a network path. Give it relative to the study file.`);
  return { role: nullFile ? 'null' : 'observed', path: path.resolve(path.dirname(resultFile), given) };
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
    companion: companionOf(document, resultFile, name),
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

const ANSWERS_ABOUT = {
  pair: ['match', 'observedAt', 'observedInNull', 'observedValue', 'decimal'],
  null: ['nullName', 'layout', 'sharedNull'],
  observed: ['observedName', 'pColumn'],
} as const;

/** An answer holds for the files that it was given for. With another companion it goes, and is asked again if it still matters. */
export function withoutAnswersOfPair(
  settings: SettingsLayer,
  ...companions: OpenRequest['companion'][]
): SettingsLayer {
  const outdated: readonly string[] = [
    ...ANSWERS_ABOUT.pair,
    ...companions.flatMap((companion) => (companion ? ANSWERS_ABOUT[companion.role] : [])),
  ];
  return Object.fromEntries(Object.entries(settings).filter(([key]) => !outdated.includes(key)));
}
