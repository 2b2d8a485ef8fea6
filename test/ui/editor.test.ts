import { afterAll, beforeAll, expect, test } from 'vitest';
import { normalRows, toCsv } from '../unit/study/support';
import { launchVsCode, type VsCode } from './support/vscode';

const FILE = 'gene-expression.csv';
let code: VsCode;

const testLenses = async () => (await code.lenses()).filter((title) => /^p [=≈≤]/.test(title));
const firstLens = async () => (await testLenses())[0];
const refits = () => JSON.parse(code.workspace.read(`${FILE}.permlens.json`)).refits;

beforeAll(async () => {
  code = await launchVsCode({
    open: FILE,
    examples: true,
    files: { 'wide.csv': toCsv(normalRows(new Array(12).fill(4.5), 2000)) },
  });
});
afterAll(() => code?.close());

test('a re-fit from the palette changes the lens, survives a reload, and follows the file on disk', async () => {
  await expect.poll(firstLens).toMatch(/^p ≤ \de-\d+ · BH ≤ .* · tail fit · estimate \de-\d+/);
  const original = await firstLens();
  await expect.poll(() => code.squiggles()).toBeGreaterThan(5);
  await code.clickLens('tail fit');
  await expect.poll(() => code.panel.locator('body').innerText()).toContain('TMBR4');
  await expect.poll(() => code.panel.locator('canvas:visible').count()).toBeGreaterThanOrEqual(1);
  await code.screenshot('editor-example');

  await code.runCommand('PermLens: Re-fit This Test');
  await expect
    .poll(() => code.quickInput.items())
    .toContainEqual(expect.stringMatching(/Top \d+ values.*p = .*shape.*fit p/));
  await code.quickInput.type('4');
  await expect.poll(() => code.quickInput.items()).toEqual([expect.stringContaining('at least 10 values')]);
  await code.quickInput.enter('40');
  await expect.poll(firstLens).toMatch(/^p ≤ .*estimate.*re-fitted \(default /);
  const refitted = await firstLens();
  const estimateIn = (lens: string) => /estimate (\S+)/.exec(lens)[1];
  expect(estimateIn(refitted)).not.toBe(estimateIn(original));

  await code.reload();
  await expect.poll(firstLens).toBe(refitted);

  const text = code.workspace.read(FILE);
  code.workspace.write(FILE, text.replace('-9.6045', '-4.1'));
  await expect.poll(firstLens).toMatch(/^p = .*re-fitted/);
  code.workspace.write(FILE, text);
  await expect.poll(firstLens).toBe(refitted);
  await code.clickLens('Reset all');
  await expect.poll(firstLens).toBe(original);
});

test('a picked threshold and a changed estimator are undone in turn', async () => {
  const original = await firstLens();
  await code.clickLens(/^Re-fit$/);
  await code.quickInput.rows.filter({ hasText: 'Top 200 values' }).hover();
  await code.screenshot('editor-threshold-picker');
  await code.quickInput.pick('Top 200 values');
  await expect.poll(firstLens).toContain('re-fitted');
  const atThreshold = await firstLens();

  await code.runCommand("PermLens: Change This Test's Settings");
  await code.quickInput.pick(/^Estimator/);
  await code.quickInput.pick('zse');
  await expect.poll(refits).toMatchObject({ TMBR4: { settings: { exceedances: 200, estimator: 'zse' } } });
  await expect.poll(async () => ![undefined, atThreshold].includes(await firstLens())).toBe(true);

  await code.runCommand('PermLens: Undo Last Re-fit');
  await expect.poll(firstLens).toBe(atThreshold);
  await code.runCommand('PermLens: Undo Last Re-fit');
  await expect.poll(firstLens).toBe(original);
  expect(refits()).toBeUndefined();
});

test('the panel follows the cursor and Go to Test', async () => {
  await code.openSideBar();
  await code.goToLine(3);
  await expect.poll(() => code.panel.locator('body').innerText()).toContain('KRLX1');
  await code.runCommand('PermLens: Go to Test');
  await expect.poll(() => code.quickInput.items()).toContainEqual(expect.stringContaining('tail fit'));
  await code.quickInput.enter('hvrn');
  await expect.poll(() => code.panel.locator('body').innerText()).toContain('HVRN1');
  await expect.poll(() => code.statusBar()).toContainEqual(expect.stringContaining('Ln 7,'));
});

test('a wide file shows several lenses at once, and its summary lens sets the sample size', async () => {
  await code.openFile('wide.csv');
  await expect.poll(async () => (await testLenses()).length).toBeGreaterThanOrEqual(8);
  await code.clickLens('PermLens: 12 tests');
  await code.quickInput.pick(/^Sample size/);
  await expect.poll(() => code.quickInput.message()).toContain('smaller group');
  await code.quickInput.type('-2');
  await expect.poll(() => code.quickInput.message()).toContain('whole number');
  await code.quickInput.enter('25');
  await expect.poll(() => code.lenses()).toContainEqual(expect.stringContaining('n = 25'));
  await code.screenshot('editor-wide');
});

test('attaching a null turns bounds into refined p-values', async () => {
  code.workspace.write('table.csv', code.workspace.read(FILE));
  await code.openFile('table.csv');
  await expect.poll(firstLens).toMatch(/^p ≤ .*bound only/);
  await code.clickLens('Attach permutation statistics');
  await code.quickInput.pick('gene-expression.null.csv');
  await expect.poll(firstLens).toContain('tail fit');
  expect(JSON.parse(code.workspace.read('table.csv.permlens.json')).companion).toEqual({
    null: 'gene-expression.null.csv',
  });
});

test('a square null is asked about once, with a preview, while the lens says so', async () => {
  const rows = normalRows(new Array(120).fill(1), 120);
  code.workspace.write('square.txt', `${rows.map((row) => row[2].join(' ')).join('\n')}\n`);
  code.workspace.write(
    'genes.csv',
    `gene,observed,p_value\n${rows.map((_, i) => `g${i},${i / 30},${i > 80 ? 0 : 0.5}`).join('\n')}\n`,
  );
  await code.openFile('genes.csv');
  await code.clickLens('Attach permutation statistics');
  await code.quickInput.pick('square.txt');
  await expect
    .poll(() => code.quickInput.items())
    .toContainEqual(expect.stringContaining(`row 1: ${rows[0][2][0].toPrecision(4).slice(0, 3)}`));
  await expect.poll(() => code.lenses()).toContain('Choose…');
  await code.quickInput.pick('Each row is one test');
  await expect.poll(() => code.lenses()).toContainEqual(expect.stringContaining('B = 120'));
  expect(JSON.parse(code.workspace.read('genes.csv.permlens.json')).settings).toEqual({ layout: 'rows' });
});

test('the view lists result files with their outcome, and follows one that is not open', async () => {
  const row = async (name: string) => (await code.sideBarRows()).find((text) => text.startsWith(name));
  await code.openSideBar();
  code.workspace.write('a.tsv', 'gene\tperm_p\nx\t0\ny\t0.5\n');
  await expect.poll(() => row('a.tsv')).toContain('1 of 2 reported as 0');
  code.workspace.write('a.tsv', 'gene\tperm_p\nx\t0\ny\t0\nz\t0.5\n');
  await expect.poll(() => row('a.tsv')).toContain('2 of 3 reported as 0');
  expect(await row('gene-expression.null.csv')).toBeUndefined();
});

test('Open Example opens a copy with lenses, and nothing has logged an error', async () => {
  await code.runCommand('View: Close All Editors');
  await expect.poll(() => code.lenses()).toEqual([]);
  await code.runCommand('PermLens: Open Example');
  await expect.poll(firstLens).toContain('tail fit');
  expect(code.errors).toEqual([]);
});
