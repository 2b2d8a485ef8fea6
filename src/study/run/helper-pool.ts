import { Worker } from 'node:worker_threads';
import type { BirpcReturn } from 'birpc';
import type { FitWorkerApi } from './fit-worker';
import { connect, watchWorker } from './remote';

export type Helper = BirpcReturn<FitWorkerApi>;

/** Threads that read and fit batches of one file beside the thread that runs the analysis. */
export class HelperPool {
  private readonly workers: Worker[] = [];
  private readonly helpers: Helper[] = [];
  private death: Error | undefined;

  constructor(
    private readonly script: string | undefined,
    private readonly size: number,
  ) {}

  get isStarted(): boolean {
    return this.helpers.length > 0;
  }

  start(): readonly Helper[] {
    if (this.death) throw this.death;
    while (this.script && this.helpers.length < this.size) {
      // A small young generation keeps each thread's share of the memory down; the hot loops hardly allocate.
      const resourceLimits = { maxYoungGenerationSizeMb: 8 };
      // A program that uses the library may have been started with flags that a thread refuses, such as --input-type.
      const worker = new Worker(this.script, { resourceLimits, execArgv: [] });
      const helper = connect<FitWorkerApi, Record<string, never>>(worker, {});
      watchWorker(worker, (error) => helper.$close((this.death = error)));
      this.workers.push(worker);
      this.helpers.push(helper);
    }
    return this.helpers;
  }

  async stop(): Promise<void> {
    await Promise.all(this.workers.map((worker) => worker.terminate()));
  }
}
