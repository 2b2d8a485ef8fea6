import { normalizeName } from '../../vocabulary/names';

export const ABSENT = -1;
export const REPEATED = -2;

/** R turns `HLA-A` into `HLA.A` and `7SK` into `X7SK` when it makes column names. */
const loosely = (name: string): string => normalizeName(name).replace(/^x(?=\d)/, '');

function placesBy(names: readonly string[], key: (name: string) => string): Map<string, number> {
  const places = new Map<string, number>();
  names.map(key).forEach((name, place) => places.set(name, places.has(name) ? REPEATED : place));
  places.delete('');
  return places;
}

/** Each wanted name's place among `names`: as spelled, or else whatever its case and punctuation, if that leaves no doubt. */
export function findNames(wanted: readonly string[], names: readonly string[]): Int32Array {
  const exact = placesBy(names, String);
  const places = Int32Array.from(wanted, (name) => exact.get(name) ?? ABSENT);
  if (!places.includes(ABSENT)) return places;
  const taken = new Set(places);
  const [loose, unique] = [placesBy(names, loosely), placesBy(wanted, loosely)];
  return places.map((place, at) => {
    if (place !== ABSENT || unique.get(loosely(wanted[at])) !== at) return place;
    const found = loose.get(loosely(wanted[at])) ?? ABSENT;
    return found < 0 || taken.has(found) ? ABSENT : found;
  });
}

export const countFound = (places: Int32Array): number =>
  places.reduce((count, place) => count + Number(place !== ABSENT), 0);

/** What makes a repeated name unique: `.1` in R and pandas, `-1` in AnnData, `...2` in a tibble, `_2`, ` (2)`. */
const COPY_SUFFIX = /(?:[-_.]|\.{3}| ?#)(\d+)$| \((\d+)\)$/;

/** The places of each repeated name and of its numbered copies, in the copies' order. A name that `other` has too is no copy. */
function families(
  names: readonly string[],
  repeated: ReadonlySet<string>,
  other: readonly string[],
): Map<string, number[]> {
  const shared = new Set(other);
  const copies = names.map((name) =>
    shared.has(name) || repeated.has(name.toLowerCase()) ? null : COPY_SUFFIX.exec(name),
  );
  const found = new Map([...repeated].map((stem): [string, number[]] => [stem, []]));
  names.forEach((name, place) => found.get(name.slice(0, copies[place]?.index).toLowerCase())?.push(place));
  const rank = (place: number): number => Number(copies[place]?.[1] ?? copies[place]?.[2] ?? -1);
  for (const places of found.values()) places.sort((a, b) => rank(a) - rank(b));
  return found;
}

const repeatedIn = (names: readonly string[]): string[] =>
  [...placesBy(names, String)].flatMap(([name, place]) => (place === REPEATED ? [name.toLowerCase()] : []));

/** As `findNames`, but the k-th test of a repeated name gets the k-th feature, if there are as many of both. */
export function findFeatures(
  ids: readonly string[],
  names: readonly string[],
): { readonly places: Int32Array; readonly namesakes: ReadonlyMap<number, readonly number[]> } {
  const places = findNames(ids, names);
  const namesakes = new Map<number, readonly number[]>();
  const repeated = new Set([...repeatedIn(names), ...repeatedIn(ids)]);
  if (repeated.size === 0) return { places, namesakes };
  const featuresOf = families(names, repeated, ids);
  for (const [stem, tests] of families(ids, repeated, names)) {
    const features = featuresOf.get(stem) ?? [];
    if (features.length < 2) continue;
    tests.forEach((test, at) => {
      places[test] = tests.length === features.length ? features[at] : REPEATED;
      namesakes.set(test, features);
    });
  }
  return { places, namesakes };
}

/** `otu12` and `otu345` are of one series. */
export const seriesIn = (name: string): string | undefined => (/\d/.test(name) ? name.replace(/\d+/g, '0') : undefined);
