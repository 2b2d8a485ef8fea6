import os from 'node:os';

/** Each thread holds a batch in memory, and a cluster's login node is shared. */
const MOST_DEFAULT_JOBS = 4;

export const defaultJobs = (): number => Math.min(MOST_DEFAULT_JOBS, os.availableParallelism());

/** Keeps the extension host quick on few cores. Only on Linux does a priority belong to one thread and those that it starts. */
export function lowerThreadPriority(): void {
  try {
    if (process.platform === 'linux')
      os.setPriority(Math.max(os.getPriority(), os.constants.priority.PRIORITY_BELOW_NORMAL));
  } catch {
    // A sandbox may forbid it, and the analysis works as well without.
  }
}
