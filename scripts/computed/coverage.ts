import { computeAtOnce } from '../../src/engine/computed/compute-p';
import { createRandom, type Random } from '../../src/engine/random';
import { decades, percent, printTable } from '../accuracy/table';
import { type Case, FAMILIES, rankSumCase } from './cases';
import { MODEL_FAMILIES } from './model-cases';

interface Outcome {
  readonly how: string;
  readonly truth: number;
  readonly error: number;
  readonly isCovered: boolean;
  readonly milliseconds: number;
}

function deepCase(random: Random, effect: number): Case {
  const group = (shift: number): number[] => Array.from({ length: 110 }, () => shift + random.normal());
  return rankSumCase([group(0), group(2.9 + 0.5 * effect)]);
}

function outcomeOf({ job, p }: Case, seed: number): Outcome {
  const began = process.cpuUsage();
  const computed = computeAtOnce({ ...job, seed });
  const truth = Math.log(p);
  return {
    how: computed?.how ?? 'none',
    truth: truth / Math.LN10,
    error: ((computed?.logP ?? NaN) - truth) / Math.LN10,
    isCovered: computed !== undefined && computed.logPLower <= truth + 1e-9 && truth - 1e-9 <= computed.logPUpper,
    milliseconds: process.cpuUsage(began).user / 1000,
  };
}

function describe(name: string, outcomes: readonly Outcome[]): string[] {
  const mean = (of: (outcome: Outcome) => number): number =>
    outcomes.reduce((sum, outcome) => sum + of(outcome), 0) / outcomes.length;
  const truths = outcomes.map(({ truth }) => Math.round(truth));
  return [
    name,
    [...new Set(outcomes.map(({ how }) => how))].sort().join(', '),
    String(outcomes.length),
    `1e${Math.max(...truths)} to 1e${Math.min(...truths)}`,
    decades(Math.sqrt(mean(({ error }) => error ** 2))),
    decades(Math.max(...outcomes.map(({ error }) => Math.abs(error)))),
    percent(mean(({ isCovered }) => Number(isCovered))),
    mean(({ milliseconds }) => milliseconds).toFixed(1),
  ];
}

/** How often the 95% interval holds the exact p, over `count` data sets of each family whose name matches. */
export function printCoverage(count: number, pattern: RegExp): void {
  const families = Object.entries({ ...FAMILIES, 'Rank sum, 110 against 110': deepCase, ...MODEL_FAMILIES });
  const results = families.flatMap(([name, make], family) => {
    if (!pattern.test(name)) return [];
    const random = createRandom(family + 1);
    const outcomes = Array.from({ length: count }, (_, at) => outcomeOf(make(random, at / count), 1000 * family + at));
    return [{ name, outcomes }];
  });
  printTable(
    'Computed against exact p-values',
    ['Data', 'Method', 'Sets', 'True p', 'RMS error', 'Worst', 'Coverage', 'ms a test'],
    [...results, { name: 'All', outcomes: results.flatMap(({ outcomes }) => outcomes) }].map(({ name, outcomes }) =>
      describe(name, outcomes),
    ),
  );
}
