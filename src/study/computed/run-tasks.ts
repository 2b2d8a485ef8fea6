import { setImmediate as nextTurn } from 'node:timers/promises';
import { keyOf, runTask, type Task } from './task';
import type { Outcome } from './types';

/** Starting threads pays only when about this much work is left. */
const WORTH_HELPERS_MS = 300;
/** Even the command line must pause, to hand its helpers their next tasks and to hear an interrupt. */
const LONGEST_SLICE_MS = 10;

export type TaskRunner = (task: Task) => Promise<Outcome>;

export interface TaskControl {
  /** Starts the other threads. */
  readonly recruit: () => readonly TaskRunner[];
  readonly signal?: AbortSignal;
  readonly sliceMs?: number;
  readonly onProgress?: (shareDone: number) => void;
}

/** Runs tasks on this thread, and lets other work in after every `sliceMs`. */
export function taskRunner(sliceMs: number = Infinity, signal?: AbortSignal): TaskRunner {
  let deadline = performance.now() + sliceMs;
  return async (task) => {
    const work = runTask(task);
    for (;;) {
      if (performance.now() >= deadline) {
        await nextTurn(undefined, { signal });
        deadline = performance.now() + sliceMs;
      }
      const step = work.next();
      if (step.done) return step.value;
    }
  };
}

/**
 * Gives each task's outcome, from `known` where it can, which also keeps the new ones. An outcome depends on its task
 * alone, so it does not matter which thread takes which.
 */
export async function runTasks(
  tasks: readonly Task[],
  known: Map<string, Outcome>,
  control: TaskControl,
): Promise<Outcome[]> {
  const keys = tasks.map(keyOf);
  const waiting = [...new Map(keys.map((key, at) => [key, tasks[at]]))].filter(([key]) => !known.has(key)).reverse();
  const total = waiting.length;
  const began = performance.now();
  let done = 0;
  let helping: Promise<PromiseSettledResult<void>[]> | undefined;

  const drain = async (run: TaskRunner, between?: () => void): Promise<void> => {
    try {
      for (let next = waiting.pop(); next; next = waiting.pop()) {
        control.signal?.throwIfAborted();
        known.set(next[0], await run(next[1]));
        control.onProgress?.(++done / total);
        between?.();
      }
    } finally {
      waiting.length = 0;
    }
  };
  const recruit = (): void => {
    if (waiting.length > 1 && ((performance.now() - began) / done) * waiting.length > WORTH_HELPERS_MS)
      helping ??= Promise.allSettled(control.recruit().map((run) => drain(run)));
  };

  if (total > 0) control.onProgress?.(0);
  await drain(taskRunner(Math.min(control.sliceMs ?? Infinity, LONGEST_SLICE_MS), control.signal), recruit);
  // A helper cannot be interrupted, and may need a minute for its last task.
  const aborted = new Promise<undefined>((resolve) =>
    control.signal?.addEventListener('abort', () => resolve(undefined)),
  );
  const ends = await Promise.race([helping, aborted]);
  control.signal?.throwIfAborted();
  for (const end of ends ?? []) if (end.status === 'rejected') throw end.reason;
  return keys.flatMap((key) => known.get(key) ?? []);
}
