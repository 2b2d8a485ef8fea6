import path from 'node:path';
import { Worker } from 'node:worker_threads';
import type { BirpcReturn } from 'birpc';
import { agreementOn, nothingToCompare } from '../present/panel/compare';
import { fittedTest } from '../present/panel/fitted-test';
import type { MethodAgreement, OpinionsWithPlots } from '../present/panel/opinion-rows';
import { ownAnswer } from '../present/panel/opinions';
import type { Unavailable } from '../present/panel/types';
import type { Analysis } from '../study/results/types';
import { connect, watchWorker } from '../study/run/remote';
import type { OpinionsWorkerApi } from './opinions-worker';

/** For a null up to this length, the main methods take less time than starting a thread. */
const LONGEST_QUICK_NULL = 20_000;

/**
 * Answers the queries that take seconds on a thread of their own, so that the file's worker stays free for lenses.
 * A question that is stopped, or followed by another, gets no answer.
 */
export class OpinionsThread {
  private worker: Worker | undefined;

  readonly queries = {
    compareMethods: async (analysis: Analysis, index: number): Promise<MethodAgreement | Unavailable | undefined> => {
      const [test, logP] = [fittedTest(analysis, index), analysis.logP(index)];
      if (test.permuted.length <= LONGEST_QUICK_NULL) return agreementOn(test, logP);
      return nothingToCompare(test) ?? this.run((thread) => thread.agreementOn(test, logP));
    },
    opinionsOn: async (analysis: Analysis, index: number): Promise<OpinionsWithPlots | Unavailable | undefined> => {
      const test = fittedTest(analysis, index);
      const nothing = nothingToCompare(test);
      if (nothing) return nothing;
      const own = ownAnswer(analysis, index);
      return this.run((thread) => thread.opinionsWithPlots(test, own));
    },
  };

  constructor(private readonly script: string = path.join(__dirname, 'opinions-worker.js')) {}

  stop(): void {
    void this.worker?.terminate();
    this.worker = undefined;
  }

  private async run<T>(ask: (thread: BirpcReturn<OpinionsWorkerApi>) => Promise<T>): Promise<T | undefined> {
    this.stop();
    const worker = (this.worker = new Worker(this.script, { execArgv: [] }));
    const thread = connect<OpinionsWorkerApi, Record<string, never>>(worker, {});
    watchWorker(worker, (error) => thread.$close(error));
    try {
      return await ask(thread);
    } catch (error) {
      if (this.worker === worker) throw error;
      return undefined;
    } finally {
      if (this.worker === worker) this.stop();
    }
  }
}
