import { afterAll, beforeAll, expect, test } from 'vitest';
import { normalRows, type Row, toCsv } from '../unit/study/support';
import { launchVsCode, type VsCode } from './support/vscode';

let code: VsCode;
const lenses = async () => (await code.lenses()).join(' | ');
const studyFile = (settings: object, more = {}) => JSON.stringify({ formatVersion: 1, settings, ...more });

/** No curve fits these ties, so the first test stays at 1/501, which Bonferroni over 30 tests does not pass. */
const TIED = normalRows([24, ...Array.from({ length: 29 }, (_, at) => (at % 11) - 5)]).map(
  ([id, observed, values]): Row => [id, observed, values.map((z) => Math.round(4 * z))],
);

beforeAll(async () => {
  code = await launchVsCode({
    copy: ['examples/gene-expression.csv', 'examples/gene-expression.null.csv'],
    files: {
      'tied.csv': toCsv(TIED),
      'tied.csv.permlens.json': studyFile({ adjust: 'bonferroni', groupSizes: '40,40' }),
      'gene-expression.csv.permlens.json': studyFile(
        { alternative: 'greater', groupSizes: '30,30' },
        { companion: { null: 'gene-expression.null.csv' } },
      ),
    },
    open: 'tied.csv',
    viewport: { width: 1280, height: 720 },
  });
});
afterAll(() => code?.close());

test('where auto would change a call, one click switches to it', async () => {
  await expect.poll(lenses).toContain('Auto would change 1 call');
  await expect.poll(() => code.statusBar()).toContainEqual(expect.stringContaining('0 of 30 significant'));
  await code.screenshot('auto-offered');
  await code.clickLens('Auto would change');
  await expect.poll(() => code.statusBar()).toContainEqual(expect.stringContaining('1 of 30 significant'));
  await expect.poll(lenses).toMatch(/^(?!.*Auto would change).* · (calibrated|pooled)/);
});

test('the first export on offer is the table to report', async () => {
  await code.runCommand('PermLens: Export Results');
  await code.quickInput.widget.getByText('Table to report').waitFor();
  await code.screenshot('export-choices');
  await code.quickInput.press('Enter');
  await code.quickInput.choosePath(code.workspace.path('brief.csv'));
  await expect.poll(() => code.notifications()).toContainEqual(expect.stringContaining('Saved brief.csv'));
  const [header] = code.workspace.read('brief.csv').split('\n');
  expect(header).toBe('test,observed,reportP,reportIsBound,reportPAdjusted,reportSentence,grade');
});

test('an alternative chosen on purpose can be kept, and is then no longer provisional', async () => {
  await code.openFile('gene-expression.csv');
  await code.clickLens(/^p ≤ \S+ · provisional/);
  const keep = code.panel.getByRole('button', { name: 'Keep my choice' });
  await keep.waitFor();
  await code.screenshot('keep-my-choice');
  await keep.click();
  await expect.poll(lenses).toMatch(/p ≤ \S+ · BH/);
  await expect.poll(lenses).not.toContain('provisional');
  expect(code.errors).toEqual([]);
});
