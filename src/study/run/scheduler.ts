import { nextTurn } from '../pace';
import type { Helper, HelperPool } from './helper-pool';

/** Each helper has a second job queued, so that it never waits for this thread. That stops with this many jobs left, which are then spread evenly. */
const FEWEST_TO_QUEUE = 4;

export interface Threads {
  /** Without it, this thread does everything. */
  readonly pool?: HelperPool;
  readonly signal?: AbortSignal;
  /** The longest that this thread works before it answers other calls. */
  readonly sliceMs?: number;
}

/** Jobs whose results depend on nothing but themselves, so that neither their order nor their thread matters. */
export interface Work<Job, Result> {
  readonly jobs: readonly Job[];
  readonly runHere: (job: Job) => Promise<Result>;
  /** Absent where no other thread can do them. */
  readonly runOn?: (helper: Helper) => (job: Job) => Promise<Result>;
  /** The place among the waiting jobs of the one to start next, or −1 for the first. */
  readonly mostUrgent?: (waiting: readonly Job[]) => number;
  readonly onDone: (job: Job, result: Result) => void;
  readonly onProgress?: (shareDone: number) => void;
}

/** Runs jobs on this thread, and on the helpers once enough work is left to pay for starting them. */
export async function schedule<Job, Result>(work: Work<Job, Result>, { pool, signal }: Threads): Promise<void> {
  const waiting = [...work.jobs];
  const began = performance.now();
  let done = 0;
  let failure: { error: unknown } | undefined;
  let helping: Promise<void>[] | undefined;

  const drain = async (
    run: Work<Job, Result>['runHere'],
    leaving: number,
    between?: () => Promise<void>,
  ): Promise<void> => {
    try {
      while (!failure && waiting.length > leaving) {
        signal?.throwIfAborted();
        const [job] = waiting.splice(Math.max(0, work.mostUrgent?.(waiting) ?? 0), 1);
        const result = await run(job);
        work.onDone(job, result);
        done++;
        work.onProgress?.(done / work.jobs.length);
        await between?.();
      }
    } catch (error) {
      failure ??= { error };
    }
  };
  const recruit = async (): Promise<void> => {
    const spentMs = performance.now() - began;
    const leftMs = done > 0 ? (spentMs / done) * waiting.length : 0;
    if (work.runOn && waiting.length > 1 && pool?.wouldHelp(spentMs, leftMs))
      helping ??= pool
        .start()
        .map(work.runOn)
        .flatMap((run) => [drain(run, 0), drain(run, FEWEST_TO_QUEUE)]);
    await nextTurn();
  };

  await recruit();
  await drain(work.runHere, 0, recruit);
  if (!failure && helping) {
    // A helper cannot be interrupted, and may need a minute for its last job.
    const aborted = new Promise((resolve) =>
      signal?.aborted ? resolve(true) : signal?.addEventListener('abort', resolve),
    );
    await Promise.race([Promise.all(helping), aborted]);
  }
  if (failure) throw failure.error;
  signal?.throwIfAborted();
}
