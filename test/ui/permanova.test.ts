import { afterAll, beforeAll, expect, test } from 'vitest';
import studies from '../fixtures/computed/studies.json';
import { launchVsCode, type VsCode } from './support/vscode';

let code: VsCode;
const firstLens = async () => (await code.lenses()).find((title) => /^p [=≈≤]/.test(title));
const firstFile = async () => (await code.quickInput.items())[0];

beforeAll(async () => {
  const { 'adjusted.csv': table, 'counts.csv': counts, 'samples.csv': sheet } = studies.files;
  code = await launchVsCode({ examples: true, files: { 'adjusted.csv': table, 'a.csv': counts, 'b.csv': sheet } });
});
afterAll(() => code?.close());

/** Takes the two files that are proposed first, which must be these. */
async function computeFrom(...files: string[]) {
  await code.clickLens('Compute all from raw data');
  for (const file of files) {
    await expect.poll(firstFile).toContain(file);
    await code.quickInput.pick(file);
  }
}

test('a PERMANOVA goes from p = 0.001 to its computed p', async () => {
  await code.openFile('soil-permanova.csv');
  await expect.poll(firstLens).toContain('0.001');
  await computeFrom('soil.counts.csv', 'soil.samples.csv');
  await expect.poll(firstLens).toMatch(/^p = \d\.\de-\d+ · computed from the data/);
  await expect.poll(async () => (await code.lenses()).join()).toContain('PERMANOVA’s pseudo-F of habitat and season');
  await code.clickLens('computed from the data');
  await expect.poll(() => code.panel.locator('body').innerText()).toContain('95% interval');
  await code.screenshot('permanova');
});

test('a model with covariates is found, and only its scheme is asked for', async () => {
  await code.openFile('adjusted.csv');
  await expect.poll(firstLens).toContain('0.001');
  await computeFrom('a.csv', 'b.csv');
  await expect.poll(firstFile).toContain('Freedman–Lane');
  await code.screenshot('scheme');
  await code.quickInput.pick('Freedman–Lane');
  await expect.poll(firstLens).toContain('computed from the data');
  await expect
    .poll(() => JSON.parse(code.workspace.read('adjusted.csv.permlens.json')).settings)
    .toEqual({ method: 'computed', scheme: 'freedman-lane' });
  expect(code.errors).toEqual([]);
});
