import { computeAtOnce, type ComputeJob, shuffledScores } from '../../src/engine/computed/compute-p';
import { findStatistic } from '../../src/engine/computed/statistics/list';
import { createRandom } from '../../src/engine/random';
import { formatP } from '../../src/present/format';
import { formatCount } from '../../src/study/notation';
import { printTable } from '../accuracy/table';
import { jobFor } from './cases';

const GROUP_SIZE = 50;
const PERMUTATIONS = 100_000;
const ROUNDS = 7;
const LOG_P = Math.log(1e-8);

/** The least that a permutation of a sum can cost: draw one group only, and add it up on the way. */
function barePermutations({ data }: ComputeJob): number {
  const values = data.values.slice();
  const observed = values.subarray(GROUP_SIZE).reduce((sum, value) => sum + value);
  let reaching = 0;
  for (let permutation = 0, counter = 0; permutation < PERMUTATIONS; permutation++) {
    let sum = 0;
    for (let here = 0; here < GROUP_SIZE; here++) {
      counter = (counter + COUNTER_STEP) | 0;
      const there = here + randomBelow(values.length - here, counter);
      const drawn = values[there];
      values[there] = values[here];
      sum += values[here] = drawn;
    }
    if (sum >= observed) reaching++;
  }
  return reaching;
}

const plainPermutations = (job: ComputeJob): Float64Array =>
  shuffledScores(findStatistic(job.statistic).prepare(job.data), PERMUTATIONS, createRandom(job.seed).uniform);

function milliseconds(work: () => unknown): number {
  const began = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(began);
  return (user + system) / 1000;
}

/** Normal data, with the groups moved apart until p is 1e-8. */
function jobAtTarget(statistic: string): { job: ComputeJob; logP: number } {
  const { normal } = createRandom(1);
  const [others, own] = [0, 1].map(() => Array.from({ length: GROUP_SIZE }, normal));
  for (let [low, high, step] = [0, 3, 0]; ; step++) {
    const shift = (low + high) / 2;
    const job = jobFor(statistic, [others, own.map((value) => value + shift)]);
    const logP = computeAtOnce(job)?.logP ?? NaN;
    if (step === 8) return { job, logP };
    [low, high] = logP > LOG_P ? [shift, high] : [low, shift];
  }
}

/** What one computed p-value costs, counted in plain permutations of the same test that are timed in turn with it. */
export function printCost(statistics: readonly string[]): void {
  const rows = statistics.map((statistic) => {
    const { job, logP } = jobAtTarget(statistic);
    const rounds = Array.from({ length: ROUNDS }, (_, seed) =>
      [computeAtOnce, plainPermutations, barePermutations].map((work) => milliseconds(() => work({ ...job, seed }))),
    );
    const [computed, plain, bare] = rounds[0].map(
      (_, at) => rounds.map((round) => round[at]).sort((a, b) => a - b)[ROUNDS >> 1],
    );
    const counted = (time: number): string => formatCount(1000 * Math.round((PERMUTATIONS * computed) / time / 1000));
    const isSum = ['mean-difference', 't', 'rank-sum'].includes(statistic);
    return [statistic, formatP(logP), computed.toFixed(0), counted(plain), isSum ? counted(bare) : ''];
  });
  printTable('The cost of one computed p, 50 against 50', ['Statistic', 'p', 'ms', 'Plain', 'Bare'], rows);
}
