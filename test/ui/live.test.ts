import { afterAll, beforeAll, expect, test } from 'vitest';
import { slowStudyFiles } from '../unit/computed/slow-study';
import { normalData, studyFiles, twoGroups, welch } from '../unit/computed/support';
import { launchVsCode, type VsCode } from './support/vscode';

const LABELS = twoGroups(8, 7);
const EFFECTS = [5, 4, -4, 6, 5, 7, 0.3, 0.2, 0.4, 0.1, 0.5, 0.3, 0.2, 0.4];
const QUICK = studyFiles({ labels: LABELS, rows: normalData(LABELS, EFFECTS), statistic: welch });
const prefixed = (prefix: string, files: Record<string, string>) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [prefix + name, text]));
const studyFile = (prefix: string, settings: object) =>
  JSON.stringify({
    formatVersion: 1,
    settings,
    rawData: { data: `${prefix}data.csv`, labels: `${prefix}samples.csv` },
  });

let code: VsCode;
const lensesLike = async (pattern: RegExp) => (await code.lenses()).filter((title) => pattern.test(title));
const panelText = () => code.panel.locator('body').innerText();
const overviewText = () => code.editorView.locator('body').innerText();
const studyOf = (file: string) => JSON.parse(code.workspace.read(`${file}.permlens.json`));
const COMPUTED = /^p = .* computed from the data/;

beforeAll(async () => {
  code = await launchVsCode({
    open: 'p-values.csv',
    files: {
      ...QUICK,
      'p-values.csv.permlens.json': studyFile('', { testStatistic: 'welch' }),
      ...prefixed('slow-', slowStudyFiles(2000)),
      'slow-results.csv.permlens.json': studyFile('slow-', { standardError: 0.01, sampleSize: 14 }),
    },
  });
});
afterAll(() => code?.close());

test('five quick clicks on a table’s zeros are all computed, and the table gets its calls', async () => {
  await expect.poll(() => lensesLike(/^Compute from raw data/)).toHaveLength(6);
  await expect
    .poll(() => lensesLike(/^(Compute all|Attach)/))
    .toEqual([expect.stringMatching(/^Compute all/), expect.anything()]);
  await code.screenshot('offer-dark');
  // All in one moment, before any lens can be withdrawn.
  await code.page
    .locator('.codelens-decoration > a:visible', { hasText: 'Compute from raw data' })
    .evaluateAll((links) => {
      for (const link of links.slice(0, 5)) {
        const { x, y } = link.getBoundingClientRect();
        const event = { bubbles: true, clientX: x + 5, clientY: y + 5, pointerType: 'mouse', detail: 1 };
        link.dispatchEvent(new PointerEvent('pointerdown', event));
        link.dispatchEvent(new MouseEvent('mousedown', event));
        link.dispatchEvent(new PointerEvent('pointerup', event));
        link.dispatchEvent(new MouseEvent('mouseup', event));
      }
    });
  await expect.poll(() => studyOf('p-values.csv').rawData.tests).toHaveLength(5);
  await expect.poll(() => lensesLike(COMPUTED)).toHaveLength(5);
  await code.clickLens('Compute all from raw data');
  await expect.poll(async () => (await lensesLike(/computed from the data.* BH/)).length).toBeGreaterThan(5);
  await expect.poll(() => lensesLike(/^(Compute|Attach)|bound only/)).toEqual([]);
  await code.screenshot('table-dark');
  await expect.poll(() => code.statusBar()).toContainEqual(expect.stringMatching(/\d of 14 significant/));
});

test('the test that was found is named, and can be changed from there', async () => {
  await code.clickLens(/^Test: .*Welch/);
  await expect.poll(() => code.quickInput.items()).toContainEqual(expect.stringMatching(/block/i));
  await code.page.keyboard.press('Escape');
});

test('a reloaded window computes nothing again', async () => {
  const runs = () => code.log().match(/p-values\.csv: 14 tests, .*/g);
  const before = runs();
  await code.reload();
  await expect.poll(() => runs().length).toBeGreaterThan(before.length);
  expect(before).toContainEqual(expect.stringMatching(/ [1-9] computed anew/));
  expect(runs().filter((line) => !before.includes(line))).toContainEqual(expect.stringContaining(' 0 computed anew'));
  await expect.poll(() => lensesLike(COMPUTED)).not.toEqual([]);
});

test('fits stay on show while computing, and Cancel keeps what is done', async () => {
  await code.openFile('slow-results.csv');
  await code.clickLens(/^p [=≈≤].*/);
  await expect.poll(panelText).toContain('Report this');
  await code.goToLine(3);
  await expect.poll(panelText).toMatch(/^g2\b/);
  await code.runCommand('PermLens: Compute All Tests from Raw Data');
  await expect.poll(() => lensesLike(COMPUTED)).not.toEqual([]);
  await expect.poll(() => lensesLike(/^to be computed · for now p /)).not.toEqual([]);
  await expect.poll(panelText).toMatch(/^g2\b/);
  await code.screenshot('computing-dark');

  await code.runCommand('PermLens: Cancel the Analysis');
  await expect.poll(() => lensesLike(/^Stopped with [\d,]+ tests left to compute: Go on$/)).toHaveLength(1);
  await expect.poll(() => lensesLike(COMPUTED)).not.toEqual([]);
  await code.clickLens('to be computed');
  await expect.poll(panelText).toMatch(/Nothing to report[^]*still to be computed[^]*Go on/);
  await code.runCommand('PermLens: Copy Methods Text');
  await expect.poll(() => code.notifications()).toContainEqual(expect.stringContaining('not final'));
  await code.setTheme('light');
  await code.screenshot('stopped-light');

  await code.clickLens('Overview');
  await expect.poll(overviewText).toMatch(/Stopped with[^]*Computed from the raw data as/);
  await code.screenshot('stopped-overview-light');
  await code.editorView.getByText('Go on').click();
  await expect.poll(overviewText).toMatch(/Computing from the raw data[^]*\ncomputed/);
  await code.runCommand('PermLens: Detach the Raw Data');
  await expect.poll(overviewText).toContain('significant at');
  expect(code.errors).toEqual([]);
});
