import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { EditHistory } from '../../src/editor/session/edit-history';
import { FileSession } from '../../src/editor/session/file-session';
import { ThreadLimit } from '../../src/editor/session/thread-limit';
import { memento } from '../unit/editor/vscode-stand-in';
import { fixedAt, normalRows, readStudy, resultFile, toCsv } from '../unit/study/support';

vi.mock('vscode', () => import('../unit/editor/vscode-stand-in'));

/** The workers that have been started and have not ended. */
const running = vi.hoisted(() => new Set());
vi.mock('node:worker_threads', async (original) => {
  const { Worker } = await original();
  class CountedWorker extends Worker {
    constructor(...args) {
      super(...args);
      running.add(this.once('exit', () => running.delete(this)));
    }
  }
  return { Worker: CountedWorker };
});

async function open(file = resultFile(normalRows([5, 4])), { threads = new ThreadLimit(), storage = memento() } = {}) {
  const context = { asAbsolutePath: (name) => path.resolve(name), workspaceState: memento() };
  const around = { context, log: { info: vi.fn(), error: vi.fn() }, threads, members: [] };
  const session = new FileSession({ scheme: 'file', fsPath: file }, new EditHistory(storage, file), around);
  onTestFinished(async () => {
    session.dispose();
    await session.stopping;
  });
  await session.settled();
  const first = () => session.settled().then(() => session.ask('test', 0));
  return { session, file, first };
}

test('a re-fit is saved and shown, and undone', async () => {
  const { session, file, first } = await open();
  const before = await first();
  await session.refit([0], fixedAt(40));
  expect(readStudy(file).refits.t1.settings).toEqual(fixedAt(40));
  expect(await first()).toMatchObject({ answer: { curve: { exceedances: 40 } } });
  expect([await session.undo(), await session.undo()]).toEqual([true, false]);
  expect(await first()).toEqual(before);
});

test('a changed file withdraws the results, drops an answer under way, and refuses the old indices', async () => {
  const { session, file, first } = await open();
  const { version } = session;
  fs.writeFileSync(file, toCsv(normalRows([6.5, 4])));
  await session.verify(file);
  expect(session.state.kind).toBe('reading');
  expect(await first()).toMatchObject({ observed: 6.5 });
  await expect(session.refit([0], fixedAt(40), version)).rejects.toThrow('The file has changed');
  const answer = session.ask('test', 0);
  session.invalidate();
  expect(await answer).toBeUndefined();
});

test('a change that cannot be saved stays in force, for the next window too, and is saved later', async () => {
  const storage = memento();
  const { session, file } = await open(undefined, { storage });
  // The backup is written between planning and saving, which is the moment to damage the study file.
  vi.spyOn(storage, 'update').mockImplementationOnce(async (key, value) => {
    fs.writeFileSync(`${file}.permlens.json`, '{');
    await storage.update(key, value);
  });
  await expect(session.configure({ sampleSize: 7 })).rejects.toThrow('Your change is in force');
  expect(session.hasUnsavedChanges).toBe(true);
  fs.rmSync(`${file}.permlens.json`);
  const next = (await open(file, { storage })).session;
  expect(next.state.summary.settings.sampleSize).toBe(7);
  await next.reanalyze();
  expect([readStudy(file).settings, next.hasUnsavedChanges]).toEqual([{ sampleSize: 7 }, false]);
});

test('changes that are tried out are saved only if kept, and then undone as one', async () => {
  const { session, file } = await open();
  const trying = (isKept) =>
    session.tryOut(async (change) => {
      await change({ kind: 'settings', patch: { sampleSize: 7 } });
      await change({ kind: 'settings', patch: { alpha: 0.01 } });
      await session.settled();
      expect(session.state.summary.settings).toMatchObject({ sampleSize: 7, alpha: 0.01 });
      return isKept;
    });
  await trying(false);
  expect(fs.existsSync(`${file}.permlens.json`)).toBe(false);
  await trying(true);
  expect(readStudy(file).settings).toEqual({ sampleSize: 7, alpha: 0.01 });
  await session.undo();
  expect(readStudy(file).settings).toBeUndefined();
});

test('cancelling ends the thread, a crash gives a message, and both can be analysed again', async () => {
  const { session, first } = await open();
  session.invalidate();
  session.cancel();
  await session.stopping;
  expect([session.state.kind, running.size]).toEqual(['cancelled', 0]);
  await session.reanalyze();
  await session.settled();
  await [...running][0].terminate();
  expect(session.state.failure.message).toContain('stopped unexpectedly');
  await session.reanalyze();
  expect(await first()).toMatchObject({ id: 't1' });
});

describe('a file beyond the limit of threads', () => {
  async function asleep() {
    const threads = new ThreadLimit(1, 10);
    const opened = await open(undefined, { threads });
    const before = await opened.first();
    await open(undefined, { threads });
    await expect.poll(() => running.size).toBe(1);
    return { ...opened, before };
  }

  test('keeps its results without a thread, and answers as before', async () => {
    const { session, before } = await asleep();
    const { version } = session;
    expect(session.state.kind).toBe('ready');
    expect(await Promise.all([session.ask('test', 0), session.ask('test', 0)])).toEqual([before, before]);
    expect(session.version).toBe(version);
    await expect.poll(() => running.size).toBe(1);
  });

  test('takes a re-fit of a test that was chosen earlier', async () => {
    const { session, first } = await asleep();
    await session.refit([0], fixedAt(40), session.version);
    expect(await first()).toMatchObject({ answer: { curve: { exceedances: 40 } } });
  });

  test.each([
    ['data', '', toCsv(normalRows([6.5, 4]))],
    ['study file', '.permlens.json', '{ "formatVersion": 1, "settings": { "sampleSize": 7 } }'],
  ])('never answers from a changed %s as if nothing had changed', async (_what, suffix, contents) => {
    const { session, file, first, before } = await asleep();
    fs.writeFileSync(file + suffix, contents);
    expect(await session.ask('test', 0)).toBeUndefined();
    expect((await first()).logP).not.toBe(before.logP);
  });
});
