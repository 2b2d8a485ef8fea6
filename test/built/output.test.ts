import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { folderWith, nullCsv, observedCsv, ROWS } from '../unit/studies/support';

const run = (...args: string[]) => spawnSync(process.execPath, ['dist/cli.js', ...args], { encoding: 'utf8' });
const EXAMPLE = 'examples/gene-expression.csv';
const REPORT = ['reportP', 'reportIsBound', 'reportPAdjusted', 'reportSentence'];
const attached = (name: string, more = {}) => ({ formatVersion: 1, companion: { null: name }, ...more });

describe('what to report', () => {
  test('is the bound far beyond the permutations, and else p', () => {
    const [plain, bounded] = [[], ['--bounds']].map(
      (flags) => JSON.parse(run('analyze', EXAMPLE, '--format', 'json', ...flags).stdout).tests,
    );
    expect(bounded[0]).toMatchObject({
      reportP: bounded[0].pUpper,
      reportIsBound: true,

      reportSentence: expect.stringMatching(/^p ≤ 2e-7 \(95% upper bound; estimate/),
    });
    // It is the smallest of the 24, so BH multiplies it by 24 at most.
    expect(bounded[0].reportPAdjusted / bounded[0].reportP).toBeCloseTo(24, 6);
    expect(plain[5]).toMatchObject({ reportP: plain[5].p, reportIsBound: false, reportPAdjusted: plain[5].pAdjusted });
    // Without --bounds, JSON offers nothing in the bound's place, and a table still has it.
    expect(REPORT.map((key) => plain[0][key])).toEqual([null, null, null, null]);
    expect(run('analyze', EXAMPLE, '--format', 'tsv').stdout).toContain(bounded[0].reportSentence);
  });

  test('is all that --columns brief adds, with the grade, under names that stay when an export is read again', () => {
    const at = folderWith({});
    const { stderr, stdout } = run('analyze', EXAMPLE, '--columns', 'brief', '--out', at('brief.csv'));
    const own = ['gene', 'log2_fold_change', 'observed', 'p_value'];
    const [header, first] = fs.readFileSync(at('brief.csv'), 'utf8').split('\n');
    expect(header.split(',')).toEqual([...own, ...REPORT, 'grade']);
    expect(first).toMatch(/^TMBR4,.*,TRUE,.*"p ≤ 2e-7 .*",resolved$/);
    expect([stdout, stderr]).toEqual([
      '',
      expect.stringMatching(/^gene-expression.csv: CSV, null from .* two-sided.*\n.*\n8 of 24 tests/),
    ]);
    const again = run(
      'analyze',
      at('brief.csv'),
      '--null',
      'examples/gene-expression.null.csv',
      '--p-column',
      'p_value',
      '--columns',
      'brief',
    );
    expect(again.stdout.split('\n')[0].split(',')).toEqual([
      ...own,
      ...REPORT.map((name) => `earlier_${name}`),
      'grade',
      ...REPORT,
      'permlens_grade',
    ]);
  });

  test('names the tests of a file that has no columns of its own', () => {
    const at = folderWith({ 'null.csv': nullCsv(ROWS.slice(0, 1)) });
    expect(run('analyze', at('null.csv'), '--observed-value', '3.1', '--columns', 'brief').stdout.split('\n')[0]).toBe(
      ['id', ...REPORT, 'grade'].join(),
    );
  });

  test('comes with a methods text that says how the bound was made', () => {
    expect(run('analyze', EXAMPLE, '--format', 'methods').stdout).toMatch(
      /exact binomial bounds.*For 4 tests .* its bound is reported instead[^]*arXiv/,
    );
  });
});

describe('--out', () => {
  function expectKept(input: string, ...args: string[]) {
    const before = fs.readFileSync(input, 'utf8');
    const { status, stderr } = run(...args, '--out', input);
    expect([status, stderr, fs.readFileSync(input, 'utf8')]).toEqual([
      2,
      expect.stringContaining('would overwrite the input'),
      before,
    ]);
  }

  test('spares the null of another file in the family, and raw data that are not in use', () => {
    const at = folderWith({
      'a.csv': observedCsv(),
      'b.csv': observedCsv(),
      'a.null.csv': nullCsv(),
      'b.null.csv': nullCsv(),
      'data.csv': 'feature,s1\n',
      'a.csv.permlens.json': attached('a.null.csv'),
      'b.csv.permlens.json': attached('b.null.csv', { rawData: { data: 'data.csv', labels: 'samples.csv' } }),
      'all.permlens-family.json': { formatVersion: 1, files: ['a.csv', 'b.csv'] },
    });
    for (const input of ['b.null.csv', 'data.csv']) expectKept(at(input), 'analyze', at('a.csv'));
  });

  test("spares a shard's null, and a batch that is still being written", () => {
    const at = folderWith({
      'a.csv': observedCsv(),
      'perm_1.csv': nullCsv(ROWS, 0, 300),
      'perm_2.csv': nullCsv(ROWS, 300).slice(0, -15),
      'a.csv.permlens.json': attached('perm_*.csv'),
    });
    expectKept(at('perm_2.csv'), 'analyze', at('a.csv'));
    expect(run('analyze', at('a.csv'), '--shard', '1/1', '--out', at('only.shard')).status).toBe(0);
    for (const input of ['perm_1.csv', 'perm_2.csv']) expectKept(at(input), 'merge', at('only.shard'));
  });

  test.each([
    ['out.xlsx', 'writes no .xlsx files'],
    ['missing/out.csv', 'no such file or folder'],
    ['.', 'it is a folder'],
  ])('refuses %s before it reads anything', (name, cause) => {
    const at = folderWith({ 'empty.csv': '' });
    for (const command of ['analyze', 'merge']) {
      const { status, stderr } = run(command, at('empty.csv'), '--out', at(name));
      expect([status, stderr]).toEqual([2, expect.stringContaining(cause)]);
    }
    expect(fs.readdirSync(at('.'))).toEqual(['empty.csv']);
  });
});
