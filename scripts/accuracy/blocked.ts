import { createRandom, type Random } from '../../src/engine/random';
import type { MethodName } from '../../src/engine/settings';
import { analyze } from '../../src/library/analyze';
import { convolve, discrete, groupSum, twoSided } from './discrete-laws';
import { STUDY_METHODS } from './pooling';
import { type Outcome, score, scoreCells, scoreHeader } from './scores';
import { printTable } from './table';

/** Two groups, each with `perGroup` samples in every block. */
interface Blocking {
  readonly blocks: number;
  readonly perGroup: number;
}

interface BlockedTest {
  readonly observed: number;
  readonly permuted: readonly number[];
  readonly truth: number;
}

type BlockedOutcome = Omit<Outcome, 'family'> & { readonly truth: number };

/** From so few relabellings that repeats show their number, through too many to show, to too many to matter. */
const BLOCKINGS: readonly Blocking[] = [
  { blocks: 5, perGroup: 2 },
  { blocks: 4, perGroup: 3 },
  { blocks: 5, perGroup: 3 },
  { blocks: 6, perGroup: 5 },
];
const TESTS = 150;
const TESTS_WITH_EFFECT = 50;
const PERMUTATIONS = 1000;
const SEEDS = Array.from({ length: 12 }, (_, at) => 51 + at);
const SCORED_PS = { least: 1e-10, most: 1e-3 } as const;
/** Values are whole numbers, this many to a standard deviation, so that their laws are exact. */
const STEPS = 30;
const LARGEST_T = 12;

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value);

/** By block. The first half of each is the first group, which lies `effect` standard deviations higher. */
function drawFeature({ blocks, perGroup }: Blocking, effect: number, random: Random): number[][] {
  const values = Array.from({ length: blocks }, () => {
    const level = 0.5 * random.normal();
    return Array.from({ length: 2 * perGroup }, (_, at) => level + random.normal() + (at < perGroup ? effect : 0));
  });
  const least = Math.min(...values.flat());
  return values.map((block) => block.map((value) => Math.round(STEPS * (value - least))));
}

/** Pooled t statistics, with one set of permutations within blocks for all features. */
export function blockedStudy(blocking: Blocking, seed: number): BlockedTest[] {
  const { blocks, perGroup } = blocking;
  const random = createRandom(seed);
  const size = blocks * perGroup;
  const places = [...Array(2 * perGroup).keys()];
  const drawGroup = (): number[] => {
    const keys = places.map(random.uniform);
    return places.toSorted((a, b) => keys[a] - keys[b]).slice(0, perGroup);
  };
  const labellings = Array.from({ length: PERMUTATIONS }, () => Array.from({ length: blocks }, drawGroup));
  return Array.from({ length: TESTS }, (_, test) => {
    const effect = test < TESTS_WITH_EFFECT ? LARGEST_T * random.uniform() * Math.sqrt(2 / size) : 0;
    const feature = drawFeature(blocking, effect, random);
    const total = sum(feature.flat());
    const squares = sum(feature.flat().map((value) => (value - total / (2 * size)) ** 2));
    const excessOf = (groups: readonly number[][]): number =>
      sum(groups.map((group, block) => sum(group.map((at) => feature[block][at])))) - total / 2;
    const t = (excess: number): number => excess * Math.sqrt((2 * (2 * size - 2)) / (size * squares - 2 * excess ** 2));
    const excess = excessOf(feature.map(() => places.slice(0, perGroup)));
    const law = discrete(feature.map((block) => groupSum(block, perGroup)).reduce(convolve), twoSided);
    return { observed: t(excess), permuted: labellings.map(excessOf).map(t), truth: law.tail(Math.abs(excess)) };
  });
}

/** Through the library, so that repeats are searched for. It is given the group sizes, and nothing of the blocks. */
async function outcomesOf(tests: readonly BlockedTest[], size: number, method: MethodName): Promise<BlockedOutcome[]> {
  const result = await analyze({
    observed: tests.map(({ observed }) => observed),
    permuted: tests.map(({ permuted }) => permuted),
    alternative: 'two-sided',
    groupSizes: `${size},${size}`,
    method,
    bounds: true,
  });
  return tests.flatMap(({ truth }, at) => {
    if (truth < SCORED_PS.least || truth > SCORED_PS.most) return [];
    const { log10P, log10PUpper, status } = result.tests[at];
    // A value on the design's floor equals the truth but for rounding.
    const decadesOff = (found: number | null): number => Number(((found ?? NaN) - Math.log10(truth)).toFixed(9));
    return [{ truth, error: decadesOff(log10P), slack: decadesOff(log10PUpper), refined: status === 'success' }];
  });
}

export async function reportBlocked(): Promise<void> {
  const rows: string[][] = [];
  for (const [index, blocking] of BLOCKINGS.entries()) {
    const { blocks, perGroup } = blocking;
    const outcomes = STUDY_METHODS.map((): BlockedOutcome[] => []);
    for (const seed of SEEDS) {
      const tests = blockedStudy(blocking, 1000 * index + seed);
      for (const [at, method] of STUDY_METHODS.entries())
        outcomes[at].push(...(await outcomesOf(tests, blocks * perGroup, method)));
    }
    const relabellings = groupSum(Array<number>(2 * perGroup).fill(0), perGroup)[0] ** blocks;
    // The least p is 2/M, and the next one 4/M.
    const isLeast = ({ truth }: BlockedOutcome): boolean => truth < 3 / relabellings;
    for (const atLeastP of [false, true]) {
      const chosen = outcomes.map((all) => all.filter((outcome) => isLeast(outcome) === atLeastP));
      if (chosen[0].length === 0) continue;
      rows.push([
        `${blocks} blocks of ${perGroup} against ${perGroup}`,
        relabellings.toExponential(1),
        atLeastP ? 'the least possible' : 'above the least',
        String(chosen[0].length),
        ...scoreCells(chosen.map(score)),
      ]);
    }
  }
  printTable('Blocked studies', ['Design', 'Relabellings', 'True p', 'Tests', ...scoreHeader(STUDY_METHODS)], rows);
}
