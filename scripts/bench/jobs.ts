import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { formatCount } from '../../src/study/notation';
import { type Layout, type StudySize, writeStudy } from './data';

const REPORT_PEAK = "process.on('exit',()=>console.error(process.resourceUsage().maxRSS))";

export function timed(work: () => void): number {
  const start = performance.now();
  work();
  return performance.now() - start;
}

export const median = (values: number[]): number => values.sort((a, b) => a - b)[values.length >> 1];
const describeSize = ({ tests, permutations }: StudySize): string =>
  `${formatCount(tests)} x ${formatCount(permutations)}`;

interface Cost {
  readonly ms: number;
  readonly peakBytes: number;
}

/** Runs the built command line from start to written JSON. */
export function measureCommand(folder: string, command: string[]): Cost {
  const reporter = `${folder}/report-peak.cjs`;
  fs.writeFileSync(reporter, REPORT_PEAK);
  const output = fs.openSync(`${folder}/out.json`, 'w');
  const start = performance.now();
  const job = spawnSync(
    process.execPath,
    ['--require', reporter, 'dist/cli.js', ...command, '--sample-size', '100', '--format', 'json'],
    { stdio: ['ignore', output, 'pipe'], encoding: 'utf8' },
  );
  const ms = performance.now() - start;
  fs.closeSync(output);
  if (job.status !== 0) throw new Error(job.stderr);
  return { ms, peakBytes: 1024 * Number(job.stderr.trim().split('\n').at(-1)) };
}

export const measureJob = (folder: string, input: string[]): Cost => measureCommand(folder, ['analyze', ...input]);

export function splitParseAndSort(file: string): void {
  for (const line of fs.readFileSync(file, 'utf8').split('\n').slice(1, -1))
    Float64Array.from(line.split(',').slice(1), Number).sort();
}

export function benchWholeJob(folder: string): void {
  const medianTime = (size: StudySize): number => {
    const input = writeStudy(folder, 'rows.csv', size);
    return median([0, 1, 2].map(() => measureJob(folder, input).ms));
  };
  const size = { tests: 10_000, permutations: 1000 };
  const input = writeStudy(folder, 'rows.csv', size);
  const rounds = [0, 1, 2].map(() => [measureJob(folder, input).ms, timed(() => splitParseAndSort(input[0]))]);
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
    const { ms, peakBytes: peak } = measureJob(folder, input);
    const bytes = fs.statSync(input[0]).size;
    const megabytes = (count: number): string => `${Math.round(count / 1e6)} MB`;
    console.log(
      `  ${describeSize(size)}, ${layout}, ${megabytes(bytes)}: ${(ms / 1000).toFixed(1)} s, peak memory ${megabytes(peak)} (${(peak / bytes).toFixed(2)} of the file)`,
    );
    fs.rmSync(input[0]);
  }
}
