import path from 'node:path';
import { Worker } from 'node:worker_threads';
import type { BirpcReturn } from 'birpc';
import type { FailureError } from '../study/failure';
import { connect, watchWorker } from '../study/run/remote';
import type { StudyWorkerApi, StudyWorkerData, StudyWorkerEvents } from './study-worker';

/** The thread that analyses one file, seen from outside. All that it holds goes when it is stopped. */
export class StudyClient {
  readonly api: BirpcReturn<StudyWorkerApi, StudyWorkerEvents>;
  readonly worker: Worker;
  private stopped = false;

  constructor(
    distFolder: string,
    jobs: number,
    events: StudyWorkerEvents,
    onCrash: (error: FailureError) => void,
    cacheFolder?: string,
  ) {
    const workerData: StudyWorkerData = { jobs, cacheFolder, workerScript: path.join(distFolder, 'fit-worker.js') };
    this.worker = new Worker(path.join(distFolder, 'study-worker.js'), { workerData });
    this.api = connect<StudyWorkerApi, StudyWorkerEvents>(this.worker, events);
    watchWorker(this.worker, (error) => {
      this.api.$close(error);
      if (!this.stopped) onCrash(error);
    });
  }

  async stop(): Promise<void> {
    this.stopped = true;
    await this.worker.terminate();
  }
}

/** For work on study files, whose code then need not load in the caller's thread. */
export async function inWorker<T>(distFolder: string, work: (api: StudyClient['api']) => Promise<T>): Promise<T> {
  const client = new StudyClient(distFolder, 1, { update: () => undefined }, () => undefined);
  try {
    return await work(client.api);
  } finally {
    await client.stop();
  }
}
