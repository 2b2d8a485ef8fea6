import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { normalData, twoGroups, welch, writeStudy } from '../unit/computed/support';

const run = (...args: string[]) => spawnSync(process.execPath, ['dist/cli.js', ...args], { encoding: 'utf8' });

function study() {
  const labels = twoGroups(20, 18);
  const rows = normalData(
    labels,
    Array.from({ length: 16 }, (_, at) => at / 6),
  );
  const files = writeStudy({ labels, rows, statistic: welch });
  return {
    ...files,
    flags: ['--data', files.rawData.data, '--labels', files.rawData.labels, '--method', 'computed', '--bounds'],
  };
}

test('computed p-values are the same for any number of threads and shards', { timeout: 120_000 }, () => {
  const { path, flags, write } = study();
  const [one, three] = ['1', '3'].map(
    (jobs) => run('analyze', path, ...flags, '--format', 'json', '--jobs', jobs).stdout,
  );
  expect(JSON.parse(one).tests.at(-1)).toMatchObject({ method: 'computed', log10PLow: expect.any(Number) });
  expect(three).toBe(one);
  const shards = [1, 2].map((part) =>
    write(`${part}.json`, run('analyze', path, ...flags, '--shard', `${part}/2`).stdout),
  );
  expect(run('merge', ...shards, '--format', 'json').stdout).toBe(one);
});

test('what is missing is asked for by its flag', () => {
  const { path, pValues, flags, rawData } = study();
  expect(run('analyze', pValues, ...flags)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--test-statistic welch'),
  });
  expect(run('analyze', path, '--data', rawData.data)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--labels'),
  });
  expect(run('analyze', path, ...flags, '--out', rawData.data).status).toBe(2);
});
