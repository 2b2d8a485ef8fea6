import { Worker } from 'node:worker_threads';
import type { BirpcReturn } from 'birpc';
import type { FitWorkerApi } from './fit-worker';
import { connect, watchWorker } from './remote';

export type Helper = BirpcReturn<FitWorkerApi>;

/** How much work makes up for starting a thread, which must load and compile its own copy of the code. */
export interface WorthHelping {
  /** For a larger file, the helpers start while it is being opened. */
  readonly fileBytes: number;
  /** Otherwise they start once a pass has run for this long, and has that long left. */
  readonly spentMs: number;
  readonly leftMs: number;
}

const WITH_SPARE_CORES: WorthHelping = { fileBytes: 16 * 2 ** 20, spentMs: 0, leftMs: 300 };
/** V8's compiler keeps the second core busy for half a second, so a helper gains nothing on a smaller job. */
export const WITH_TWO_CORES: WorthHelping = { fileBytes: 64 * 2 ** 20, spentMs: 500, leftMs: 500 };

/** Threads that read and fit batches of one file beside the thread that runs the analysis. */
export class HelperPool {
  private readonly workers: Worker[] = [];
  private readonly helpers: Helper[] = [];
  private death: Error | undefined;

  constructor(
    private readonly script: string | undefined,
    private readonly size: number,
    private readonly worth: WorthHelping = WITH_SPARE_CORES,
  ) {}

  startIfLarge(fileBytes: number): void {
    if (fileBytes > this.worth.fileBytes) this.start();
  }

  /** Whether a pass gains from the helpers, going by its pace so far. */
  wouldHelp(spentMs: number, leftMs: number): boolean {
    return this.helpers.length > 0 || (spentMs >= this.worth.spentMs && leftMs > this.worth.leftMs);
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
