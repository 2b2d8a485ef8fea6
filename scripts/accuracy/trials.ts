import { createRandom } from '../../src/engine/random';
import { DEFAULT_FIT_SETTINGS, type FitSettings } from '../../src/engine/settings';
import { drawNull, type Family, valueAt } from './family';

/** One test whose true p-value is known. */
export interface Trial {
  readonly observed: number;
  readonly permuted: Float64Array;
  readonly settings: FitSettings;
  /** −log10 of the p-value that was asked for, which a discrete law meets only roughly. */
  readonly decade: number;
  readonly logTruth: number;
}

export interface Design {
  readonly permutations: number;
  /** −log10 of the true p-values, taken in turn. */
  readonly decades: readonly number[];
  /** Tests a family, each with a null of its own. */
  readonly tests: number;
}

export const USUAL_DECADES = [4, 5, 6, 8, 10];
/** A discrete law may end before the wanted p. Its last value stands in only if it comes this near. */
const LARGEST_MISS = 100;

/** Seeded by the family's name and the design, so that a family's trials do not depend on the others. */
export function* trialsOf(
  { name, law, sampleSize }: Family,
  { permutations, decades, tests }: Design,
): Generator<Trial> {
  const seed = [...`${name} ${permutations} ${decades[0]}`].reduce(
    (hash, letter) => (Math.imul(hash, 31) + letter.charCodeAt(0)) | 0,
    0,
  );
  const random = createRandom(seed);
  const settings: FitSettings = { ...DEFAULT_FIT_SETTINGS, alternative: 'greater', sampleSize };
  const values = decades.map((decade) => valueAt(law, 10 ** -decade));
  for (let test = 0; test < tests; test++) {
    const [observed, decade] = [values[test % decades.length], decades[test % decades.length]];
    const truth = law.tail(observed);
    if (truth > LARGEST_MISS * 10 ** -decade) continue;
    yield { observed, permuted: drawNull(law, permutations, random), settings, decade, logTruth: Math.log(truth) };
  }
}
