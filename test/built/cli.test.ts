import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { normalRows, resultFile, scratchFolder, toCsv } from '../unit/study/support';

const run = (...args: string[]) =>
  spawnSync(process.execPath, ['dist/cli.js', 'analyze', ...args], { encoding: 'utf8', maxBuffer: 2 ** 28 });
const EXAMPLE = 'examples/gene-expression.csv';

test('the JSON output has the documented keys and honours the study file', () => {
  const { status, stdout, stderr } = run(EXAMPLE, '--format', 'json');
  const { formatVersion, settings, tests, findings } = JSON.parse(stdout);
  expect([status, stderr, formatVersion, settings.sampleSize]).toEqual([0, '', 1, 30]);
  expect(Object.keys(tests[0])).toEqual(
    expect.arrayContaining([
      'id',
      'observed',
      'permutations',
      'pEmpirical',
      'p',
      'log10P',
      'pAdjusted',
      'log10PAdjusted',
      'method',
      'status',
      'threshold',
      'exceedances',
      'shape',
      'scale',
      'epsilon',
      'constraintActive',
      'pUnconstrained',
      'log10PUpper',
    ]),
  );
  expect(findings[0]).toMatchObject({ code: 'zero-p', severity: 'warning', test: 'TMBR4', line: 2, column: 'p_value' });
});

test('--strict exits with 1 only when there is a warning', () => {
  expect(run(EXAMPLE, '--strict').status).toBe(1);
  expect(run(resultFile(normalRows([0.1, 0.2])), '--strict').status).toBe(0);
});

test('the output is the same for any number of threads', () => {
  const file = resultFile(normalRows(Array.from({ length: 4500 }, (_, i) => (i % 50 ? 0.5 : 3 + i / 1000))));
  const [one, three] = ['1', '3'].map((jobs) => run(file, '--format', 'json', '--bounds', '--jobs', jobs).stdout);
  expect(JSON.parse(one).tests).toHaveLength(4500);
  expect(three === one).toBe(true);
});

test('--out takes its format from the name, and never overwrites an input', () => {
  const file = resultFile(normalRows([5]));
  expect(run(file, '--out', `${file}.json`).stdout).toBe('');
  expect(JSON.parse(fs.readFileSync(`${file}.json`, 'utf8')).tests).toHaveLength(1);
  expect(run(file, '--out', file)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('would overwrite the input'),
  });
  expect(fs.readFileSync(file, 'utf8')).toBe(toCsv(normalRows([5])));
});

describe('exits with 2 and one message', () => {
  test.each([
    [['missing.csv'], /missing\.csv: there is no such file/],
    [['examples'], /not an ordinary file/],
    [['package.json'], /package\.json/],
    [[EXAMPLE, '--estimator', 'best'], /must be one of lme/],
    [[EXAMPLE, '--estimator', 'mom'], /constrain/],
    [[EXAMPLE, '--exceedances', '5'], /at least 10/],
    [[EXAMPLE, '--threshold', '1', '--exceedances', '50'], /cannot be used with/],
    [[EXAMPLE, '--jobs', '0'], /whole number/],
    [['examples/gene-expression.null.csv'], /--observed/],
  ])('for %j', (args, message) => {
    const { status, stdout, stderr } = run(...args);
    expect([status, stdout]).toEqual([2, '']);
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/\n\s+at /);
  });

  test('that names the flag for an ambiguous file', () => {
    const { write } = scratchFolder();
    const square = normalRows(new Array(120).fill(0), 120)
      .map((row) => row[2].join(' '))
      .join('\n');
    const args = [write('null.txt', `${square}\n`), '--observed', write('observed.txt', '1.5\n'.repeat(120))];
    expect(run(...args)).toMatchObject({ status: 2, stderr: expect.stringContaining('--layout columns') });
    expect(run(...args, '--layout', 'columns').status).toBe(0);
  });
});
