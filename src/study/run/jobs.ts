import os from 'node:os';

/** Each thread holds a batch in memory, and a cluster's login node is shared. */
const MOST_DEFAULT_JOBS = 4;

export const defaultJobs = (): number => Math.min(MOST_DEFAULT_JOBS, os.availableParallelism());
