import path from 'node:path';
import { StudyClient } from '../../src/worker/study-client';
import { writeStudy } from './data';

const FRAME_MS = 1000 / 60;
const STEPS = 200;

/** The round trip from the extension host to the worker that each step of a threshold drag makes. */
export async function benchPreview(folder: string): Promise<void> {
  const [file] = writeStudy(folder, 'rows.csv', { tests: 50, permutations: 10_000 });
  const client = await new Promise<StudyClient>((resolve, reject) => {
    const started: StudyClient = new StudyClient(
      path.resolve('dist'),
      1,
      {
        update: (_run, update) =>
          'failure' in update
            ? reject(new Error(update.failure.message))
            : update.summary.phase === 'done' && resolve(started),
      },
      reject,
    );
    started.api.analyze(1, { path: file }).catch(reject);
  });
  await client.api.ask(1, 'testDetail', [0]);
  const times: number[] = [];
  for (let step = 0; step < STEPS; step++) {
    const start = performance.now();
    await client.api.ask(1, 'previewTest', [0, { thresholdRule: 'fixed', threshold: 0.7 + (2 * step) / STEPS }]);
    times.push(performance.now() - start);
  }
  await client.stop();
  times.sort((a, b) => a - b);
  const inFrames = (ms: number): string => `${(ms / FRAME_MS).toFixed(2)} frames (${ms.toFixed(1)} ms)`;
  console.log(
    `Drag preview at B = 10,000\n  median ${inFrames(times[STEPS / 2])}, slowest ${inFrames(times[STEPS - 1])}`,
  );
}
