import fs from 'node:fs';
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import { launchVsCode, type VsCode } from './support/vscode';

const STUDY_FILE = 'gene-expression.csv.permlens.json';
const MARKUP = '<img src=x onerror=alert(1)>[x](command:permlens.showLog)';

function namedTest(id: string) {
  const permuted = Array.from({ length: 200 }, (_, i) => -Math.log((i + 0.5) / 200));
  return JSON.stringify({ tests: [{ id, observed: 9, permuted }] });
}

describe('the side panel', () => {
  let code: VsCode;
  const find = (selector: string) => code.panel.locator(selector);
  const textOf = (selector: string) => async () => (await find(selector).allInnerTexts()).join('\n');
  const fact = (label: string) => textOf(`#numbers tr:has(th:text-is("${label}")) td`);
  const click = (name: string) => code.panel.getByRole('button', { name, exact: true }).first().click();
  const toggle = (id: string) => find(`#${id} > summary`).click();
  const handle = () => code.panel.getByRole('slider', { name: 'Threshold' });
  const isRefitted = () => find('main:not(.outdated) .sentence:has-text("re-fitted by hand")').count();

  async function dragHandle(pixels: number) {
    await handle().hover();
    const box = (await handle().boundingBox())!;
    await code.page.mouse.down();
    await code.page.mouse.move(box.x + box.width / 2 + pixels, box.y + box.height / 2, { steps: 6 });
    await code.page.mouse.up();
  }

  beforeAll(async () => {
    code = await launchVsCode({
      examples: true,
      files: { 'named.json': namedTest(MARKUP) },
      open: 'gene-expression.csv',
      viewport: { width: 1200, height: 1000 },
    });
    await code.clickLens(/^p [=≤]/);
    await code.setSideBarWidth(280);
  });
  afterEach(async ({ task }) => {
    if (task.result?.state === 'fail') await code.screenshot('panel-failure');
    expect(code.errors).toEqual([]);
  });
  afterAll(() => code?.close());

  it('opens with two described plots and the numbers, in 280 pixels', async () => {
    await expect.poll(textOf('h1')).toBe('TMBR4');
    await toggle('numbers');
    expect(
      await code.panel
        .getByRole('img', { name: /Tail of the null.*Constrained fit, ends at.*Ordinary fit, ends at/ })
        .count(),
    ).toBe(1);
    expect(await find('canvas').count()).toBe(2);
    await expect.poll(() => find('html').evaluate((root) => root.scrollWidth - root.clientWidth)).toBe(0);
    await code.screenshot('panel-dark');
  });

  it('follows the cursor', async () => {
    await code.goToLine(13);
    await expect.poll(textOf('main')).toMatch(/LMTR2[^]*counting is precise enough/);
    expect(await handle().count()).toBe(0);
    await code.goToLine(7);
    await expect.poll(textOf('h1')).toBe('HVRN1');
  });

  it('changes p while the threshold is dragged, and Escape drops it', async () => {
    const [saved, exceedances] = [await textOf('.title .p')(), await fact('Values above it')()];
    await dragHandle(30);
    await expect.poll(async () => Number(await fact('Values above it')())).toBeLessThan(Number(exceedances) / 2);
    expect(await textOf('.tried-p')()).toMatch(/^p [=≈] \d/);
    expect(await textOf('.tried-p')()).not.toBe(saved);
    await code.screenshot('panel-drag');
    await code.page.keyboard.press('Escape');
    await expect.poll(fact('Values above it')).toBe(exceedances);
    expect(await find('.trial').isVisible()).toBe(false);
    expect(code.workspace.read(STUDY_FILE)).not.toContain('HVRN1');
  });

  it('moves the threshold by keyboard, keeps it while hidden, and saves on Apply what it showed', async () => {
    const saved = (await textOf('.title .p')()).slice(4);
    await handle().press('End');
    await handle().press('PageDown');
    await handle().press('ArrowLeft');
    await expect.poll(textOf('.trial')).toContain('21 values');
    await code.openSideBar('Explorer');
    await code.page.locator('.explorer-folders-view').waitFor();
    await code.openSideBar();
    await expect.poll(textOf('.trial')).toContain('21 values');
    const tried = await textOf('.tried-p')();
    await click('Apply');
    await expect.poll(isRefitted).toBe(1);
    expect(await textOf('.title .p')()).toBe(tried);
    expect(await textOf('.sentence')()).toContain(`default p ${saved}`);
    expect(await textOf('.concerns')()).toContain('Re-fitted: top 21 values.');
    expect(code.workspace.read(STUDY_FILE)).toMatch(/HVRN1[^]*"exceedances": 21/);
    await expect.poll(async () => (await code.lenses()).join('\n')).toContain(tried);
    await code.screenshot('panel-refitted');
    await click('Reset');
    await expect.poll(fact('Values above it')).not.toBe('21');
  });

  it('previews the threshold that the picker highlights', async () => {
    await code.runCommand('PermLens: Re-fit This Test');
    await code.quickInput.rows.filter({ hasText: 'Top ' }).first().waitFor();
    await code.quickInput.type('k=60');
    await expect.poll(textOf('.trial')).toContain('60 values');
    await code.quickInput.press('Escape');
    await expect.poll(() => find('.trial').isVisible()).toBe(false);
  });

  it('computes diagnostics when they are opened, and a click on a point tries its threshold', async () => {
    for (const id of ['fit', 'threshold', 'margin']) await toggle(id);
    await expect.poll(() => find('canvas').count()).toBe(11);
    const plot = code.panel.getByRole('img', { name: /^Shape/ });
    await plot.scrollIntoViewIfNeeded();
    const box = (await plot.boundingBox())!;
    for (let y = 10; y < box.height && !(await find('.trial').isVisible()); y += 10) {
      await code.page.mouse.click(box.x + box.width / 2, box.y + y, { delay: 120 });
    }
    await expect.poll(textOf('.trial')).toMatch(/\d+ values/);
    await click('Discard');
    for (const id of ['fit', 'threshold', 'margin']) await toggle(id);
  });

  it('changes the estimator, refuses an impossible one with its reason, and undoes', async () => {
    await toggle('settings');
    await code.panel.getByLabel('Estimator').selectOption('zse');
    await expect.poll(fact('Estimator')).toBe('Zhang–Stephens (zse)');
    await expect.poll(isRefitted).toBe(1);
    await expect.poll(() => find('#settings .outdated').count()).toBe(0);
    await code.panel.getByLabel('Estimator').selectOption('mom');
    await expect.poll(textOf('footer [role=alert]')).toContain('cannot keep its end point');
    await expect.poll(() => code.panel.getByLabel('Estimator').inputValue()).toBe('zse');
    await click('Undo last re-fit');
    await expect.poll(fact('Estimator')).toBe('likelihood moments (lme)');
    await toggle('settings');
  });

  it('keeps its sections open over a reload', async () => {
    await code.goToLine(2);
    await code.reload();
    await expect.poll(fact('Estimator')).toContain('lme');
  });

  it('saves a plot as a large PNG', async () => {
    await click('Save PNG');
    await code.quickInput.choosePath(code.workspace.path('tail.png'));
    await expect.poll(() => fs.readFileSync(code.workspace.path('tail.png')).readUInt32BE(16)).toBe(2400);
  });

  it.each(['light', 'high-contrast'] as const)('redraws its plots for the %s theme', async (theme) => {
    const drawing = () => find('#tail canvas').evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());
    const before = await drawing();
    await code.setTheme(theme);
    await expect.poll(async () => (await drawing()) === before).toBe(false);
    await find('h1').scrollIntoViewIfNeeded();
    await code.screenshot(`panel-${theme}`);
  });

  it('advises on a table of p-values, with code to copy', async () => {
    await code.openFile('p-values-only.tsv');
    await code.goToLine(2);
    await expect.poll(textOf('.verdict')).toMatch(/Report this[^]*p ≤ [^]*Compute from raw data/);
    await toggle('snippets');
    await find('.snippet button').first().click();
    await expect.poll(() => code.clipboard()).toBe(await find('.snippet pre').first().textContent());
    await code.screenshot('panel-p-values');
  });

  it('shows markup in a name as text', async () => {
    await code.openFile('named.json');
    await code.clickLens(/^p [=≤]/);
    await expect.poll(textOf('h1')).toBe(MARKUP);
    expect(await find('img, a').count()).toBe(0);
  });

  it('withdraws the result of a half-written file, and recovers', async () => {
    code.workspace.write('named.json', namedTest('second').slice(0, 500));
    await expect.poll(textOf('#notice')).toContain('Waiting for the rest of the file');
    expect(await find('.verdict').isVisible()).toBe(false);
    await code.screenshot('panel-waiting');
    code.workspace.write('named.json', namedTest('second'));
    await code.clickLens(/^p [=≤]/);
    await expect.poll(textOf('h1')).toBe('second');
  });
});
