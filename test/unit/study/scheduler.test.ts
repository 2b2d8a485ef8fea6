import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { nextTurn } from '../../../src/study/pace';
import { schedule } from '../../../src/study/run/scheduler';

const JOBS = [...Array(30).keys()];
const square = async (job: number) => job * job;
/** Waits for longer than all the jobs would take. */
async function idle() {
  for (let turn = 0; turn < JOBS.length; turn++) await nextTurn();
}
const TWO_HELPERS = { wouldHelp: () => true, start: () => ['first', 'second'] };

/** Runs JOBS, and notes where each was started. A helper takes a turn of the event loop for its job. */
function start({ here = square, onHelper = square, ...work } = {}, threads = {}) {
  const [started, results, shares] = [[], [], []];
  const run = schedule(
    {
      jobs: JOBS,
      runHere: (job) => (started.push({ job, thread: 'here' }), here(job)),
      runOn: (thread) => (job) => (started.push({ job, thread }), nextTurn().then(() => onHelper(job))),
      onDone: (job, result) => results.push([job, result]),
      onProgress: (share) => shares.push(share),
      ...work,
    },
    threads,
  );
  const threadsUsed = () => [...new Set(started.map(({ thread }) => thread))].sort();
  return { run, started, results, shares, threadsUsed };
}

describe.each([
  ['alone', undefined, ['here']],
  ['where helpers would not pay', { ...TWO_HELPERS, wouldHelp: () => false }, ['here']],
  ['with helpers', TWO_HELPERS, ['first', 'here', 'second']],
])('%s', (_, pool, threads) => {
  it('every job is done once, and the progress rises to 1', async () => {
    const { run, results, shares, threadsUsed } = start({}, { pool });
    await run;
    expect(results.toSorted(([a], [b]) => a - b)).toEqual(JOBS.map((job) => [job, job * job]));
    expect(shares).toEqual(JOBS.map((job) => (job + 1) / JOBS.length));
    expect(threadsUsed()).toEqual(threads);
  });

  it('the urgent job is started first, and the others in their order', async () => {
    const { run, started } = start({ mostUrgent: (waiting) => waiting.indexOf(17) }, { pool });
    await run;
    expect(started.map(({ job }) => job)).toEqual([17, ...JOBS.toSpliced(17, 1)]);
  });

  it('an error ends it, and no job starts afterwards', async () => {
    const error = new Error('job 7');
    const failing = (job: number) => (job === 7 ? Promise.reject(error) : square(job));
    const { run, started } = start({ here: failing, onHelper: failing }, { pool });
    await expect(run).rejects.toBe(error);
    const count = started.length;
    await idle();
    expect([started.length, count < JOBS.length]).toEqual([count, true]);
  });

  it('an abort ends it, and no job starts afterwards', async () => {
    const abort = new AbortController();
    let count = 0;
    const onDone = (job: number) => job === 7 && ((count = started.length), abort.abort());
    const { run, started } = start({ onDone }, { pool, signal: abort.signal });
    await expect(run).rejects.toThrow(/abort/i);
    await idle();
    expect([started.length, count < JOBS.length]).toEqual([count, true]);
  });
});

describe('once this thread has run out of jobs', () => {
  async function waitingForHelper(threads = {}) {
    const held = { resolve: undefined, reject: undefined };
    const last = new Promise<number>((resolve, reject) => Object.assign(held, { resolve, reject }));
    const work = start({ onHelper: (job) => (job === 0 ? last : square(job)) }, { pool: TWO_HELPERS, ...threads });
    while (work.results.length < JOBS.length - 1) await nextTurn();
    await idle();
    return { ...work, held };
  }

  it('a helper’s last result is waited for', async () => {
    const { run, results, held } = await waitingForHelper();
    expect(await Promise.race([run, nextTurn().then(() => 'waiting')])).toBe('waiting');
    held.resolve(0);
    await run;
    expect(results).toHaveLength(JOBS.length);
  });

  it('a helper’s error still fails it', async () => {
    const { run, held } = await waitingForHelper();
    held.reject(new Error('the helper died'));
    await expect(run).rejects.toThrow('the helper died');
  });

  it('an abort does not wait for a helper', async () => {
    const abort = new AbortController();
    const { run } = await waitingForHelper({ signal: abort.signal });
    abort.abort();
    await expect(run).rejects.toThrow(/abort/i);
  });
});

it('a helper is given many short jobs at a time', async () => {
  let [held, mostHeld] = [0, 0];
  const onHelper = async (job: number) => {
    mostHeld = Math.max(mostHeld, ++held);
    await idle();
    held--;
    return job;
  };
  const pool = { wouldHelp: () => true, start: () => ['only'] };
  vi.useFakeTimers({ toFake: ['performance'] });
  onTestFinished(() => void vi.useRealTimers());
  const here = async (job: number) => (vi.advanceTimersByTime(1), job);
  await start({ jobs: [...Array(1000).keys()], here, onHelper }, { pool }).run;
  expect(mostHeld).toBeGreaterThan(20);
});

it('helpers join in while the first job is still running here', async () => {
  let finish: (job: number) => void;
  const here = () => new Promise<number>((resolve) => (finish = resolve));
  const pool = { ...TWO_HELPERS, wouldHelp: (_, leftMs) => leftMs > 0 };
  const { run, results } = start({ jobs: [1, 2], here }, { pool });
  await expect.poll(() => results, { timeout: 30_000 }).toEqual([[2, 4]]);
  finish(1);
  await run;
});

it('work that no helper can do stays on this thread', async () => {
  const { run, results, threadsUsed } = start({ runOn: undefined }, { pool: TWO_HELPERS });
  await run;
  expect([results.length, threadsUsed()]).toEqual([JOBS.length, ['here']]);
});
