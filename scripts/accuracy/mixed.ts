import { falsePositiveShare, scoreTests, STUDY_METHODS, type StudyTest, testsOf } from './pooling';
import { MIXED_STUDIES, unusualCount } from './studies';
import { scoreCells, scoreHeader } from './scores';
import { printTable } from './table';

const TESTS = 100;
const PERMUTATIONS = [199, 1000];
/** Others than those on which the method was developed. */
const SEEDS = Array.from({ length: 12 }, (_, at) => 131 + at);
const LEVEL = 1e-4;

/** Scores only the few tests of each study that are unlike the rest. */
export function reportMixed(): void {
  for (const permutations of PERMUTATIONS) {
    const studies = Object.entries(MIXED_STUDIES).map(([name, make], index): [string, StudyTest[]] => [
      name,
      SEEDS.flatMap((seed) => testsOf(make(TESTS, permutations, 1000 * (index + 1) + seed), unusualCount(TESTS))),
    ]);
    const all = studies.flatMap(([, tests]) => tests);
    printTable(
      `The unlike tests of mixed studies, B = ${permutations}`,
      ['Study', ...scoreHeader(STUDY_METHODS)],
      [...studies, ['all', all] as const].map(([name, tests]) => [
        name,
        ...scoreCells(STUDY_METHODS.map((method) => scoreTests(tests, method))),
      ]),
    );
    printTable(
      `The same tests with no real effect, B = ${permutations}`,
      ['Method', `Below ${LEVEL.toExponential()}`],
      STUDY_METHODS.map((method) => [method, falsePositiveShare(all, method, LEVEL).toExponential(1)]),
    );
  }
}
