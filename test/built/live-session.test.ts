import fs from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { EditHistory } from '../../src/editor/session/edit-history';
import { FileSession } from '../../src/editor/session/file-session';
import { requireResults, summaryOf } from '../../src/editor/session/states';
import { ThreadLimit } from '../../src/editor/session/thread-limit';
import { slowStudyFiles } from '../unit/computed/slow-study';
import { normalData, studyFiles, twoGroups, welch } from '../unit/computed/support';
import { memento } from '../unit/editor/vscode-stand-in';
import { fixedAt, readStudy, scratchFolder } from '../unit/study/support';

vi.mock('vscode', () => import('../unit/editor/vscode-stand-in'));

const LABELS = twoGroups(7, 6);
const QUICK = studyFiles({ labels: LABELS, rows: normalData(LABELS, [4, 5, 6, 4, 5, 0]), statistic: welch });
const RAW_DATA = { data: 'data.csv', labels: 'samples.csv' };

function written(files: Record<string, string>, settings: object) {
  const { folder, write } = scratchFolder();
  for (const [name, text] of Object.entries(files)) write(name, text);
  write('results.csv.permlens.json', JSON.stringify({ formatVersion: 1, rawData: RAW_DATA, settings }));
  return path.join(folder, 'results.csv');
}

function open(file: string, threads = new ThreadLimit()) {
  const context = { asAbsolutePath: (name) => path.resolve(name), workspaceState: memento() };
  const cacheFolder = path.join(path.dirname(file), 'cache');
  const around = { context, log: { info: vi.fn(), error: vi.fn() }, threads, members: [], cacheFolder };
  const session = new FileSession({ scheme: 'file', fsPath: file }, new EditHistory(memento(), file), around);
  onTestFinished(async () => {
    session.dispose();
    await session.stopping;
  });
  return { session, cacheFolder, lastLog: () => around.log.info.mock.lastCall[0] };
}

test('changes that overlap all take effect, tried out or not', async () => {
  const file = written(QUICK, { sampleSize: 6 });
  const { session } = open(file);
  const { version } = await requireResults(session);
  const trying = (id: string, isKept = true) =>
    session.tryOut(async (change) => {
      await change({ kind: 'compute', tests: [id] });
      await requireResults(session);
      return isKept;
    });
  await Promise.all([
    trying('g1'),
    trying('g5', false),
    session.change({ kind: 'compute', tests: ['g2'] }),
    session.configure({ alpha: 0.01 }),
    trying('g3'),
    session.refit([3], fixedAt(40), version),
    session.refit([4], fixedAt(50), version),
  ]);
  const { rawData, settings, refits } = readStudy(file);
  expect([rawData.tests, settings.alpha, Object.keys(refits)]).toEqual([['g1', 'g2', 'g3'], 0.01, ['g4', 'g5']]);
});

test('cancelling keeps what is computed on show, and it is there when the work goes on', async () => {
  const { session } = open(written(slowStudyFiles(600), { method: 'computed', standardError: 0.01, sampleSize: 14 }));
  const first = async () => (await session.ask('test', 0))?.answer.kind;
  await expect.poll(first).toBe('computed');
  session.cancel();
  await session.settled();
  const { isPaused, pending } = summaryOf(session);
  expect([isPaused, pending > 0, await first()]).toEqual([true, true, 'computed']);
  expect(await session.ask('writeExport', 'csv', `${session.uri.fsPath}.out`, { distFolder: '' })).toBe(false);
  await session.reanalyze();
  await expect.poll(() => summaryOf(session)).toMatchObject({ isComputing: true, isPaused: undefined });
  await expect.poll(first).toBe('computed');
});

test('a computed file gives up its thread, and neither it nor another window computes again', async () => {
  const [file, threads] = [written(QUICK, { method: 'computed', sampleSize: 6 }), new ThreadLimit(1, 10)];
  const { session, cacheFolder, lastLog } = open(file, threads);
  await session.settled();
  const before = await session.ask('test', 0);
  expect(lastLog()).toMatch(/, [1-9] computed anew/);
  const stopping = session.stopping;
  const other = open(file, threads);
  await other.session.settled();
  expect(other.lastLog()).toContain(', 0 computed anew');
  await expect.poll(() => session.stopping !== stopping).toBe(true);
  fs.rmSync(cacheFolder, { recursive: true });
  await expect.poll(() => session.ask('test', 0)).toEqual(before);
});
