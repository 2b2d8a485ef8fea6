import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { folderWith, nullCsv, observedCsv, ROWS } from '../unit/studies/support';
import { normalRows, toCsv } from '../unit/study/support';

const CLI = path.resolve('dist/cli.js');
const inFolder =
  (at) =>
  (...args) =>
    spawnSync(process.execPath, [CLI, ...args], { cwd: at(''), encoding: 'utf8', maxBuffer: 2 ** 28 });

describe('shards', () => {
  const TWINS = [...ROWS, ['t1', 5.5, ROWS[4][2]], ['empty', NaN, ROWS[0][2]]];
  const REFITS = { 't1 (occurrence 2)': { settings: { method: 'gamma' } }, gone: { settings: { method: 'gamma' } } };
  const setUp = () => {
    const at = folderWith({
      'r.csv': toCsv(TWINS),
      'r.csv.permlens.json': { formatVersion: 1, refits: REFITS },
      'other.csv': toCsv(ROWS),
    });
    const run = inFolder(at);
    return {
      at,
      run,
      shard: (part, ...flags) =>
        run('analyze', 'r.csv', '--shard', part, '--out', `s${part.replace('/', '-')}.json`, ...flags),
    };
  };

  test.each([
    [3, ['--bounds', '--family-size', '40']],
    [2, ['--constraint', 'max', '--adjust', 'hommel', '--bounds']],
    [11, ['--bounds']],
  ])('%i with %j merge to the bytes of one run', (count, flags) => {
    const { at, run, shard } = setUp();
    for (let part = 1; part <= count; part++) expect(shard(`${part}/${count}`, ...flags).stderr).toBe('');
    expect(JSON.parse(fs.readFileSync(at(`s1-${count}.json`), 'utf8')).permlensShard.of).toBe(count);
    for (const format of count === 3 ? ['json', 'csv', 'table', 'fragile'] : ['json']) {
      const single = run('analyze', 'r.csv', ...flags, '--format', format);
      expect([single.status, run('merge', 's*.json', '--format', format).stdout]).toEqual([0, single.stdout]);
    }
  });

  test('are refused when missing, doubled, damaged or of another run', () => {
    const { at, run, shard } = setUp();
    const refusal = (...args) => {
      const { status, stderr } = run(...args);
      return status === 2 && stderr;
    };
    shard('1/2');
    shard('2/3');
    shard('2/2', '--alpha', '0.1');
    run('analyze', 'other.csv', '--shard', '2/2', '--out', 'other.json');
    fs.writeFileSync(at('cut.json'), fs.readFileSync(at('s1-2.json')).subarray(0, -200));
    expect(refusal('merge', 's1-2.json')).toContain('Missing: 2');
    expect(refusal('merge', 's1-2.json', 's1-2.json')).toContain('given twice');
    expect(refusal('merge', 's1-2.json', 's2-2.json')).toContain('other settings');
    expect(refusal('merge', 's1-2.json', 'other.json')).toContain('other data');
    expect(refusal('merge', 's1-2.json', 's2-3.json')).toContain('a split into 3');
    expect(refusal('merge', 'cut.json')).toContain('cut short');
    expect(refusal('merge', 'r.csv')).toContain('not a shard');
    expect(refusal('analyze', 'r.csv', '--shard', '1/2', '--zero-guard', 'shared')).toContain('all tests at once');
    expect(refusal('analyze', 'r.csv', 'other.csv', '--shard', '1/2')).toContain('stands alone');
  });
});

describe.skipIf(process.platform === 'win32')('on a cluster', () => {
  test('400 batches need no more than 64 open files, and give the same on any number of threads', () => {
    const rows = normalRows(
      Array.from({ length: 200 }, (_, at) => at / 40),
      8000,
    );
    const batches = Array.from({ length: 400 }, (_, at) => [`b/${at}.csv`, nullCsv(rows, 20 * at, 20 * at + 20)]);
    const at = folderWith({
      'results.csv': observedCsv(rows),
      'null.csv': nullCsv(rows),
      ...Object.fromEntries(batches),
    });
    const limited = `ulimit -n 64; "$0" "$1" analyze results.csv --null b --bounds --jobs 2 --format csv`;
    const { stdout } = spawnSync('sh', ['-c', limited, process.execPath, CLI], { cwd: at(''), encoding: 'utf8' });
    expect(stdout.split('\n')).toHaveLength(202);
    expect(stdout).toBe(
      inFolder(at)('analyze', 'results.csv', '--null', 'null.csv', '--bounds', '--jobs', '1', '--format', 'csv').stdout,
    );
  });

  test('a hang-up leaves no temporary file', async () => {
    const row = `,1,${ROWS[0][2].join()}\n`;
    const text = toCsv(ROWS) + Array.from({ length: 5000 }, (_, at) => `g${at}${row}`).join('');
    const at = folderWith({ 'r.csv.gz': gzipSync(text, { level: 1 }), 'tmp/.keep': '' });
    // Nobody reads its output, so it cannot end before the signal.
    const child = spawn(process.execPath, [CLI, 'analyze', at('r.csv.gz'), '--format', 'json'], {
      env: { ...process.env, TMPDIR: at('tmp') },
    });
    await once(child.stdout, 'readable');
    child.kill('SIGHUP');
    expect([(await once(child, 'exit'))[1], fs.readdirSync(at('tmp'))]).toEqual(['SIGHUP', ['.keep']]);
    child.stdout.destroy();
  });
});
