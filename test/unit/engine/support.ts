import { analyzeTest } from '../../../src/engine/analyze-test';
import type { StudyContext } from '../../../src/engine/context';
import { createRandom } from '../../../src/engine/random';
import { DEFAULT_FIT_SETTINGS, type FitSettings } from '../../../src/engine/settings';

export const settingsWith = (changes: Partial<FitSettings> = {}): FitSettings => ({
  ...DEFAULT_FIT_SETTINGS,
  sampleSize: 100,
  ...changes,
});

export const analyze = (
  observed: number,
  permuted: Float64Array,
  changes?: Partial<FitSettings>,
  context?: StudyContext,
) => analyzeTest(observed, permuted, settingsWith(changes), context);

export const normalNull = (seed: number, length = 1000) => new Float64Array(length).map(createRandom(seed).normal);

/** Light, exponential, heavy and bounded tails, by turns. */
export function variedNull(seed: number, length = 1000) {
  const { normal, exponential, uniform } = createRandom(seed);
  const families = [normal, exponential, () => uniform() ** -0.3, () => uniform() + uniform(), uniform];
  return new Float64Array(length).map(families[seed % families.length]);
}
