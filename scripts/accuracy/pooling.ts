import { analyzeTest } from '../../src/engine/analyze-test';
import { keep } from '../../src/engine/numeric/kept';
import { PoolLearner } from '../../src/engine/pooled/learn-pool';
import { DEFAULT_FIT_SETTINGS, type FitSettings, type MethodName } from '../../src/engine/settings';
import type { TestFit } from '../../src/engine/test-fit';
import { fingerprintNull } from '../../src/study/tables/fingerprint';
import { type NullLaw, valueAt } from './family';
import { score } from './scores';
import { STUDIES, type Study } from './studies';
import { decades, percent, printTable } from './table';

export const STUDY_METHODS: readonly MethodName[] = ['gpd', 'calibrated', 'pooled'];
const TESTS = 300;
const PERMUTATIONS = 1000;
/** Others than those on which the method was developed. */
const SEEDS = [71, 72, 73, 74];
const SCORED_TESTS = 20;
const TRUE_PS = [1e-4, 1e-5, 1e-6, 1e-8];
/** A discrete law may end before the wanted p. Its last value stands in only if it comes this near. */
const LARGEST_MISS = 30;
const LEVELS = [1e-3, 1e-4, 1e-5];
const BISECTIONS = 10;

/** One test of a study, to be given any observed value. */
export interface StudyTest {
  readonly law: NullLaw;
  fit(observed: number, method: MethodName): TestFit;
}

/** A study's first tests, with the pool that all its nulls give. */
export function testsOf({ nulls, lawOf, sampleSize }: Study, count: number): StudyTest[] {
  const settings: FitSettings = { ...DEFAULT_FIT_SETTINGS, alternative: 'greater', sampleSize };
  const learner = new PoolLearner();
  for (const values of nulls) learner.add({ key: fingerprintNull(values), values, settings });
  const pools = learner.finish();
  return nulls
    .slice(0, count)
    .map((values, test) => ({
      law: lawOf(test),
      fit: (observed, method) => analyzeTest(observed, keep(values), { ...settings, method }, { pools }),
    }));
}

export function scoreTests(tests: readonly StudyTest[], method: MethodName): ReturnType<typeof score> {
  return score(
    tests.flatMap((test) =>
      TRUE_PS.flatMap((p) => {
        const observed = valueAt(test.law, p);
        const truth = test.law.tail(observed);
        if (truth > LARGEST_MISS * p) return [];
        const { logP, logPUpper, status } = test.fit(observed, method);
        const decadesOff = (found: number): number => (found - Math.log(truth)) / Math.LN10;
        return [{ error: decadesOff(logP), slack: decadesOff(logPUpper), refined: status === 'success' }];
      }),
    ),
  );
}

/**
 * With no effect, the observed value is one more draw from the null. The chance of a p-value below `level` is then
 * the true tail at the value from which the method gives one, so no rare draw has to be waited for.
 */
export function falsePositiveShare(tests: readonly StudyTest[], method: MethodName, level: number): number {
  const shares = tests.map((test) => {
    let [low, high] = [valueAt(test.law, 0.02), valueAt(test.law, level / 1000)];
    const isBelow = (observed: number): boolean => test.fit(observed, method).logP < Math.log(level);
    if (!isBelow(high)) return 0;
    for (let round = 0; round < BISECTIONS; round++) {
      const middle = (low + high) / 2;
      if (isBelow(middle)) high = middle;
      else low = middle;
    }
    return test.law.tail(high);
  });
  return shares.reduce((sum, share) => sum + share) / tests.length;
}

export function reportPooling(): void {
  const studies = Object.entries(STUDIES).map(([name, make], index): [string, StudyTest[]] => [
    name,
    SEEDS.flatMap((seed) => testsOf(make(TESTS, PERMUTATIONS, 1000 * index + seed), SCORED_TESTS)),
  ]);
  const all = studies.flatMap(([, tests]) => tests);
  const sharesOf = (tests: readonly StudyTest[], method: MethodName): number[] =>
    LEVELS.map((level) => falsePositiveShare(tests, method, level));
  printTable(
    'Whole studies',
    [
      'Study',
      ...STUDY_METHODS.map((method) => `Error, ${method}`),
      '10× too small',
      'Bound covers',
      'Bound above truth',
    ],
    [...studies, ['all', all] as const].map(([name, tests]) => {
      const scores = STUDY_METHODS.map((method) => scoreTests(tests, method));
      const { tooSmall, coverage, slack } = scores[STUDY_METHODS.indexOf('pooled')];
      return [name, ...scores.map(({ error }) => decades(error)), percent(tooSmall), percent(coverage), decades(slack)];
    }),
  );
  const pooled = studies.map(([, tests]) => sharesOf(tests, 'pooled'));
  const row = (name: string, shares: readonly number[]): string[] => [name, ...shares.map((x) => x.toExponential(1))];
  printTable(
    'Whole studies with no real effect',
    ['Study and method', ...LEVELS.map((level) => `Below ${level.toExponential()}`)],
    [
      ...studies.map(([name], study) => row(`${name}, pooled`, pooled[study])),
      row(
        'all, pooled',
        LEVELS.map((_, at) => pooled.reduce((sum, shares) => sum + shares[at], 0) / pooled.length),
      ),
      row('all, calibrated', sharesOf(all, 'calibrated')),
      row('all, gpd', sharesOf(all, 'gpd')),
    ],
  );
}
