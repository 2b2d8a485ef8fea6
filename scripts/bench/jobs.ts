import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { formatCount } from '../../src/study/notation';
import { type Layout, type StudySize, writeStudy } from './data';

const REPORT_PEAK = "data:text/javascript,process.on('exit',()=>console.error(process.resourceUsage().maxRSS))";

function timed(work: () => void): number {
  const start = performance.now();
  work();
  return performance.now() - start;
}

const median = (values: number[]): number => values.sort((a, b) => a - b)[values.length >> 1];
const describeSize = ({ tests, permutations }: StudySize): string =>
  `${formatCount(tests)} x ${formatCount(permutations)}`;

/** Runs the built command line from start to written JSON. With `nodeArguments`, returns what it wrote to stderr. */
function runJob(folder: string, input: string[], nodeArguments: string[] = []): string {
  const output = fs.openSync(`${folder}/out.json`, 'w');
  const job = spawnSync(
    process.execPath,
    [...nodeArguments, 'dist/cli.js', 'analyze', ...input, '--sample-size', '100', '--format', 'json'],
    { stdio: ['ignore', output, 'pipe'], encoding: 'utf8' },
  );
  fs.closeSync(output);
  if (job.status !== 0) throw new Error(job.stderr);
  return job.stderr;
}

function splitParseAndSort(file: string): void {
  for (const line of fs.readFileSync(file, 'utf8').split('\n').slice(1, -1))
    Float64Array.from(line.split(',').slice(1), Number).sort();
}

export function benchWholeJob(folder: string): void {
  const medianTime = (size: StudySize): number => {
    const input = writeStudy(folder, 'rows.csv', size);
    return median([0, 1, 2].map(() => timed(() => runJob(folder, input))));
  };
  const size = { tests: 10_000, permutations: 1000 };
  const input = writeStudy(folder, 'rows.csv', size);
  const rounds = [0, 1, 2].map(() => [timed(() => runJob(folder, input)), timed(() => splitParseAndSort(input[0]))]);
  const job = median(rounds.map(([time]) => time));
  console.log(`Whole job, ${describeSize(size)} as text`);
  console.log(
    `  ${median(rounds.map(([time, baseline]) => time / baseline)).toFixed(2)} of the time to split, parse and sort the file (${job.toFixed(0)} ms)`,
  );
  console.log(`  ten times the tests: ${(medianTime({ ...size, tests: 100_000 }) / job).toFixed(1)} times the time`);
  console.log(
    `  ten times the permutations: ${(medianTime({ ...size, permutations: 10_000 }) / job).toFixed(1)} times the time`,
  );
}

const FULL_SIZE = { tests: 20_000, permutations: 10_000 };
const LARGE: readonly [Layout, StudySize][] = [
  ['rows.csv', FULL_SIZE],
  ['columns.csv', FULL_SIZE],
  ['rows.npy', FULL_SIZE],
  ['columns.npy', FULL_SIZE],
  ['rows.csv', { tests: 1_000_000, permutations: 100 }],
  ['columns.csv', { tests: 1_000_000, permutations: 100 }],
  ['rows.csv', { tests: 10, permutations: 1_000_000 }],
  ['columns.csv', { tests: 10, permutations: 1_000_000 }],
];

export function benchScale(folder: string): void {
  console.log('Large files');
  for (const [layout, size] of LARGE) {
    const input = writeStudy(folder, layout, size);
    let peak = NaN;
    const seconds = timed(() => (peak = 1024 * parseInt(runJob(folder, input, ['--import', REPORT_PEAK]), 10))) / 1000;
    const bytes = fs.statSync(input[0]).size;
    const megabytes = (count: number): string => `${Math.round(count / 1e6)} MB`;
    console.log(
      `  ${describeSize(size)}, ${layout}, ${megabytes(bytes)}: ${seconds.toFixed(1)} s, peak memory ${megabytes(peak)} (${(peak / bytes).toFixed(2)} of the file)`,
    );
    fs.rmSync(input[0]);
  }
}
