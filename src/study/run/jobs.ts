import os from 'node:os';
import path from 'node:path';
import type { AnalyzerOptions } from './analyzer';
import { WITH_TWO_CORES } from './helper-pool';

/** Each thread holds a batch in memory, and a cluster's login node is shared. */
const MOST_DEFAULT_JOBS = 4;

export const defaultJobs = (): number => Math.min(MOST_DEFAULT_JOBS, os.availableParallelism());

export const JOB_COUNTS = 'a whole number from 1 to 256';
export const isJobCount = (jobs: number): boolean => Number.isInteger(jobs) && jobs >= 1 && jobs <= 256;

/** For the command line and the library, whose bundles lie beside the helpers' script. */
export const singleRunOptions = (jobs?: number): AnalyzerOptions => ({
  jobs: jobs ?? defaultJobs(),
  worthHelping: jobs === undefined && defaultJobs() === 2 ? WITH_TWO_CORES : undefined,
  workerScript: path.join(__dirname, 'fit-worker.js'),
  runsOnce: true,
});

/**
 * Keeps the extension host quick on few cores. On Linux this lowers only the calling thread and those that it starts.
 * Elsewhere it would lower the whole extension host, so it is left out.
 */
export function lowerThreadPriority(): void {
  try {
    if (process.platform === 'linux')
      os.setPriority(Math.max(os.getPriority(), os.constants.priority.PRIORITY_BELOW_NORMAL));
  } catch {
    // A sandbox may forbid it, and the analysis works as well without.
  }
}
