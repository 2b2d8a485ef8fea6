import type { SettingsLayer } from '../settings/options';
import type { StudyChoices } from '../study-file/choices';

const OCCURRENCE = / \(occurrence (\d+)\)$/;

/** A test's key in the study file: its id, numbered where it repeats. */
export const refitKey = (id: string, occurrence: number): string =>
  occurrence === 1 ? id : `${id} (occurrence ${occurrence})`;

/** The ids that saved re-fits may refer to. */
export const refittedIds = (choices: StudyChoices): Set<string> =>
  new Set([...choices.refits.keys()].flatMap((key) => [key, key.replace(OCCURRENCE, '')]));

/** The indices of the tests that bear each wanted id. */
export function namesakes(ids: readonly string[], wanted: ReadonlySet<string>): Map<string, number[]> {
  const found = new Map([...wanted].map((id): [string, number[]] => [id, []]));
  if (wanted.size > 0) ids.forEach((id, index) => found.get(id)?.push(index));
  return found;
}

/** The study file's re-fits, matched to the file's tests. */
export interface RefitPlan {
  /** Each distinct set of re-fit settings. */
  readonly layers: readonly SettingsLayer[];
  /** Each test's place in `layers`, or −1. */
  readonly layerOf: Int32Array;
  /** The key of each test that has an entry of its own. */
  readonly keys: ReadonlyMap<number, string>;
  /** Entries whose test is no longer in the file. */
  readonly gone: readonly string[];
}

/** Among tests of one name the data decide before the position, which shifts when one of them is removed. */
function matchEntries(
  choices: StudyChoices,
  ids: readonly string[],
  fingerprintOf: (index: number) => string,
): Map<number, string> {
  const byId = namesakes(ids, refittedIds(choices));
  const keys = new Map<number, string>();
  let open = [...choices.refits].map(([key, { data }]) => {
    const numbered = byId.get(key)?.length ? null : OCCURRENCE.exec(key);
    const candidates = byId.get(numbered ? key.slice(0, numbered.index) : key) ?? [];
    const position = numbered ? Number(numbered[1]) - 1 : 0;
    return { key, data, candidates, inPlace: candidates.slice(position, position + 1) };
  });
  for (const [among, byData] of [
    ['inPlace', true],
    ['candidates', true],
    ['inPlace', false],
  ] as const) {
    open = open.filter((entry) => {
      const index = entry[among].find(
        (candidate) => !keys.has(candidate) && (!byData || fingerprintOf(candidate) === entry.data),
      );
      if (index !== undefined) keys.set(index, entry.key);
      return index === undefined;
    });
  }
  return keys;
}

export function planRefits(
  choices: StudyChoices,
  ids: readonly string[],
  fingerprintOf: (index: number) => string,
): RefitPlan {
  const layers: SettingsLayer[] = [];
  const places = new Map<string, number>();
  const placeOf = (layer: SettingsLayer = {}): number => {
    const key = JSON.stringify(layer);
    if (key !== '{}' && !places.has(key)) places.set(key, layers.push(layer) - 1);
    return places.get(key) ?? -1;
  };
  const layerOf = new Int32Array(ids.length).fill(placeOf(choices.refitAll?.settings));
  const keys = matchEntries(choices, ids, fingerprintOf);
  for (const [index, key] of keys) layerOf[index] = placeOf(choices.refits.get(key)?.settings);
  const matched = new Set(keys.values());
  return { layers, layerOf, keys, gone: [...choices.refits.keys()].filter((key) => !matched.has(key)) };
}
