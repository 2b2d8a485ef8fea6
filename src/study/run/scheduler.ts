import { nextTurn } from '../pace';
import type { Helper, HelperPool } from './helper-pool';

/** Each helper has a second job queued, so that it never waits for this thread. That stops with this many jobs left, which are then spread evenly. */
const FEWEST_TO_QUEUE = 4;

/** Short jobs go to a helper many at a time, enough to last until this thread has paused again. */
const HANDED_OVER_MS = 20;
/** But never more than this share of those that are left. */
const LARGEST_SHARE = 1 / 16;
/** How often to think of helpers while one long job runs here. */
const RECRUIT_MS = 100;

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
  let doneHere = 0;

  const start = async (run: Work<Job, Result>['runHere']): Promise<void> => {
    const [job] = waiting.splice(Math.max(0, work.mostUrgent?.(waiting) ?? 0), 1);
    work.onDone(job, await run(job));
    done++;
    work.onProgress?.(done / work.jobs.length);
  };
  const drain = async (leaving: number, step: () => Promise<unknown>): Promise<void> => {
    try {
      while (!failure && waiting.length > leaving) {
        signal?.throwIfAborted();
        await step();
      }
    } catch (error) {
      failure ??= { error };
    }
  };
  const handOver = (run: Work<Job, Result>['runHere']): Promise<unknown> => {
    const count = Math.min((HANDED_OVER_MS * doneHere) / (performance.now() - began), LARGEST_SHARE * waiting.length);
    return Promise.all(Array.from({ length: Math.ceil(count) || 1 }, () => start(run)));
  };
  /** `running` is 1 while this thread is in the middle of a job. */
  const recruit = (running: number): void => {
    const spentMs = performance.now() - began;
    const leftMs = (spentMs / (done + running || Infinity)) * waiting.length;
    if (helping || !work.runOn || waiting.length + running < 2 || !pool?.wouldHelp(spentMs, leftMs)) return;
    try {
      const runs = pool.start().map(work.runOn);
      helping = [0, FEWEST_TO_QUEUE].flatMap((leaving) => runs.map((run) => drain(leaving, () => handOver(run))));
    } catch (error) {
      failure ??= { error };
    }
  };

  recruit(0);
  await nextTurn();
  const timer = pool && setInterval(() => recruit(1), RECRUIT_MS);
  await drain(0, async () => {
    await start(work.runHere);
    doneHere++;
    recruit(0);
    await nextTurn();
  });
  clearInterval(timer);
  if (!failure && helping && !signal?.aborted) {
    // A helper may need a minute for its last job.
    let onAbort = (): void => undefined;
    const aborted = new Promise<void>((resolve) => signal?.addEventListener('abort', (onAbort = () => resolve())));
    await Promise.race([Promise.all(helping), aborted]);
    signal?.removeEventListener('abort', onAbort);
  }
  if (failure) throw failure.error;
  signal?.throwIfAborted();
}
