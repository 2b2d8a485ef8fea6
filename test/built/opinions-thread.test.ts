import path from 'node:path';
import { expect, it } from 'vitest';
import { createRandom } from '../../src/engine/random';
import { OpinionsThread } from '../../src/worker/opinions-thread';
import { QUERIES } from '../../src/worker/queries';
import { StudyAnalyzer } from '../../src/study/family/study-analyzer';
import fs from 'node:fs';
import os from 'node:os';

async function withLongNull(use) {
  const { normal } = createRandom(1);
  const values = Array.from({ length: 21_000 }, () => normal().toFixed(6));
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'permlens-test-'));
  const [file, analyzer] = [path.join(folder, 'long.csv'), new StudyAnalyzer({})];
  fs.writeFileSync(file, `test,observed,${values.map((_, at) => `perm_${at + 1}`)}\na,5.5,${values}\n`);
  try {
    await use(await analyzer.analyze({ path: file }), new OpinionsThread(path.resolve('dist/opinions-worker.js')));
  } finally {
    analyzer.dispose();
    fs.rmSync(folder, { recursive: true });
  }
}

it('answers as the calling thread would, which stays free meanwhile', () =>
  withLongNull(async (analysis, { queries }) => {
    for (const name of ['compareMethods', 'opinionsOn']) {
      const answer = queries[name](analysis, 0);
      const nextTurn = new Promise((resolve) => setImmediate(resolve, 'free'));
      expect(await Promise.race([answer, nextTurn])).toBe('free');
      expect(await answer).toEqual(QUERIES[name](analysis, 0));
    }
  }));

it('drops a question that is stopped or followed by another', () =>
  withLongNull(async (analysis, thread) => {
    const stopped = thread.queries.opinionsOn(analysis, 0);
    thread.stop();
    const [first, second] = [thread.queries.opinionsOn(analysis, 0), thread.queries.compareMethods(analysis, 0)];
    expect(await Promise.all([stopped, first, second])).toEqual([undefined, undefined, { answer: expect.any(String) }]);
  }));
