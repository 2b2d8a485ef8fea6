import { spawnSync } from 'node:child_process';
import { computeAtOnce, type ComputeJob, shuffledScores } from '../../src/engine/computed/compute-p';
import { distanceAccumulator } from '../../src/engine/computed/distances';
import { compileTest, findStatistic } from '../../src/engine/computed/statistics/list';
import { median } from '../../src/engine/numeric/sorted';
import { createRandom } from '../../src/engine/random';
import { formatP } from '../../src/present/format';
import { formatCount } from '../../src/study/notation';
import { printTable } from '../accuracy/table';
import { jobFor } from './cases';

const SAMPLES = 100;
const TAXA = 40;
const GENES = 20;
const PERMUTATIONS = 20_000;
const ROUNDS = 7;
const LOG_P = Math.log(1e-8);

function milliseconds(work: () => unknown): number {
  const began = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(began);
  return (user + system) / 1000;
}

const medianTime = (work: (round: number) => unknown): number =>
  median(Array.from({ length: ROUNDS }, (_, round) => milliseconds(() => work(round))));

/** Normal values, or Bray–Curtis distances between lognormal abundances, that rise by `shift` from group to group. */
function jobAt(statistic: string, shift: number, seed: number = 1): ComputeJob {
  const { normal } = createRandom(seed);
  const { needs } = findStatistic(statistic);
  const groupCount = needs === 'groups' ? 4 : 2;
  const labels = Float64Array.from({ length: SAMPLES }, (_, sample) => Math.floor((sample * groupCount) / SAMPLES));
  const distances = (rise: number): Float64Array => {
    const accumulator = distanceAccumulator('bray-curtis', SAMPLES);
    for (let taxon = 0; taxon < TAXA; taxon++)
      accumulator.add(labels.map((label) => Math.exp(normal() + (taxon % 2 ? rise : -rise) * label)));
    return accumulator.finish();
  };
  const isOfDistances = needs.startsWith('distance');
  const response = isOfDistances ? distances(shift / 4) : labels.map((label) => normal() + shift * label);
  const model = {
    tested: needs === 'distance-matrix' ? [] : [{ kind: 'groups', values: labels } as const],
    blocks: new Int32Array(SAMPLES),
    covariates: needs === 'model' ? [0, 1].map(() => ({ kind: 'numbers', values: labels.map(normal) }) as const) : [],
    matrix: needs === 'distance-matrix' ? distances(shift / 4) : undefined,
  };
  const alternative = isOfDistances ? 'greater' : 'two-sided';
  return jobFor(statistic, [], { test: { statistic, response, model }, alternative, mostEnumerated: undefined });
}

/** The groups are moved apart until p is 1e-8. */
function jobAtTarget(statistic: string): ComputeJob {
  let [low, high] = [0, 6];
  for (let step = 0; step < 10; step++) {
    const shift = (low + high) / 2;
    const logP = computeAtOnce({ ...jobAt(statistic, shift), standardError: step < 5 ? 0.3 : 0.1 })?.logP ?? NaN;
    [low, high] = logP > LOG_P ? [shift, high] : [low, shift];
  }
  return jobAt(statistic, high);
}

/** What one computed p-value costs, also counted in the sampler's own plain permutations of the same test. */
export function printCost(statistics: readonly string[]): void {
  const rows = statistics.map((statistic) => {
    const job = jobAtTarget(statistic);
    const compiled = compileTest(job.test);
    const result = computeAtOnce(job);
    if (typeof compiled === 'string' || !result) throw new Error(`The simulated ${statistic} gave no p.`);
    const computed = medianTime((seed) => computeAtOnce({ ...job, seed }));
    const plain = medianTime((seed) => shuffledScores(compiled, PERMUTATIONS, seed));
    const counted = formatCount(Number(((PERMUTATIONS * computed) / plain).toPrecision(2)));
    return [statistic, result.how, formatP(result.logP), computed.toFixed(1), counted];
  });
  printTable('The cost of one computed p, with 100 samples', ['Statistic', 'Method', 'p', 'ms', 'Permutations'], rows);
}

/** The median milliseconds of an R expression in `x`, and the p that it gives. Nothing without R or the package. */
function timeInR(library: string, values: Iterable<number>, expression: string): number[] | undefined {
  const script = `suppressMessages(library(${library})); x <- scan(file("stdin"), quiet = TRUE); g <- gl(2, ${SAMPLES / 2})
    times <- numeric(${ROUNDS}); for (round in 1:${ROUNDS}) times[round] <- sum(system.time(p <- ${expression})[1:2])
    cat(1000 * median(times), format(p, digits = 15))`;
  const { status, stdout } = spawnSync('Rscript', ['-e', script], { input: [...values].join('\n'), encoding: 'utf8' });
  if (status === 0) return stdout.trim().split(/\s+/).map(Number);
  console.log(`R with ${library} was not found, so its columns are empty.\n`);
  return undefined;
}

/** The same tests in R, on the same data, one thread each. */
export function printPeers(): void {
  const permanova = jobAtTarget('permanova');
  const genes = Array.from({ length: GENES }, (_, seed) => jobAt('rank-sum', 1.2, seed));
  const contests = [
    {
      name: 'PERMANOVA',
      jobs: [permanova],
      peer: 'vegan::adonis2, 999 permutations',
      call: `adonis2(as.dist(matrix(x, ${SAMPLES})) ~ g, permutations = 999)[1, "Pr(>F)"]`,
    },
    {
      name: `Rank sums of ${GENES} genes; the first one’s p`,
      jobs: genes,
      peer: 'coin::wilcox_test, exact',
      call: `apply(matrix(x, ${SAMPLES}), 2, function(y) pvalue(wilcox_test(y ~ g, distribution = "exact")))[1]`,
    },
  ];
  const rows = contests.map(({ name, jobs, peer, call }) => {
    // Only the first round has to count out the law of the ranks.
    const times = Array.from({ length: ROUNDS }, (_, seed) =>
      milliseconds(() => jobs.map((job) => computeAtOnce({ ...job, seed }))),
    );
    const values = jobs.flatMap(({ test }) => [...test.response]);
    const [time, p] = timeInR(peer.split('::')[0], values, call) ?? [];
    const theirs = time ? [formatP(Math.log(p)), time.toFixed(0), (time / median(times)).toFixed(1)] : ['', '', ''];
    const logP = computeAtOnce(jobs[0])?.logP ?? NaN;
    return [name, formatP(logP), median(times).toFixed(1), times[0].toFixed(1), peer, ...theirs];
  });
  printTable('Beside R', ['Test', 'p', 'ms', 'ms, first round', 'Peer', 'Its p', 'Its ms', 'Its time over ours'], rows);
}
