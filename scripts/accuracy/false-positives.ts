import type { Family } from './family';
import { CALIBRATED_METHOD, DEFAULT_METHOD } from './methods';
import { printTable } from './table';
import { trialsOf } from './trials';

const LEVELS = [0.01, 0.001, 0.0001];
const METHODS = [DEFAULT_METHOD, CALIBRATED_METHOD];
const DEEPEST_DECADE = 7;
const STRATA = 140;

/** A simulated test with no real effect, which stands for the share `weight` of its family's tests. */
interface NullTest {
  readonly family: Family;
  readonly weight: number;
  /** By method. */
  readonly logP: readonly number[];
}

/**
 * With no effect the observed value is one more draw from the null, so its tail probability is uniform.
 * Plain draws would seldom reach 0.0001: these are spread evenly over its decades and weighted back.
 */
export function reportFalsePositives(families: readonly Family[]): void {
  const tests = families.flatMap(simulateNullTests);
  const groups = ['all', ...new Set(families.map(({ kind }) => kind))];
  const rows = groups.flatMap((group) =>
    METHODS.map(({ name }, method) => {
      const chosen = tests.filter(({ family }) => group === 'all' || family.kind === group);
      return [group, name, ...LEVELS.map((level) => shareBelow(chosen, method, level).toPrecision(2))];
    }),
  );
  printTable(
    `No real effect, ${tests.length} tests`,
    ['Families', 'Method', ...LEVELS.map((level) => `Below ${level}`)],
    rows,
  );
}

function simulateNullTests(family: Family): NullTest[] {
  const width = DEEPEST_DECADE / STRATA;
  const decades = Array.from({ length: STRATA }, (_, stratum) => (stratum + 0.5) * width);
  return Array.from(trialsOf(family, { permutations: 1000, decades, tests: STRATA }), (trial) => ({
    family,
    weight: 10 ** -(trial.decade - width / 2) - 10 ** -(trial.decade + width / 2),
    logP: METHODS.map((method) => method.answer(trial).logP),
  }));
}

function shareBelow(tests: readonly NullTest[], method: number, level: number): number {
  const total = (some: readonly NullTest[]): number => some.reduce((sum, { weight }) => sum + weight, 0);
  return total(tests.filter(({ logP }) => logP[method] < Math.log(level))) / total(tests);
}
