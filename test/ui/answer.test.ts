import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { createRandom } from '../../src/engine/random';
import { type Row, toCsv } from '../unit/study/support';
import { expectAccessible } from './support/accessibility';
import { launchVsCode, type VsCode } from './support/vscode';

const FILE = 'gene-expression.csv';
const SENTENCE = /^p ≤ \de-\d \(95% upper bound; estimate \de-\d+; generalized Pareto tail fit, 1,000 permutations\)$/;

let code: VsCode;
const find = (selector: string) => code.panel.locator(`main:not(.outdated) ${selector}`);
const textOf = (selector: string) => async () => (await find(selector).allInnerTexts()).join('\n');
const warnings = async () => {
  const label = await code.page.locator('#status\\.problems').getAttribute('aria-label');
  return Number(/Warnings: (\d+)/.exec(label)?.[1] ?? 0);
};
const isSettled = async () => {
  const lenses = (await code.lenses()).join();
  return lenses.includes('Overview') && !/Cancel|Turn off/.test(lenses);
};

async function openAlone(name: string) {
  await code.page.locator('.part.statusbar').focus();
  await code.runCommand('View: Close All Editors');
  await expect.poll(warnings).toBe(0);
  await code.openFile(name);
}

function tiedRows(): Row[] {
  const { normal } = createRandom(5);
  const counts = () => Array.from({ length: 999 }, () => Math.round(2 * normal()));
  return [11, 10, 9, 1, 0].map((observed, at) => [`snp${at}`, observed, counts()]);
}

beforeAll(async () => {
  const viewport = { width: 1280, height: 720 };
  code = await launchVsCode({ examples: true, files: { 'tied.csv': toCsv(tiedRows()) }, open: FILE, viewport });
});
afterEach(async ({ task }) => {
  if (task.result?.state === 'fail') await code.screenshot(`answer-failure-${task.id}`);
});
afterAll(() => code?.close());

test('the panel, its button, the hover, the quick fix and the command give one sentence', async () => {
  await expect.poll(isSettled).toBe(true);
  await code.clickLens(/^p ≤/);
  await expect.poll(textOf('.sentence')).toMatch(SENTENCE);
  const sentence = await textOf('.sentence')();
  const expectCopied = async () => {
    await expect.poll(() => code.clipboard()).toBe(sentence);
    await code.page.evaluate(() => navigator.clipboard.writeText(''));
  };
  expect(sentence.startsWith(`${await textOf('.title .p')()} (`)).toBe(true);
  expect(await find('vscode-button:visible').allInnerTexts()).toEqual(['Compute from raw data…']);

  await find('.copy').press('Enter');
  await expectCopied();
  await code.goToLine(2, 21);
  await code.runCommand("PermLens: Copy This Test's P-value");
  await expectCopied();
  await code.runCommand('Quick Fix');
  await code.page.locator('.action-widget').getByText('Copy the sentence to report').waitFor();
  await code.page.keyboard.press('Enter');
  await expectCopied();
  await code.hover(2, 21);
  await expect.poll(() => code.page.locator('.monaco-hover:visible').first().innerText()).toContain('Report this');
  expect((await code.page.locator('.monaco-hover:visible').first().innerText()).replace(/\s+/g, ' ')).toContain(
    sentence,
  );
  await code.screenshot('answer-hover');
  await code.page.keyboard.press('Escape');
});

test('the tail plot is whole, the header stays, and each section gives its answer unopened', async () => {
  const overflow = () => find('#tail').evaluate((plot) => plot.getBoundingClientRect().bottom - innerHeight);
  await expect.poll(overflow).toBeLessThanOrEqual(0);
  await expect
    .poll(textOf('.section:not([open]) > summary:visible'))
    .toMatch(
      /curve fit\? Well enough\nDoes the threshold matter\? (About [\d,]+×|By \d+ powers of ten)\nDoes the margin matter\? \w/,
    );
  await code.screenshot('answer-dark');

  await find('#settings').scrollIntoViewIfNeeded();
  const header = await find('.title').evaluate((title) => [scrollY > 100, title.getBoundingClientRect().top]);
  expect(header).toEqual([true, 0]);
});

test('the panel works by keyboard alone and passes axe-core, dark and light', async () => {
  await find('.copy').focus();
  const stops: string[] = [];
  while (!stops.at(-1)?.startsWith('Settings') && stops.length < 20) {
    await code.page.keyboard.press('Tab');
    stops.push(
      await find(':focus')
        .first()
        .evaluate((stop: HTMLElement) => stop.ariaLabel ?? stop.innerText),
    );
  }
  expect(stops.join('|')).toMatch(/^Compute from raw data…\|.*Threshold.*How was p found.*curve fit.*Settings/s);
  await code.page.keyboard.press('Enter');
  await code.panel.getByLabel('Estimator').waitFor();
  for (const id of ['numbers', 'fit', 'threshold', 'margin']) await find(`#${id} > summary`).press('Enter');
  await expect.poll(() => find('canvas').count()).toBeGreaterThanOrEqual(11);
  await expectAccessible(code.panel);
  await code.setTheme('light');
  await code.panel.locator('body.vscode-light').waitFor();
  await expectAccessible(code.panel);
  for (const id of ['numbers', 'fit', 'threshold', 'margin', 'settings']) await find(`#${id} > summary`).press('Enter');
  await code.panel.locator('html').evaluate(() => scrollTo(0, 0));
});

test('attaching a null asks once for the group sizes, and giving them leaves only the zeros as warnings', async () => {
  const table = code.workspace.read(FILE);
  const zeros = table.match(/,0$/gm).length;
  code.workspace.write('table.csv', table);
  await openAlone('table.csv');
  await expect.poll(warnings).toBe(zeros + 1);

  await code.clickLens('Attach permutation statistics');
  await code.quickInput.pick('gene-expression.null.csv');
  await expect.poll(() => code.notifications()).toContainEqual(expect.stringContaining('depend on the group sizes'));
  await expect.poll(isSettled).toBe(true);
  await expect.poll(warnings).toBe(zeros + 1);
  await code.clickLens(/^p ≤ \S+ · provisional/);
  await expect.poll(textOf('.sentence')).toContain('provisional: group sizes not set');
  expect(await find('#tail').evaluate((plot) => plot.getBoundingClientRect().bottom <= innerHeight)).toBe(true);
  await code.screenshot('answer-provisional');

  await code.runCommand('Notifications: Clear All Notifications');
  await openAlone('table.csv');
  await code.clickLens(/^p ≤ \S+ · provisional/);
  await find('.next').getByText('Set the group sizes…').click();
  await code.quickInput.type('30 vs 30');
  await expect.poll(() => code.quickInput.message()).toContain('2 groups, of 30 and 30');
  expect(await code.notifications()).toEqual([]);
  await code.quickInput.press('Enter');
  await expect.poll(textOf('.sentence')).toMatch(SENTENCE);
  await expect.poll(warnings).toBe(zeros);
});

test('tied nulls are one warning, which one click mends for the whole file', async () => {
  await openAlone('tied.csv');
  await code.clickLens(/^p = 0\.0010/);
  await expect.poll(warnings).toBe(1);
  await expect.poll(textOf('.next p')).toBe('These nulls have ties: use the calibrated method for this file.');
  await code.screenshot('answer-ties');
  await find('.next').getByRole('button').click();
  await expect
    .poll(async () => (await code.lenses()).filter((title) => /^p .* · calibrated/.test(title)).length)
    .toBe(3);
  await expect.poll(textOf('.sentence')).toMatch(/calibrated tail model, 999 permutations; provisional: group sizes/);
  // A small design could raise the refined p-values.
  await find('.next').getByText('Set the group sizes…').click();
  await code.quickInput.type('30 vs 30');
  await expect.poll(() => code.quickInput.message()).toContain('2 groups, of 30 and 30');
  await code.quickInput.press('Enter');
  await expect.poll(textOf('.sentence')).toMatch(/calibrated tail model, 999 permutations\)$/);
  await expect.poll(warnings).toBe(0);
  expect(code.errors).toEqual([]);
});
