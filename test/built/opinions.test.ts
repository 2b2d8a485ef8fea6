import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { normalRows, resultFile, scratchFolder } from '../unit/study/support';

const run = (...args: string[]) => spawnSync(process.execPath, ['dist/cli.js', ...args], { encoding: 'utf8' });
const json = (...args: string[]) => JSON.parse(run(...args, '--format', 'json').stdout);

test('opinions honours the study file and the flags, as analyze does', () => {
  const file = resultFile(normalRows([1, 6]), { settings: { sampleSize: 12, estimator: 'zse' } });
  const flags = ['--alternative', 'greater'];
  const { p, log10PUpper } = json('analyze', file, ...flags, '--bounds').tests[1];
  const found = json('opinions', file, '--test', 't2', ...flags);
  expect([found.p, Math.log10(found.pUpper)]).toEqual([p, expect.closeTo(log10PUpper, 9)]);
  expect(found.opinions.filter(({ inUse }) => inUse)).toMatchObject([{ name: 'zse', group: 'main' }]);
  const neural = found.opinions.find(({ name }) => name === 'neural');
  expect(neural).toMatchObject({ applies: false, p: null, detail: expect.stringContaining('not look heavy') });
});

test('opinions reads a null from another file, and prints a table with the warnings', () => {
  const { write } = scratchFolder();
  const [[, , permuted]] = normalRows([0]);
  const [observed, nulls] = [
    write('observed.csv', 'test,observed\ngene,7\n'),
    write('null.csv', `gene\n${permuted.join('\n')}\n`),
  ];
  const { status, stdout } = run('opinions', observed, '--null', nulls, '--test', 'gene');
  expect(status).toBe(0);
  expect(stdout).toMatch(
    /^gene: .*upper bound.*\nDo other methods agree\? [^]*\n {2}Calibrated +\de-\d[^]*\nwarning: /,
  );
});

test('an unknown test is an error that names others', () => {
  const { status, stderr } = run('opinions', resultFile(normalRows([1, 6])), '--test', 'T2');
  expect([status, stderr]).toEqual([2, 'permlens: results.csv: there is no test "T2". Similar names: "t2".\n']);
});
