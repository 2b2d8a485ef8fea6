import { FirstPlaces } from './first-places';
import { atPlaces, classSizes, pairsAmong, pairsWithin, placesWhere } from './partition';

/** How often a file of independent draws may be taken for a replayed one. */
const FALSE_ALARM = 1e-6;
const SHORTEST_REPLAY = 4;
/** Nearly constant nulls would need longer stretches, and too much time. */
const LONGEST_REPLAY = 200;
/** With this many classes, chance makes all their sizes even once in a million files. */
const FEWEST_EQUALLY_OFTEN = 20;

const divisorOf = (a: number, b: number): number => (b === 0 ? a : divisorOf(b, a % b));

/**
 * The places in `labels` that remain once the repeats that chance cannot explain are taken out: stretches that come back
 * in order, and a factor that all classes' sizes share. Those show in a single test too, however tied its values.
 */
export function placesWithoutReplays(labels: Int32Array): Int32Array {
  const isReplayed = findReplayedStretches(labels);
  const places = placesWhere(labels.length, (at) => !isReplayed[at]);
  const sizes = classSizes(atPlaces(labels, places));
  const factor = sizes.length >= FEWEST_EQUALLY_OFTEN ? sizes.reduce(divisorOf) : 1;
  if (factor === 1) return places;
  const seen = new Int32Array(1 + labels.reduce((a, b) => Math.max(a, b)));
  return placesWhere(labels.length, (at) => !isReplayed[at] && seen[labels[at]]++ % factor === 0);
}

function findReplayedStretches(labels: Int32Array): Uint8Array {
  const { length } = labels;
  const matchChance = pairsWithin(classSizes(labels)) / pairsAmong(length);
  const width = Math.max(
    SHORTEST_REPLAY,
    Math.ceil(Math.log(FALSE_ALARM / pairsAmong(length)) / Math.log(matchChance)),
  );
  const isReplayed = new Uint8Array(length);
  if (!(matchChance < 1) || width > Math.min(LONGEST_REPLAY, length / 2)) return isReplayed;
  const firstStarts = new FirstPlaces(length);
  for (let start = 0; start + width <= length; start++) {
    let hash = 0;
    for (let at = start; at < start + width; at++) hash = Math.imul(hash ^ (hash >>> 15) ^ labels[at], 0x9e3779b1) + 1;
    const earlier = firstStarts.find(hash | 0, start);
    if (earlier + width <= start && isSameStretch(labels, earlier, start, width))
      isReplayed.fill(1, start, start + width);
  }
  return isReplayed;
}

function isSameStretch(labels: Int32Array, first: number, second: number, width: number): boolean {
  for (let at = 0; at < width; at++) if (labels[first + at] !== labels[second + at]) return false;
  return true;
}
