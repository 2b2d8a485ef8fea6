import { afterAll, beforeAll, expect, test } from 'vitest';
import { genesCsv } from '../unit/overview/study';
import { normalRows } from '../unit/study/support';
import { launchVsCode, type VsCode } from './support/vscode';

let code: VsCode;
const ROWS = normalRows([4.2, 0.3, -1.1], 400);
const byColumns = (names: string[]) =>
  `${[names, ...ROWS[0][2].map((_, at) => ROWS.map((row) => row[2][at]))].join('\n')}\n`;
const summary = async () => (await code.lenses()).find((title) => title.startsWith('PermLens'));
const study = (name: string) => JSON.parse(code.workspace.read(`${name}.permlens.json`));

beforeAll(async () => {
  code = await launchVsCode({
    open: 'genes.csv',
    theme: 'light',
    viewport: { width: 1280, height: 720 },
    copy: [
      'test/fixtures/cases/p-tables/chemistry.csv',
      'test/fixtures/cases/no-null/null_accuracy.csv',
      'examples/imaging.npz',
    ],
    files: {
      'genes.csv': `gene,observed\n${ROWS.map(([id, observed]) => `${id},${observed}`).join('\n')}\n`,
      'other-names.csv': byColumns(['a', 'b', 'c']),
      'same-names.csv': byColumns(['t1', 't2', 't3']),
      'short.csv': 'x,y\n1,2\n3,4\n5,6\n7,8\n',
    },
  });
});
afterAll(() => code?.close());

test('an attach that is refused or given up leaves nothing, and an answer goes with its companion', async () => {
  const attach = async (name: string) => {
    await code.runCommand('PermLens: Attach Permutation Statistics');
    await code.quickInput.pick(name);
  };
  await attach('short.csv');
  await expect.poll(() => code.notifications()).toContainEqual(expect.stringContaining('Not attached'));
  await attach('other-names.csv');
  await expect.poll(() => code.quickInput.items()).toContainEqual(expect.stringContaining('None of these'));
  await code.screenshot('reading-question');
  await code.quickInput.pick('None of these');
  await expect.poll(summary).toContain('Attach permutation statistics');
  expect(code.workspace.exists('genes.csv.permlens.json')).toBe(false);

  await attach('other-names.csv');
  await code.quickInput.pick('By position');
  await expect
    .poll(() => code.workspace.exists('genes.csv.permlens.json') && study('genes.csv').settings)
    .toEqual({ match: 'position' });
  await expect.poll(summary).toContain('B = 400');
  await attach('same-names.csv');
  await code.quickInput.pick('Replace it');
  await expect.poll(() => study('genes.csv')).toEqual({ formatVersion: 1, companion: { null: 'same-names.csv' } });
});

test('a lone null takes a typed value', async () => {
  await code.openFile('null_accuracy.csv');
  await code.runCommand('PermLens: Analyse This File');
  await code.quickInput.pick('Type the observed values');
  await expect.poll(() => code.quickInput.message()).toContain('The observed value');
  await code.quickInput.enter('0.7');
  await expect.poll(summary).toContain('1 test · B = 200');
});

test('a phosphorus column gets nothing until the user says that it holds p-values', async () => {
  await code.openFile('chemistry.csv');
  await code.runCommand('PermLens: Analyse This File');
  await expect.poll(() => code.quickInput.items()).toContainEqual(expect.stringContaining('from a permutation test'));
  await expect.poll(async () => [await code.lenses(), await code.squiggles()]).toEqual([[], 0]);
  await code.quickInput.pick('from a permutation test');
  await expect.poll(summary).toContain('1 zero p-value');
  expect(code.errors).toEqual([expect.stringContaining('Not attached')]);
});

test('a binary result file is offered once', async () => {
  await code.runCommand('Notifications: Clear All Notifications');
  await code.openFile('imaging.npz');
  await expect.poll(() => code.notifications()).toContain('imaging.npz holds test results.');
  await code.clickNotificationButton('Open in PermLens');
  await code.editorView.locator('.rows .id').first().waitFor();
  await code.page.locator('.part.statusbar').focus();
  await code.runCommand('View: Close All Editors');
  await code.openFile('imaging.npz');
});

test('Result Files tells namesakes apart, counts decisions, and leads back from ignoring', async () => {
  const row = (text: string) => code.page.locator('.part.sidebar .monaco-list-row', { hasText: text });
  const badge = async () => Number(await code.page.locator('.activitybar .badge[aria-label^=PermLens]').innerText());
  code.workspace.write('run1/stats.csv', genesCsv([30, 0.1, 0.2]));
  code.workspace.write('run2/stats.csv', genesCsv([30, -30, 0.2]));
  await code.openSideBar();
  await code.page.locator('.pane-header', { hasText: 'Test' }).first().click();
  await expect.poll(() => row('run1/stats.csv').innerText()).toContain('1 of 3 significant');
  await expect.poll(() => row('run2/stats.csv').innerText()).toContain('2 of 3 significant');
  await row('run1/stats.csv').locator('.codicon-warning').waitFor();
  const decisions = () => code.page.locator('.part.sidebar .monaco-list-row .codicon-warning').count();
  await expect.poll(async () => (await badge()) - (await decisions())).toBe(0);
  // By now a second offer for the binary file would have come.
  expect(await code.notifications()).not.toContainEqual(expect.stringContaining('holds test results'));

  const marks = () => code.page.locator('.glyph-margin-widgets .cgmr').count();
  await row('run2/stats.csv').click();
  await expect.poll(marks).toBe(2);
  await code.screenshot('reading-files');
  await row('run2/stats.csv').click({ button: 'right' });
  await code.page.getByRole('menuitem', { name: 'Ignore This Folder' }).click({ delay: 300 });
  await expect
    .poll(async () => [await row('stats.csv').count(), await marks(), await code.lenses()])
    .toEqual([1, 0, []]);
  await expect.poll(async () => (await badge()) - (await decisions())).toBe(0);
  await row('1 ignored').click();
  await code.quickInput.pick('run2');
  await expect.poll(async () => [await row('stats.csv').count(), await marks()]).toEqual([2, 2]);
});
