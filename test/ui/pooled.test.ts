import { afterAll, beforeAll, expect, it } from 'vitest';
import { normalRows, toCsv } from '../unit/study/support';
import { launchVsCode, type VsCode } from './support/vscode';

let code: VsCode;

beforeAll(async () => {
  code = await launchVsCode({
    files: {
      'genes.csv': toCsv(normalRows([4.6, ...Array(59).fill(1)], 1000)),
      'genes.csv.permlens.json': JSON.stringify({
        formatVersion: 1,
        settings: { method: 'pooled', groupSizes: '8,8' },
      }),
    },
    open: 'genes.csv',
    viewport: { width: 1200, height: 1000 },
  });
});
afterAll(() => code?.close());

it("the panel shows a pooled tail, how much was borrowed, and the design's least p", async () => {
  await code.clickLens(/^p = 1\.6e-4.*least p of the design/);
  await expect.poll(() => code.panel.getByRole('img', { name: /Pooled tail, \d+% borrowed/ }).count()).toBe(1);
  expect(await code.panel.locator('.verdict').innerText()).toContain('the least that the design allows');
  await code.screenshot('panel-pooled');
  expect(code.errors).toEqual([]);
});
