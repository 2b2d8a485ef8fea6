import { parentPort } from 'node:worker_threads';
import { reopen } from '../../formats/assemble/reopen';
import type { TestReader } from '../../formats/dataset';
import { FileSet } from '../../formats/io/file-set';
import { taskRunner } from '../computed/task';
import { type Batch, type BatchResult, type BatchRunner, batchRunner, type Pass } from './batch';
import { connect } from './remote';

const files = new FileSet();
let reader: TestReader | undefined;
let runBatch: BatchRunner | undefined;

const api = {
  begin(recipe: unknown, pass: Pass): void {
    reader ??= reopen(recipe, files);
    runBatch = batchRunner(reader, pass);
  },
  run(batch: Batch): Promise<BatchResult> {
    if (!runBatch) throw new Error('A batch came before its pass.');
    return runBatch(batch);
  },
  compute: taskRunner(),
};

export type FitWorkerApi = typeof api;

if (parentPort) connect(parentPort, api);
