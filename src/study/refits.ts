import type { StudyChoices } from './study-file/choices';
import type { SettingsLayer } from './types';

const OCCURRENCE = / \(occurrence \d+\)$/;

/** Visits each test whose id is wanted with its key in the study file: the id, numbered where it repeats. */
export function forEachKey(ids: readonly string[], wanted: ReadonlySet<string>, visit: (key: string, index: number) => void): void {
  if (wanted.size === 0) return;
  const seen = new Map<string, number>();
  ids.forEach((id, index) => {
    if (!wanted.has(id)) return;
    const occurrence = (seen.get(id) ?? 0) + 1;
    seen.set(id, occurrence);
    visit(occurrence === 1 ? id : `${id} (occurrence ${occurrence})`, index);
  });
}

/** The ids that saved re-fits may refer to. */
export const refittedIds = (choices: StudyChoices): Set<string> =>
  new Set([...choices.refits.keys()].flatMap((key) => [key, key.replace(OCCURRENCE, '')]));

/** The study file's re-fits, matched to the file's tests. */
export interface RefitPlan {
  /** Each distinct set of re-fit settings. */
  readonly layers: readonly SettingsLayer[];
  /** Each test's place in `layers`, or −1. */
  readonly layerOf: Int32Array;
  /** For tests with an entry of their own: the fingerprint saved with it. */
  readonly savedData: ReadonlyMap<number, string | undefined>;
  /** Entries whose test is no longer in the file. */
  readonly gone: readonly string[];
}

export function planRefits(choices: StudyChoices, ids: readonly string[]): RefitPlan {
  const layers: SettingsLayer[] = [];
  const places = new Map<string, number>();
  const placeOf = (layer: SettingsLayer = {}): number => {
    const key = JSON.stringify(layer);
    if (key !== '{}' && !places.has(key)) places.set(key, layers.push(layer) - 1);
    return places.get(key) ?? -1;
  };
  const layerOf = new Int32Array(ids.length).fill(placeOf(choices.refitAll));
  const savedData = new Map<number, string | undefined>();
  const gone = new Set(choices.refits.keys());
  forEachKey(ids, refittedIds(choices), (key, index) => {
    const saved = choices.refits.get(key);
    if (!saved) return;
    layerOf[index] = placeOf(saved.settings);
    savedData.set(index, saved.data);
    gone.delete(key);
  });
  return { layers, layerOf, savedData, gone: [...gone] };
}
