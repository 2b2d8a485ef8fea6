import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { Command } from 'commander';
import { describe, expect, it } from 'vitest';
import { optionFlags, settingsFromFlags } from '../../../src/cli/flags';
import { commandLine } from '../../../src/present/export/command-line';
import { methodsText } from '../../../src/present/export/methods';
import { analyzeText, exported, genesCsv, P_VALUES_ONLY, REFIT_OF_GENE1 } from './study';

const STUDY = genesCsv([12, 0.1, -5, 3.2]);
const methods = async (...args: [object?, object?]) => methodsText(await analyzeText(STUDY, ...args));

describe('the methods text', () => {
  it('describes the default analysis and cites the method', async () => {
    const text = await methods({ sampleSize: 11 });
    for (const fact of [
      '4 tests',
      'two-sided',
      'B = 999',
      'Anderson–Darling',
      'Zhang 2007',
      'group size 11',
      'Benjamini–Hochberg',
      'arXiv:2602.22975',
    ]) {
      expect(text).toContain(fact);
    }
    expect(text).not.toMatch(/assumed|by hand|undefined|NaN/);
  });

  it('admits an assumed sample size', async () => {
    expect(await methods()).toMatch(/assumed to be 50.*group sizes were not given.*is provisional/);
  });

  it('names a re-fit with both p-values', async () => {
    expect(await methods({}, REFIT_OF_GENE1)).toMatch(
      /by hand: gene1 with threshold-rule fixed, exceedances 100 \(p = \S+, against \S+ before\)/,
    );
  });

  it.each([
    [{ preset: 'knijnenburg' }, /starting at 250 exceedances.*Maximum likelihood.*not constrained/i, /margin/],
    [{ method: 'gamma' }, /Gamma distribution/, /Pareto/],
    [{ method: 'empirical', adjust: 'holm' }, /Holm/i, /refined|Benjamini/],
    [{ exact: true, adjust: 'none' }, /full enumeration.*No adjustment/, /Pareto|b \+ 1/],
    [
      { alternative: 'less', center: 'median', margin: 'factor' },
      /lower tail.*median.*0\.1 times the statistic/,
      /SLLS/,
    ],
  ])('follows the settings %j', async (flags, present, absent) => {
    const text = await methods(flags);
    expect(text).toMatch(present);
    expect(text).not.toMatch(absent);
  });

  it('claims no refinement for a table of p-values', async () => {
    const text = methodsText(await analyzeText(P_VALUES_ONLY));
    expect(text).toContain('only an upper bound');
    expect(text).not.toMatch(/Pareto|Peschel/);
  });
});

describe('the command line', () => {
  it('parses back to the same results', async () => {
    const analysis = await analyzeText(
      STUDY,
      { center: -0.25, includeObserved: true, exact: false, bounds: true },
      { settings: { estimator: 'zse' } },
    );
    const [, , file, ...words] = commandLine(analysis.study, 'posix', path.dirname(analysis.study.path)).split(' ');
    const program = optionFlags().reduce((command, option) => command.addOption(option), new Command().exitOverride());
    const again = await analyzeText(STUDY, settingsFromFlags(program.parse(words, { from: 'user' }).opts()));
    expect(file).toBe('results.csv');
    expect(exported(again, 'csv')).toBe(exported(analysis, 'csv'));
  });

  it.skipIf(process.platform === 'win32')('passes odd file names through a shell unchanged', async () => {
    const { study } = await analyzeText(STUDY);
    const [file, companion] = ["/data/it's $HOME *.csv", '/data/-a b;"c".npy'];
    const line = commandLine(
      { ...study, rerun: { ...study.rerun, files: [file], companion: { role: 'null', path: companion } } },
      'posix',
      '/data',
    );
    const words = execFileSync('sh', ['-c', `printf '%s\\n' ${line}`], { encoding: 'utf8' })
      .trimEnd()
      .split('\n');
    expect(words).toEqual(['permlens', 'analyze', "it's $HOME *.csv", '--null', './-a b;"c".npy']);
  });

  it('doubles quotes for PowerShell', async () => {
    const { study } = await analyzeText(STUDY);
    expect(commandLine({ ...study, rerun: { ...study.rerun, files: ["C:\\it's.csv"] } }, 'powershell')).toBe(
      "permlens analyze 'C:\\it''s.csv'",
    );
  });
});
