import { afterAll, beforeAll, expect, test } from 'vitest';
import { rankSumCase } from '../../scripts/computed/cases';
import { dataText, mannWhitney, meanDifference, normalData, studyFiles, twoGroups } from '../unit/computed/support';
import { launchVsCode, type VsCode } from './support/vscode';

const LABELS = twoGroups(24, 24);
const ROWS = normalData(LABELS, [1.9, 0.8, 0, 0.1, 0, -0.2]);
const STUDY = studyFiles({
  labels: LABELS,
  rows: ROWS,
  statistic: (x, labels) => mannWhitney(x, labels) - 288,
  permutations: 1000,
});

let code: VsCode;
const firstLens = async () => (await code.lenses()).find((title) => /^p [=≈≤]/.test(title));
const panelText = () => code.panel.locator('body').innerText();
const studyOf = (file: string) => JSON.parse(code.workspace.read(`${file}.permlens.json`));

beforeAll(async () => {
  // So strict a level that the strongest test is significant only as estimated.
  const settings = { sampleSize: 24, alpha: 1e-3, method: 'calibrated' };
  code = await launchVsCode({
    open: 'results.csv',
    examples: true,
    files: { ...STUDY, 'results.csv.permlens.json': JSON.stringify({ formatVersion: 1, settings }) },
  });
});
afterAll(() => code?.close());

test('a fragile test gets its computed p, which follows the data and survives a reload', async () => {
  await expect.poll(firstLens).toContain('fragile');
  await code.clickLens('Compute from raw data');
  await code.quickInput.pick(/^data\.csv/);
  await expect.poll(() => code.quickInput.items()).toContainEqual(expect.stringMatching(/^samples\.csv/));
  await code.quickInput.pick(/^samples\.csv/);
  await expect
    .poll(() => studyOf('results.csv').rawData)
    .toEqual({ data: 'data.csv', labels: 'samples.csv', tests: ['g1'] });
  await expect.poll(firstLens).toMatch(/^p = \d\.\de-\d+ · computed from the data(, exact)? · BH /);
  const lens = await firstLens();
  const truth = rankSumCase([ROWS[0].slice(0, 24), ROWS[0].slice(24)]).p;
  expect(Math.abs(Math.log10(Number(lens.split(' ')[2]) / truth))).toBeLessThan(0.3);

  await code.reload();
  await expect.poll(firstLens).toBe(lens);
  code.workspace.write('data.csv', dataText(ROWS.with(0, new Array(48).fill(1))));
  await expect.poll(firstLens).toContain('not computed');
  code.workspace.write('data.csv', STUDY['data.csv']);
  await expect.poll(firstLens).toBe(lens);
});

test('the first example takes one click, and its plot shows the computed curve', async () => {
  await code.openFile('gene-expression.csv');
  await expect.poll(firstLens).toContain('tail fit');
  await code.clickLens('Compute from raw data');
  await expect.poll(firstLens).toContain('computed from the data');
  await code.clickLens('computed from the data');
  await expect.poll(panelText).toMatch(/95% interval \S+ to \S+; computed from the raw data[^]*Computed/);
  await code.panel.getByText('How was p found?').click();
  await expect.poll(panelText).toMatch(/The tail fit gave .* times too small/);
  await code.screenshot('computed-dark');
  await code.setTheme('light');
  await code.clickLens('Compute all from raw data');
  await expect
    .poll(async () => (await code.lenses()).filter((title) => title.includes('computed from')).length)
    .toBe(9);
  await expect.poll(async () => (await code.lenses()).join()).not.toContain('Cancel');
  await code.screenshot('computed-light');
  await code.runCommand('PermLens: Detach the Raw Data');
  await expect.poll(firstLens).toContain('tail fit');
});

test('a table of p-values is asked for its statistic', async () => {
  await code.openFile('p-values.csv');
  await expect.poll(firstLens).toContain('bound only');
  await code.clickLens('Compute all from raw data');
  await code.quickInput.pick(/^data\.csv/);
  await code.quickInput.pick(/^samples\.csv/);
  await code.quickInput.pick('Wilcoxon rank sum');
  await expect.poll(firstLens).toMatch(/^p = .* · computed from the data/);
  await expect.poll(() => studyOf('p-values.csv').settings).toEqual({ method: 'computed', testStatistic: 'rank-sum' });
});

test('a file that was permuted within blocks is asked for them, and nothing is saved without', async () => {
  const blocks = LABELS.map((_, at) => at % 3);
  const rows = ROWS.map((row) => row.map((value, at) => value + 2 * blocks[at]));
  const files = studyFiles({ labels: LABELS, rows, blocks, statistic: meanDifference, columns: { batch: blocks } });
  for (const [name, text] of Object.entries(files)) code.workspace.write(`blocked-${name}`, text);
  await code.openFile('blocked-results.csv');
  await expect.poll(firstLens).toContain('tail fit');
  const answer = async (column: string) => {
    await code.runCommand('PermLens: Compute All Tests from Raw Data');
    await code.quickInput.pick('blocked-data.csv');
    await code.quickInput.pick('blocked-samples.csv');
    await code.quickInput.pick(column);
  };
  await answer('None of these');
  await expect.poll(() => code.notifications()).toContainEqual(expect.stringContaining('Not computed'));
  expect(code.workspace.exists('blocked-results.csv.permlens.json')).toBe(false);
  await answer('batch');
  await expect.poll(firstLens).toContain('computed from the data');
  expect(code.errors.filter((error) => !error.startsWith('Not computed'))).toEqual([]);
});
