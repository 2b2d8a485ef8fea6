import fs from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { analyzeFile } from '../unit/analyze-file';
import { StudyClient } from '../../src/worker/study-client';
import { fixedAt, normalRows, resultFile, scratchFolder } from '../unit/study/support';

const DIST = path.resolve('dist');

function startWorker() {
  const [updates, crashes] = [[], []];
  const client = new StudyClient(DIST, 1, { update: (run, update) => updates.push({ run, ...update }) }, (error) =>
    crashes.push(error.message),
  );
  onTestFinished(() => client.stop());
  const done = (run: number) =>
    expect.poll(() => updates.find((update) => update.run === run && update.summary?.phase === 'done')).toBeDefined();
  return { client, crashes, done };
}

test('a killed worker gives a message, and its successor finds the saved re-fit', async () => {
  const request = { path: resultFile(normalRows([5, 4])) };
  const first = startWorker();
  await first.client.api.analyze(1, request);
  await first.done(1);
  const { edit } = await first.client.api.plan(1, request, { kind: 'refit', indices: [0], patch: fixedAt(40) });
  await first.client.api.save(request.path, [edit]);
  await first.client.worker.terminate();
  expect(first.crashes).toEqual([expect.stringContaining('stopped unexpectedly')]);

  const second = startWorker();
  await second.client.api.analyze(1, request);
  await second.done(1);
  expect(await second.client.api.ask(1, 'test', [0])).toMatchObject({ answer: { curve: { exceedances: 40 } } });
});

test('a superseded run answers nothing', async () => {
  const request = { path: resultFile(normalRows([5])) };
  const { client, done } = startWorker();
  await client.api.analyze(1, request);
  await done(1);
  await client.api.analyze(2, request);
  await done(2);
  expect(await client.api.ask(1, 'test', [0])).toBeUndefined();
  expect(await client.api.ask(2, 'test', [0])).toMatchObject({ id: 't1' });
});

test('a helper thread that dies amid its batches fails the analysis rather than leaving tests out', async () => {
  const file = resultFile(normalRows(new Array(4500).fill(4)));
  expect(fs.statSync(file).size).toBeGreaterThan(16 * 2 ** 20);
  const dying = scratchFolder().write(
    'dying.js',
    `require(${JSON.stringify(path.join(DIST, 'fit-worker.js'))});
    require('node:worker_threads').parentPort.on('message', ({ m }) => m === 'run' && process.exit(1));`,
  );
  await expect(analyzeFile({ path: file }, { jobs: 2, workerScript: dying })).rejects.toThrow('stopped unexpectedly');
});

test('the extension bundle holds neither the engine nor a reader', () => {
  const [extension, worker] = ['extension.js', 'study-worker.js'].map((name) =>
    fs.readFileSync(path.join(DIST, name), 'utf8'),
  );
  for (const marker of ['andersonDarling', 'fortran_order'])
    expect([extension.includes(marker), worker.includes(marker)], marker).toEqual([false, true]);
});

test('a pooled result is the same on any number of threads', async () => {
  // Large enough for the helpers to start at once.
  const file = resultFile(normalRows([...Array(20).fill(4.5), ...Array(2200).fill(1)], 1000));
  const logPsOn = async (jobs: number) => {
    const options = { jobs, workerScript: path.join(DIST, 'fit-worker.js') };
    const results = await analyzeFile({ path: file, flags: { method: 'pooled' } }, options);
    expect(results.result(0).answer.kind).toBe('pooled');
    return Array.from({ length: 20 }, (_, index) => results.logP(index));
  };
  expect(await logPsOn(3)).toEqual(await logPsOn(1));
});
