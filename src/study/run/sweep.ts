import type { Dataset } from '../../formats/dataset';
import { type Batch, type BatchResult, type BatchRunner, batchRunner, type Pass } from './batch';
import type { Helper, HelperPool } from './helper-pool';
import { nextTurn } from './next-turn';

/** Each helper has a second batch queued, so that it never waits for this thread. That stops with this many batches left, which are then spread evenly. */
const FEWEST_TO_QUEUE = 4;

export interface SweepControl {
  readonly pool?: HelperPool;
  readonly signal?: AbortSignal;
  /** The longest that this thread works before it answers other calls. */
  readonly sliceMs?: number;
  /** The test that the user is looking at, whose batch then goes first. */
  readonly urgentTest?: () => number | undefined;
  readonly onBatch: (batch: Batch, result: BatchResult, shareDone: number) => void;
}

/** The dataset's batches, each cut down to the stretch that holds wanted tests. */
function planBatches({ count, batchSize }: Dataset, variantOf: Int32Array | undefined): Batch[] {
  const batches: Batch[] = [];
  for (let start = 0; start < count; start += batchSize) {
    let [from, to] = [start, Math.min(count, start + batchSize)];
    while (from < to && variantOf?.[from] === -1) from++;
    while (from < to && variantOf?.[to - 1] === -1) to--;
    if (from < to) batches.push({ from, to });
  }
  return batches;
}

/** Runs a pass on this thread and the helpers. A fit depends only on its test and on the pass, so the order does not matter. */
export async function sweep(dataset: Dataset, pass: Pass, control: SweepControl): Promise<void> {
  const waiting = planBatches(dataset, pass.variantOf);
  const total = waiting.length;
  const began = performance.now();
  let done = 0;
  let failure: { error: unknown } | undefined;
  let helping: Promise<void>[] | undefined;

  const take = (leaving: number): Batch | undefined => {
    if (failure || waiting.length <= leaving) return undefined;
    control.signal?.throwIfAborted();
    const urgent = control.urgentTest?.() ?? 0;
    return waiting.splice(
      Math.max(
        0,
        waiting.findIndex((batch) => batch.to > urgent),
      ),
      1,
    )[0];
  };
  const drain = async (run: BatchRunner, leaving: number, between?: () => Promise<void>): Promise<void> => {
    for (let batch = take(leaving); batch; batch = take(leaving)) {
      const result = await run(batch);
      control.onBatch(batch, result, ++done / total);
      await between?.();
    }
  };
  const noting = (work: Promise<unknown>): Promise<void> =>
    work.then(
      () => undefined,
      (error: unknown) => {
        failure ??= { error };
      },
    );
  const help = (helper: Helper): Promise<unknown> =>
    Promise.all([
      helper.begin(dataset.recipe, pass),
      ...[0, FEWEST_TO_QUEUE].map((leaving) => drain((batch) => helper.run(batch), leaving)),
    ]);
  const recruit = async (): Promise<void> => {
    const { pool } = control;
    const spentMs = performance.now() - began;
    const leftMs = done > 0 ? (spentMs / done) * waiting.length : 0;
    if (dataset.recipe !== undefined && waiting.length > 1 && pool?.wouldHelp(spentMs, leftMs))
      helping ??= pool.start().map((helper) => noting(help(helper)));
    await nextTurn();
  };

  await recruit();
  await noting(drain(batchRunner(dataset, pass, control.sliceMs, control.signal), 0, recruit));
  if (!failure) await Promise.all(helping ?? []);
  if (failure) throw failure.error;
}
