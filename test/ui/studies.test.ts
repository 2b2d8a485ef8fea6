import fs from 'node:fs';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { folderWith, nullCsv, observedCsv, ROWS, vectorCsv } from '../unit/studies/support';
import { normalRows, toCsv } from '../unit/study/support';
import { launchVsCode, type VsCode } from './support/vscode';

let code: VsCode;
const summary = async () => (await code.lenses()).find((title) => title.startsWith('PermLens'));
const firstTest = async () => (await code.lenses()).find((title) => title.startsWith('p '));
const study = (name: string) => code.workspace.exists(name) && JSON.parse(code.workspace.read(name));
const studyFile = (choices: object) => JSON.stringify({ formatVersion: 1, settings: { sampleSize: 30 }, ...choices });
const explorerRow = (name: string) =>
  code.page.locator('.explorer-folders-view .monaco-list-row').getByText(name, { exact: true });

async function open(name: string) {
  await code.page.locator('.part.statusbar').focus();
  await code.runCommand('View: Close All Editors');
  await code.openFile(name);
}

async function rename(name: string, newName: string) {
  await explorerRow(name).click();
  await explorerRow(name).click({ button: 'right' });
  await code.page.getByRole('menuitem', { name: 'Rename' }).click({ delay: 300 });
  await code.page.locator('.explorer-folders-view input').fill(newName);
  await code.page.keyboard.press('Enter');
}

afterEach(async ({ task }) => {
  if (task.result?.state === 'fail') await code.screenshot(`studies-failure-${task.id}`);
});

describe('a study in many files', () => {
  beforeAll(async () => {
    code = await launchVsCode({
      open: 'fragile.csv',
      files: {
        'fragile.csv': toCsv(normalRows([3.05, 0.2, -0.7, 1.1, 0.4, -1.6], 400, 3)),
        'fragile.csv.permlens.json': studyFile({}),
        'jobs.csv': observedCsv(),
        'batch_1.csv': nullCsv(ROWS, 0, 200),
        'batch_2.csv': nullCsv(ROWS, 200, 400),
        'chrA.csv': toCsv(ROWS.slice(0, 3)),
        'chrB.csv': toCsv(ROWS.slice(3)),
        'top.csv': observedCsv(ROWS.slice(0, 3)),
        'top.csv.permlens.json': studyFile({ companion: { null: 'whole.csv' } }),
        'whole.csv': nullCsv(),
      },
    });
  });
  afterAll(() => code?.close());

  test('a fragile test is exported, run again, added and resolved, with the adjustment still over all tests', async () => {
    await expect.poll(firstTest).toContain('fragile');
    await code.runCommand('PermLens: Export Fragile Tests');
    await code.quickInput.choosePath(code.workspace.path('again.csv'));
    await expect.poll(() => code.workspace.exists('again.csv')).toBe(true);
    const [id, , needed] = code.workspace.read('again.csv').split('\n')[1].split(',');
    code.workspace.write('more.csv', vectorCsv([id, ...normalRows([0], Number(needed), 11)[0][2]]));
    await code.runCommand('PermLens: Add More Permutations');
    await code.quickInput.pick('more.csv');
    await expect.poll(summary).toContain(`6 tests · B = 400 to ${(400 + Number(needed)).toLocaleString('en-US')}`);
    await code.runCommand('PermLens: Open Overview');
    await expect
      .poll(() => code.editorView.locator('.summary').innerText())
      .toMatch(/after BH adjustment over 6 tests[^]*1 resolved/);
    await code.screenshot('studies-added');
    expect(study('fragile.csv.permlens.json')).toMatchObject({ formatVersion: 2, addedNull: ['more.csv'] });
  });

  test('B grows when a late batch is complete', async () => {
    await open('jobs.csv');
    await code.runCommand('PermLens: Attach Permutation Statistics');
    await expect.poll(() => code.quickInput.items()).toContainEqual(expect.stringContaining('batch_*.csv'));
    await code.screenshot('studies-attach');
    await code.quickInput.pick('batch_*.csv');
    await expect.poll(summary).toContain('B = 400');
    const late = nullCsv(ROWS, 400);
    code.workspace.write('batch_3.csv', late.slice(0, 1001));
    await code.runCommand('View: Focus Problems');
    await expect.poll(() => code.problems()).toContainEqual(expect.stringContaining('batch_3.csv is left out'));
    await expect.poll(summary).toContain('B = 400');
    code.workspace.write('batch_3.csv', late);
    await expect.poll(summary).toContain('B = 600');
  });

  test('Attach takes several files, and asks before it replaces a null', async () => {
    await code.runCommand('PermLens: Attach Permutation Statistics');
    await code.quickInput.type('Several');
    await code.quickInput.pick('Several files');
    await code.quickInput.pick('batch_1.csv');
    await code.quickInput.pick('batch_3.csv');
    await code.quickInput.press('Enter');
    await code.quickInput.pick('Replace it');
    await expect
      .poll(() => study('jobs.csv.permlens.json').companion)
      .toEqual({ null: ['batch_1.csv', 'batch_3.csv'] });
    await expect.poll(summary).toContain('B = 400');
    await code.runCommand('View: Focus Problems');
  });

  test('the quick fix of a partial family sets its size', async () => {
    await open('top.csv');
    await expect.poll(() => code.problems()).toContainEqual(expect.stringContaining('covers only 3 tests'));
    await code.goToLine(1);
    await code.runCommand('Quick Fix');
    await code.page.locator('.action-widget').getByText('Count the missing tests').waitFor();
    await code.page.keyboard.press('Enter');
    await expect.poll(() => code.quickInput.input.inputValue()).toBe('8');
    await code.quickInput.press('Enter');
    await expect.poll(summary).toContain('BH over 8 tests');
  });

  test('files selected in the Explorer are adjusted together', async () => {
    await open('chrA.csv');
    await expect.poll(firstTest).toContain('BH');
    const adjusted = async () => (await firstTest())?.split(' · ').find((part) => part.startsWith('BH'));
    const alone = await adjusted();
    await code.openSideBar('Explorer');
    await explorerRow('chrA.csv').click();
    await explorerRow('chrB.csv').click({ modifiers: ['Control'] });
    await explorerRow('chrB.csv').click({ button: 'right' });
    await code.page.getByRole('menuitem', { name: 'Adjust Together' }).click({ delay: 300 });
    await expect.poll(() => code.quickInput.message()).toContain('A name for the family');
    await code.quickInput.enter('genome');
    await expect.poll(() => code.editorView.locator('.summary').innerText()).toContain('over 8 tests in 2 files');
    await code.runCommand('View: Toggle Panel Visibility');
    await code.editorView.getByRole('row').filter({ hasText: 'chrB.csv' }).first().click();
    await code.screenshot('studies-family');
    expect(study('genome.permlens-family.json')).toEqual({ formatVersion: 1, files: ['chrA.csv', 'chrB.csv'] });
    await open('chrA.csv');
    await expect.poll(summary).toContain('BH over 8 tests');
    expect(await adjusted()).not.toBe(alone);
    await code.setTheme('light');
    await code.screenshot('studies-member');
  });

  test('so are files selected in the Result Files view', async () => {
    fs.rmSync(code.workspace.path('genome.permlens-family.json'));
    await expect.poll(summary).not.toContain('BH over');
    await code.openSideBar();
    const row = (name: string) => code.page.locator('.part.sidebar .monaco-list-row').getByText(name, { exact: true });
    // While the view is being refreshed, VS Code gives a command none of its selected rows.
    const isScanned = (rows: string[]) => rows.length === 5 && rows.every((text) => text.includes('significant'));
    await expect.poll(() => code.sideBarRows()).toSatisfy(isScanned);
    await row('chrA.csv').click();
    await row('chrB.csv').click({ modifiers: ['Control'] });
    await row('chrB.csv').click({ button: 'right' });
    await code.page.getByRole('menuitem', { name: 'Adjust Together' }).click({ delay: 300 });
    await expect.poll(() => code.quickInput.message()).toContain('A name for the family');
    await code.quickInput.enter('again');
    await code.editorView.getByRole('row').filter({ hasText: 'chrA.csv' }).first().click();
    await expect.poll(() => code.sideBarRows()).toContainEqual(expect.stringContaining('again.permlens-family.json'));
    await expect.poll(() => code.panel.locator('body').innerText()).toContain('t1');
    await code.screenshot('studies-files-view');
    await code.openSideBar('Explorer');
  });

  test('a rename in the Explorer carries the study file and its paths', async () => {
    await rename('whole.csv', 'renamed-null.csv');
    await expect.poll(() => study('top.csv.permlens.json').companion).toEqual({ null: 'renamed-null.csv' });
    await rename('top.csv', 'best.csv');
    await expect.poll(() => study('best.csv.permlens.json').settings).toEqual({ sampleSize: 30, familySize: 8 });
    await open('best.csv');
    await expect.poll(summary).toContain('n = 30 · BH over 8 tests');
  });

  test('after moves outside VS Code, the companion is located and the study file taken back', async () => {
    fs.mkdirSync(code.workspace.path('nulls'));
    fs.renameSync(code.workspace.path('renamed-null.csv'), code.workspace.path('nulls/renamed-null.csv'));
    await code.clickLens('Locate…');
    await code.quickInput.pick('nulls/renamed-null.csv');
    await expect.poll(summary).toContain('B = 600');
    fs.renameSync(code.workspace.path('best.csv'), code.workspace.path('hits.csv'));
    await open('hits.csv');
    await expect.poll(() => code.lenses()).toContain('Take back best.csv.permlens.json…');
    await code.screenshot('studies-orphan');
    await code.clickLens('Take back');
    await code.quickInput.pick('Yes, take it back');
    await expect.poll(summary).toContain('n = 30 · BH over 8 tests');
    expect(code.errors).toEqual([]);
  });
});

describe('an untrusted workspace', () => {
  beforeAll(async () => {
    const settings = { 'security.workspace.trust.enabled': true, 'security.workspace.trust.startupPrompt': 'never' };
    code = await launchVsCode({ settings, files: { 'results.csv': observedCsv() } });
  });
  afterAll(() => code?.close());

  test('asks before it reads a file outside', async () => {
    code.workspace.write(
      'results.csv.permlens.json',
      studyFile({ companion: { null: folderWith({ 'private.csv': nullCsv() })('private.csv') } }),
    );
    await code.openFile('results.csv');
    await code.clickLens('Allow…');
    await expect
      .poll(() => code.quickInput.items())
      .toContainEqual(expect.stringContaining('outside this untrusted workspace'));
    await code.screenshot('studies-untrusted');
    await code.quickInput.pick('Yes, read it');
    await expect.poll(summary).toContain('B = 600');
  });
});
