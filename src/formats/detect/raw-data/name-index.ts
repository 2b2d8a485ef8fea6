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
