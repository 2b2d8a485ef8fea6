import axe from 'axe-core';
import type { FrameLocator } from 'playwright-core';
import { expect } from 'vitest';

/** Runs axe-core's WCAG 2.1 A and AA rules on a webview as it stands now. */
export async function expectAccessible(frame: FrameLocator) {
  const root = frame.locator('html');
  // The page's content policy forbids a script element, but not the debugger's own evaluation.
  await root.evaluate(`${axe.source}; undefined`);
  const violations = await root.evaluate(async () => {
    const runOnly = ['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa'];
    const { violations } = await (window as unknown as { axe: typeof axe }).axe.run({ runOnly, iframes: false });
    return violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`));
  });
  expect(violations).toEqual([]);
}
