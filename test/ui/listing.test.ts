import { expect, onTestFinished, test } from 'vitest';
import { launchVsCode } from './support/vscode';

test("the extension's page shows its pictures, and has no dead link", async () => {
  const code = await launchVsCode({ theme: 'light' });
  onTestFinished(() => code.close());
  await code.page.locator('.activitybar a.action-label[aria-label^="Extensions"]').click();
  await code.page.locator('.extension-list-item .name', { hasText: 'PermLens' }).first().click();
  const page = code.page.frameLocator('iframe.webview.ready').frameLocator('#active-frame');
  const shown = () =>
    page.locator('img').evaluateAll((pictures) => [...new Set(pictures.map(({ naturalWidth }) => naturalWidth > 0))]);
  await expect.poll(shown).toEqual([true]);
  const targets = await page.locator('a').evaluateAll((links) => links.map((link) => link.getAttribute('href')));
  expect(targets.filter((target) => !/^(https:|#)/.test(target))).toEqual([]);
  await code.screenshot('listing');
});
